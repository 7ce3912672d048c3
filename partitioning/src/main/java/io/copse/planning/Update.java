package io.copse.planning;

import io.copse.TrainingSummary;
import io.copse.kernels.data.Rows;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.format.StageState;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.series.PlanningHead;
import io.copse.partitioning.series.SeriesKeys;
import io.copse.partitioning.settings.Bounds;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.RawBlock;
import io.copse.partitioning.table.UnseenCategories;
import io.copse.training.LocalModel;
import io.copse.training.RowLayout;
import io.copse.training.TrainedModel;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A model that has taken in further rows, with nothing learned anew. The model that it came from is unchanged.
 *
 * @param note what was taken in, as a sentence
 */
public record Update(TrainedModel trained, String note, List<String> warnings) {
    /** The topic among the summary's choices. */
    private static final String TOPIC = "latest update";

    /** What the rows of some blocks bring that the model has not seen. */
    private record News(Set<List<String>> keys, long skipped) implements Serializable {
        News plus(News other) {
            Set<List<String>> all = new HashSet<>(keys);
            all.addAll(other.keys);
            return new News(all, skipped + other.skipped);
        }
    }

    /** Refuses a model that cannot be updated. */
    public static void requirePossible(Model model) {
        PlacedModel.planningHead(model, "take in new rows");
    }

    /**
     * How to pack the rows: the model's features, the label, and the weight if there is one.
     *
     * @param weighted whether the rows have the model's weight column. Without it, they have the mean weight.
     */
    public static RowLayout layout(Model model, String label, boolean weighted, boolean skipInvalid) {
        requirePossible(model);
        return RowLayout.of(
                        model.features().stream()
                                .map(feature -> Feature.of(feature.name(), feature.type(), feature.role()))
                                .toList(),
                        Feature.number(label))
                .weight(weighted ? model.weights().column() : "")
                .skipInvalid(skipInvalid)
                .build();
    }

    /** In this JVM, of rows that the {@link #layout} has packed. */
    public static Update of(LocalModel model, RowLayout layout, Iterator<RawBlock> packed) {
        PlacedModel placed = PlacedModel.of(model.resident());
        return of(placed, model.stage(), layout, PlacedModel.distributed(packed, placed.engine()));
    }

    /** The rows were packed by the {@link #layout}. The new shards last until the engine closes. */
    public static Update of(PlacedModel placed, StageState stage, RowLayout layout, Distributed<RawBlock> input) {
        PlanningHead head = (PlanningHead) placed.model().head();
        Distributed<RawBlock> blocks = input.keep();
        long rows = LabelledBlocks.requireUsable(layout.columns(), blocks);
        Bounds bounds = Bounds.in(placed.model().reading());
        if (bounds.areStated()) {
            blocks
                    .collect(
                            "Checking the bounds",
                            block -> Arrays.stream(block.rows().labels())
                                    .filter(label -> bounds.clamp(label) != label)
                                    .limit(1)
                                    .toArray())
                    .stream()
                    .flatMapToDouble(Arrays::stream)
                    .forEach(label -> bounds.require(layout.columns().label(), label));
        }
        int[] keyColumns = Feature.withRole(Feature.Role.SERIES, placed.model().features());
        News news = blocks.reduce(
                "Finding new series",
                new News(Set.of(), 0),
                block -> new News(
                        IntStream.range(0, block.rows().count())
                                .mapToObj(row -> LabelledBlocks.keyOf(block, row, keyColumns))
                                .collect(Collectors.toCollection(HashSet::new)),
                        block.skipped()),
                News::plus);

        SeriesKeys.Extended extended = SeriesKeys.of(placed.model()).with(news.keys);
        int[] newCodes = extended.newCodes();
        String taken = String.format(
                Locale.ROOT,
                "%,d %s of %,d series (%,d new)",
                rows,
                rows == 1 ? "row" : "rows",
                news.keys.size(),
                SeriesKeys.of(extended.model()).count() - newCodes.length);
        Model model = extended.model()
                .with(
                        head.updated(newCodes),
                        placed.model().outlook(),
                        noting(placed.model().summary(), taken));

        Engine.Shared<Model> before = placed.engine().share(placed.model());
        Engine.Shared<Model> after = placed.engine().share(model);
        boolean weighted = !layout.columns().weight().isEmpty();
        double latest = blocks.reduce(
                "Finding the latest row", Double.NEGATIVE_INFINITY, block -> latest(block, after.get()), Math::max);
        Distributed<byte[]> shards = placed.<RawBlock, Rows>send(
                        blocks,
                        block -> PlacedModel.route(after.get().head(), standardised(block, after.get(), weighted)))
                .map(delivery -> updated(before.get(), delivery, newCodes, latest))
                .keep();

        List<String> warnings = new ArrayList<>(unseen(blocks, after).warnings());
        if (news.skipped > 0) {
            warnings.add(String.format(
                    Locale.ROOT, "Skipped %,d rows with a missing or invalid label, weight or value.", news.skipped));
        }
        return new Update(new TrainedModel(model, shards, stage), "Took in " + taken + ".", warnings);
    }

    private static Rows standardised(RawBlock block, Model model, boolean weighted) {
        Rows rows = LabelledBlocks.encode(block, model);
        double meanWeight = weighted ? model.weights().mean() : 1;
        return new Rows(
                rows.points(),
                Arrays.stream(rows.labels())
                        .map(model.labelScale()::standardise)
                        .toArray(),
                Arrays.stream(rows.weights()).map(weight -> weight / meanWeight).toArray());
    }

    private static byte[] updated(Model before, PlacedModel.Delivery<Rows> delivery, int[] newCodes, double latest) {
        PlanningHead head = (PlanningHead) before.head();
        List<Rows> series = PlacedModel.bySeries(delivery.arrived(), head.columns());
        return head.update(
                delivery.open(before),
                newCodes,
                series.isEmpty() ? Block.empty(before.width()).rows() : Rows.concat(series),
                latest);
    }

    private static double latest(RawBlock block, Model model) {
        return LabelledBlocks.encode(block, model)
                .points()
                .greatest()[((PlanningHead) model.head()).columns().time()];
    }

    private static UnseenCategories unseen(Distributed<RawBlock> blocks, Engine.Shared<Model> model) {
        UnseenCategories unseen = new UnseenCategories();
        blocks.collect(
                        "Checking categories",
                        block -> model.get()
                                .encoder()
                                .unseenAmong(
                                        block.rows().count(),
                                        LabelledBlocks.valuesOf(
                                                block, model.get().features())))
                .forEach(unseen::merge);
        return unseen;
    }

    /** All else in a summary describes the fit. */
    private static TrainingSummary noting(TrainingSummary fit, String taken) {
        Map<String, String> choices = new LinkedHashMap<>(fit.choices());
        choices.put(TOPIC, taken);
        return fit.withLater(fit.laterRmse(), fit.laterNll(), fit.laterAccuracy(), choices, fit.warnings());
    }
}
