package io.copse.partitioning.condense;

import static io.copse.kernels.Defaults.Sparse.COMPONENTS;
import static io.copse.kernels.Defaults.Sparse.COMPONENT_TERMS;
import static io.copse.kernels.Defaults.Sparse.LEAST_RECURRING_ROWS;
import static io.copse.kernels.Defaults.Sparse.MOST_TERMS;
import static io.copse.kernels.Defaults.Sparse.MOST_WEIGHTS;
import static io.copse.kernels.Defaults.Sparse.SAMPLED_ENTRIES;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.SparseRows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.sparse.LeadingComponents;
import io.copse.kernels.sparse.LinearMap;
import io.copse.kernels.sparse.Vocabulary;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Digest;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.RawBlock;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A digest, with what only training needs of it.
 *
 * @param column the text's place among the dense features, or a negative number
 * @param screened of a wide table's numbers, those that the families see as they are
 * @param shares by term, of what the linear model explains
 */
record FittedDigest(Digest digest, int column, FoldedLinearModel linear, int[] screened, double[] shares)
        implements Serializable {
    private static final int MOST_RECURRING_INPUTS = 1 << 18;
    private static final int COMPONENT_ROWS = 8192;
    private static final int COMPONENT_PASSES = 4;

    /** Of a text feature, or of {@link Digest#NUMBERS}. One shuffle deals the rows to parts of about so many entries. */
    static FittedDigest learn(
            int feature,
            boolean staysCategory,
            Columns columns,
            Distributed<RawBlock> raw,
            SparseReader reader,
            int partEntries,
            Engine engine) {
        int column = Arrays.binarySearch(columns.denseFeatures(), feature);
        // Beside its category, a score that varied among a text's rows would betray their labels: the higher a row's,
        // the lower its score.
        boolean foldsByText = staysCategory && !columns.isGrouped();
        int threads = Math.min(engine.parallelism(), Runtime.getRuntime().availableProcessors());
        Engine.Shared<SparseReader> shared = engine.share(reader);
        long entries = raw.reduce(
                "Counting terms",
                0L,
                block -> shared.get().read(block, column, foldsByText).size(),
                Long::sum);
        int partCount = Math.toIntExact(1 + entries / partEntries);
        Distributed<SparseBlock> parts = raw.<SparseBlock, SparseBlock>regroup(
                        partCount,
                        block -> shared.get().read(block, column, foldsByText).deal(partCount),
                        (part, pieces) -> SparseBlock.merge(pieces))
                .keep();
        SparseBlock sample = parts.reduce(
                "Sampling terms",
                SparseBlock.EMPTY,
                part -> part.sample(SAMPLED_ENTRIES),
                (one, other) -> SparseBlock.merge(List.of(one, other)).sample(SAMPLED_ENTRIES));
        LinearTarget target = LinearTarget.of(sample, reader.classes().size());
        int terms = Math.min(MOST_TERMS, MOST_WEIGHTS / target.outputs());
        Vocabulary vocabulary = column >= 0
                ? Vocabularies.ofText(sample.entries(), terms)
                : Vocabularies.ofNumbers(sample.rows(), columns.features(), terms);
        int[] screened = column >= 0 ? new int[0] : Screening.keep(parts, sample.rows(), vocabulary, target, engine);
        Engine.Shared<Vocabulary> known = engine.share(vocabulary);
        Distributed<SparseBlock> weighedParts =
                parts.map(part -> part.weighed(known.get())).keep();
        SparseBlock weighedSample = sample.weighed(vocabulary);
        // The rows of a group recur too, but new ones will be of other groups.
        int most = columns.isGrouped() || foldsByText ? 0 : MOST_RECURRING_INPUTS / partCount;
        long[] recurring =
                parts
                        .collect("Finding inputs that recur", part -> part.recurringInputs(LEAST_RECURRING_ROWS, most))
                        .stream()
                        .flatMapToLong(Arrays::stream)
                        .sorted()
                        .toArray();
        FoldedLinearModel linear = FoldedLinearModel.fit(
                weighedParts, partCount, recurring, weighedSample, vocabulary.size(), target, engine);
        weighedParts.release();
        parts.release();
        SparseRows weighed = weighedSample.rows();
        return new FittedDigest(
                new Digest(
                        feature,
                        vocabulary,
                        foldsByText ? linear.withoutFold() : List.of(linear.mean()),
                        components(weighed, vocabulary.size(), column >= 0 ? COMPONENTS : 0, threads)),
                column,
                linear,
                screened,
                shares(weighed, linear.mean(), vocabulary.size()));
    }

    /** The columns that it adds. */
    List<Feature> features(List<Feature> given) {
        String name = digest.isOfText() ? given.get(digest.feature()).name() : "all numbers";
        int scores = digest.scoreCount();
        return IntStream.range(0, digest.width())
                .mapToObj(at -> at < scores
                        ? Feature.of(name + " (score " + (at + 1) + ")", Feature.Type.NUMBER, Feature.Role.SCORE)
                        : Feature.number(name + " (component " + (at + 1 - scores) + ")"))
                .toList();
    }

    /** Writes those of a block's rows, from a place on. */
    void fill(RawBlock block, SparseReader reader, Points into, int first) {
        SparseBlock rows = reader.read(block, column, digest.scores().size() > 1);
        SparseRows weighed = rows.weighed(digest.vocabulary()).rows();
        for (int row = 0; row < rows.count(); row++) {
            int at = row * into.dimensions() + first;
            linear.forTraining(rows.inputs()[row]).apply(weighed, row, into.values(), at);
            digest.components().apply(weighed, row, into.values(), at + digest.scoreCount());
        }
    }

    private static LinearMap components(SparseRows weighed, int terms, int most, int threads) {
        int width = Math.min(COMPONENT_TERMS, terms);
        SparseRows.Builder common = new SparseRows.Builder();
        for (int row = 0; row < Math.min(COMPONENT_ROWS, weighed.count()); row++) {
            for (int at = weighed.starts()[row]; at < weighed.starts()[row + 1] && weighed.keys()[at] < width; at++) {
                common.add(weighed.keys()[at], weighed.values()[at]);
            }
            common.endRow();
        }
        return LinearMap.of(LeadingComponents.of(common.build(), width, most, COMPONENT_PASSES, threads), width);
    }

    private static double[] shares(SparseRows weighed, LinearMap scores, int terms) {
        double[] squares = new double[terms];
        IntStream.range(0, weighed.keys().length)
                .forEach(at -> squares[weighed.keys()[at]] += weighed.values()[at] * weighed.values()[at]);
        double[] parts = Vectors.of(terms, term -> squares[term] * scores.squaredWeight(term));
        double total = Arrays.stream(parts).sum() + Double.MIN_NORMAL;
        return Vectors.of(terms, term -> parts[term] / total);
    }
}
