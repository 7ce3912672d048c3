package io.copse.partitioning.condense;

import static io.copse.kernels.Defaults.Sparse.PART_ENTRIES;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.SparseRows;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.settings.Limits;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.table.Classes;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Condenser;
import io.copse.partitioning.table.Digest;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.Hints;
import io.copse.partitioning.table.RawBlock;
import io.copse.partitioning.table.TablePreparation;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table as the families see it: its texts, and the numbers of a wide one, condensed to a few columns. */
public final class Condensation {
    private final Columns given;
    private final Columns columns;
    private final Distributed<RawBlock> rows;
    private final int[] kept;
    private final List<FittedDigest> digests;

    private Condensation(
            Columns given,
            Distributed<RawBlock> raw,
            int[] kept,
            List<FittedDigest> digests,
            SparseReader reader,
            Engine engine) {
        this.given = given;
        this.kept = kept;
        this.digests = digests;
        columns = given.withFeatures(Stream.concat(
                        Arrays.stream(kept).mapToObj(given.features()::get),
                        digests.stream().flatMap(fitted -> fitted.features(given.features()).stream()))
                .toList());
        Columns.requireFeatureCount(columns.features().size(), Limits.FEATURES);
        int[] dense = given.denseFeatures();
        if (digests.isEmpty() && dense.length == kept.length) {
            rows = raw;
        } else {
            Engine.Shared<Filler> filler = engine.share(new Filler(kept, dense, digests, reader));
            rows = raw.map(block -> filler.get().condense(block)).keep();
        }
    }

    /** With every feature as it is, for a method that gives each a meaning. */
    public static Condensation none(Columns columns, Distributed<RawBlock> raw, Engine engine) {
        return new Condensation(
                columns,
                raw,
                Indices.range(columns.features().size()),
                List.of(),
                readerOf(columns, List.of(), 0),
                engine);
    }

    public static Condensation learn(
            Columns columns, Distributed<RawBlock> raw, long seed, Engine engine, Notes notes) {
        List<Feature> features = columns.features();
        int[] dense = columns.denseFeatures();
        boolean wide = dense.length < features.size();
        if (!wide && features.stream().noneMatch(Feature::isCategory)) {
            return none(columns, raw, engine);
        }
        TextSurvey survey = TextSurvey.of(raw, dense.length);
        // In the order of their names, which that of the columns cannot change.
        int[] texts = Arrays.stream(Feature.byName(features))
                .filter(at -> isText(features.get(at), columns.hints(), survey, Arrays.binarySearch(dense, at)))
                .toArray();
        if (!wide && texts.length == 0) {
            return none(columns, raw, engine);
        }
        if (survey.refused() || survey.rows() == 0) {
            TablePreparation.refuse(columns, raw);
        }
        SparseReader reader = readerOf(
                columns, columns.hasClasses() ? Classes.of(columns, raw, notes).presentNames() : List.of(), seed);
        List<FittedDigest> digests = IntStream.concat(
                        Arrays.stream(texts), wide ? IntStream.of(Digest.NUMBERS) : IntStream.empty())
                .mapToObj(feature -> FittedDigest.learn(
                        feature,
                        feature != Digest.NUMBERS && survey.recurs(Arrays.binarySearch(dense, feature)),
                        columns,
                        raw,
                        reader,
                        PART_ENTRIES,
                        engine))
                .toList();
        int[] screened = digests.get(digests.size() - 1).screened();
        if (texts.length > 0) {
            notes.chose(
                    "text",
                    Arrays.stream(texts).mapToObj(at -> features.get(at).name()).collect(Collectors.joining(", ")));
        }
        if (wide) {
            notes.chose(
                    "screening",
                    String.format(
                            Locale.ROOT,
                            "%,d of %,d numbers as they are, and a linear model of all",
                            screened.length,
                            features.size() - dense.length));
        }
        IntStream others = IntStream.range(0, dense.length)
                .filter(column ->
                        Arrays.stream(texts).noneMatch(text -> text == dense[column]) || survey.recurs(column))
                .map(column -> dense[column]);
        return new Condensation(
                columns,
                raw,
                IntStream.concat(others, Arrays.stream(screened)).sorted().toArray(),
                digests,
                reader,
                engine);
    }

    public Columns columns() {
        return columns;
    }

    public Distributed<RawBlock> rows() {
        return rows;
    }

    /** A model of these columns, as one of the user's features. Each has the importance of all that came from it. */
    public Model restore(Model model) {
        if (digests.isEmpty()) {
            return model;
        }
        List<Feature> features = new ArrayList<>(given.features());
        double[] importances = new double[features.size()];
        for (int place = 0; place < kept.length; place++) {
            features.set(kept[place], model.features().get(place));
            importances[kept[place]] = model.importances()[place];
        }
        int first = kept.length;
        for (FittedDigest fitted : digests) {
            Digest digest = fitted.digest();
            double importance = Arrays.stream(model.importances(), first, first + digest.width())
                    .sum();
            int[] keys = digest.vocabulary().keyOfTerm();
            IntStream.range(0, keys.length)
                    .forEach(term -> importances[digest.isOfText() ? digest.feature() : keys[term]] +=
                            importance * fitted.shares()[term]);
            first += digest.width();
        }
        return model.ofInputs(
                List.copyOf(features),
                importances,
                new Condenser(kept, digests.stream().map(FittedDigest::digest).toList()));
    }

    private static boolean isText(Feature feature, Hints hints, TextSurvey survey, int column) {
        return feature.isCategory()
                && feature.role() == Feature.Role.COVARIATE
                && (hints.text().contains(feature.name())
                        || (!hints.categories().contains(feature.name()) && survey.isText(column)));
    }

    private static SparseReader readerOf(Columns columns, List<String> classes, long seed) {
        List<Feature> features = columns.features();
        return new SparseReader(
                Feature.byName(Arrays.stream(columns.denseFeatures())
                        .mapToObj(features::get)
                        .toList()),
                features.stream()
                        .mapToLong(feature -> Hashes.of(feature.name()))
                        .toArray(),
                classes,
                seed);
    }

    private record Filler(int[] kept, int[] dense, List<FittedDigest> digests, SparseReader reader)
            implements Serializable {
        RawBlock condense(RawBlock block) {
            Points points = Points.zeros(
                    block.rows().count(),
                    kept.length
                            + digests.stream()
                                    .mapToInt(fitted -> fitted.digest().width())
                                    .sum());
            List<List<String>> levels = new ArrayList<>(Collections.nCopies(points.dimensions(), List.of()));
            for (int column = 0; column < dense.length; column++) {
                int place = Arrays.binarySearch(kept, dense[column]);
                if (place >= 0) {
                    levels.set(place, block.levels().get(column));
                    for (int row = 0; row < points.count(); row++) {
                        points.set(row, place, block.rows().points().get(row, column));
                    }
                }
            }
            SparseRows numbers = block.numbers();
            for (int row = 0; row < numbers.count(); row++) {
                for (int at = numbers.starts()[row]; at < numbers.starts()[row + 1]; at++) {
                    int place = Arrays.binarySearch(kept, numbers.keys()[at]);
                    if (place >= 0) {
                        points.set(row, place, numbers.values()[at]);
                    }
                }
            }
            int first = kept.length;
            for (FittedDigest fitted : digests) {
                fitted.fill(block, reader, points, first);
                first += fitted.digest().width();
            }
            return block.withFeatures(points, levels);
        }
    }
}
