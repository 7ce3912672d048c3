package io.copse.partitioning.table;

import static io.copse.kernels.Defaults.Folds.TRIAL_ROWS;
import static io.copse.kernels.Defaults.LargeTables.LEAST_LARGE_ROWS;
import static io.copse.kernels.Defaults.Tables.LEAST_RECURRING_SHARE;
import static io.copse.kernels.Defaults.Tables.MOST_RANKED_ROWS;
import static io.copse.kernels.Defaults.Tables.SAMPLE_ROWS;
import static io.copse.kernels.Defaults.Tables.SAMPLE_VALUES;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Indicators;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Spread;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.settings.Limits;
import io.copse.partitioning.settings.Notes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Turns raw rows into a {@link TrainingTable}: one job to count and check them, and one to sample them. */
public final class TablePreparation {

    private TablePreparation() {}

    public static TrainingTable prepare(
            Columns columns, Distributed<RawBlock> raw, long seed, Engine engine, Notes notes) {
        return prepare(columns, raw, seed, engine, notes, false, false);
    }

    /** As {@link #prepare}, for a table without times or places, in which a wild label or value is a mistake and no event. */
    public static TrainingTable preparePlain(
            Columns columns, Distributed<RawBlock> raw, long seed, Engine engine, Notes notes) {
        return prepare(
                columns,
                raw,
                seed,
                engine,
                notes,
                true,
                // A large claim is what a rate is made of.
                !columns.hasClasses() && Feature.withRole(Feature.Role.EXPOSURE, columns.features()).length == 0);
    }

    /** Says what is wrong with rows of which some block is refused, or none is left. */
    public static void refuse(Columns columns, Distributed<RawBlock> raw) {
        report(
                raw.reduce(
                        "Reading rows",
                        new TableStatistics(List.of()),
                        block -> TableStatistics.of(
                                List.of(),
                                block.withFeatures(Points.zeros(block.rows().count(), 0), List.of())),
                        TableStatistics::merge),
                columns,
                new Notes());
    }

    private static TrainingTable prepare(
            Columns columns,
            Distributed<RawBlock> raw,
            long seed,
            Engine engine,
            Notes notes,
            boolean plain,
            boolean fenced) {
        List<Feature> declared = columns.features();
        TableStatistics statistics = raw.reduce(
                "Reading rows",
                new TableStatistics(declared),
                block -> TableStatistics.of(declared, block),
                TableStatistics::merge);
        report(statistics, columns, notes);
        ArrayList<Feature> features = new ArrayList<>();
        for (int index = 0; index < declared.size(); index++) {
            Feature feature = declared.get(index);
            List<String> levels = Stream.concat(statistics.levels.get(index).stream(), feature.levels().stream())
                    .distinct()
                    .sorted()
                    .toList();
            features.add(new Feature(feature.name(), feature.type(), feature.role(), levels));
            boolean absent = statistics.missing[index] == statistics.rows;
            if (absent) {
                notes.warn("Feature '" + feature.name() + "' has no values, so the model ignores it.");
            }
            statistics.least[index] = absent ? Double.NaN : feature.isCategory() ? 0 : statistics.least[index];
            statistics.greatest[index] =
                    absent ? Double.NaN : feature.isCategory() ? levels.size() - 1 : statistics.greatest[index];
        }

        Engine.Shared<ArrayList<Feature>> shared = engine.share(features);
        Distributed<Block> encoded = raw.map(block -> encode(block, shared.get(), seed));
        int size = Math.min(SAMPLE_ROWS, SAMPLE_VALUES / (features.size() + 2));
        Block sample = Sampler.draw(encoded, statistics.rows, size, features.size());
        if (fenced) {
            LabelFence fence = new WildLabels(columns.label(), features, encoded, sample, statistics.rows)
                    .fence(statistics.leastLabel, statistics.greatestLabel, notes);
            if (!fence.equals(LabelFence.OPEN)) {

                return prepare(
                        columns, raw.map(block -> block.keeping(fence::admits)), seed, engine, notes, true, false);
            }
        }

        Sentinels sentinels = plain
                ? Sentinels.find(features, columns.hints().constraints(), sample.rows(), statistics, notes)
                : Sentinels.none(features.size());
        if (!sentinels.isEmpty()) {
            encoded = encoded.map(sentinels::blanked);
            sample = sentinels.blanked(sample);
            statistics.blank(sentinels, sample.rows().points());
        }
        long rowCount = statistics.rows;
        boolean whole = sample.count() == rowCount;
        Optional<Tally> tally = plain && whole && !columns.isGrouped()
                ? Tally.ofWeights(sample, columns.hasClasses())
                : Optional.empty();
        boolean recur = Copies.recurringShare(sample) > LEAST_RECURRING_SHARE;
        if (tally.isPresent() || (plain && recur && !whole && !columns.isGrouped())) {
            encoded = tally.isPresent()
                    ? engine.distribute(List.of(tally.get().writtenOut()))
                    : Tally.separate(encoded, Math.toIntExact(1 + rowCount / size), features.size());
            rowCount = encoded.reduce("Counting rows", 0L, block -> (long) block.count(), Long::sum);
            sample = Sampler.draw(encoded, rowCount, size, features.size());
        } else if (whole && (rowCount <= MOST_RANKED_ROWS || recur)) {
            Block ranked = RankHashes.rehash(sample, Feature.byName(features), columns.isGrouped(), seed);
            encoded = engine.distribute(List.of(ranked));
            sample = Block.merge(List.of(ranked), features.size());
        }
        if (tally.isPresent()) {
            notes.chose("weights", "counts of rows");
        }
        Place place = new PlaceFinder(features, statistics, sample.rows().points())
                .find(columns.hints().surface(), notes);
        Optional<MapBlocks> blocks =
                place.isMap() && !columns.isGrouped() ? MapBlocks.of(place, sample) : Optional.empty();
        if (blocks.isPresent()) {
            encoded = encoded.map(blocks.get()::refold);
            sample = blocks.get().refold(sample);
        }
        Optional<Block> holdout = plain && (rowCount >= LEAST_LARGE_ROWS || rowCount > sample.count())
                ? drawHoldout(encoded, sample, rowCount, size)
                : Optional.empty();
        LabelScale scale = labelScale(sample.rows().labels(), statistics);
        double meanWeight = Arrays.stream(sample.rows().weights()).average().orElseThrow();
        return new TrainingTable(
                List.copyOf(features),
                scale,
                rowCount,
                encoded.map(block -> standardise(block, scale, meanWeight)),
                standardise(sample, scale, meanWeight),
                standardise(holdout.orElse(sample).first(TRIAL_ROWS), scale, meanWeight),
                statistics.least,
                statistics.greatest,
                statistics.missing,
                meanWeight,
                sentinels,
                new FoldPlan(
                        columns.isGrouped() || blocks.isPresent(),
                        tally.isPresent(),
                        statistics.rows,
                        holdout.isPresent(),
                        plain
                                ? TimeCut.find(columns, sample, notes)
                                        .map(TimeCut::order)
                                        .orElse(FoldPlan.UNORDERED)
                                : FoldPlan.UNORDERED),
                Indicators.NONE,
                place);
    }

    /** Empty if the groups are too few for an eighth of them to be a fair part of the rows. */
    private static Optional<Block> drawHoldout(Distributed<Block> blocks, Block sample, long rowCount, int mostRows) {
        double share = (double) FoldPlan.holdout(sample, true).count() / sample.count();
        return Math.abs(Math.log(share * FoldPlan.HOLDOUT_PARTS)) > 1
                ? Optional.empty()
                : Optional.of(Sampler.draw(
                        blocks.map(block -> FoldPlan.holdout(block, true)),
                        Math.max(1, rowCount / FoldPlan.HOLDOUT_PARTS),
                        Math.min(mostRows, TRIAL_ROWS),
                        sample.rows().dimensions()));
    }

    private static void report(TableStatistics statistics, Columns columns, Notes notes) {
        if (!statistics.problem.isEmpty()) {
            throw new InvalidInputException(statistics.problem);
        }
        if (statistics.rows == 0) {
            throw new InvalidInputException(
                    statistics.skipped + statistics.weightless == 0
                            ? "The input has no rows. Give at least one to train on."
                            : "No row is left to train on: " + statistics.skipped + " are invalid and "
                                    + statistics.weightless + " have weight zero. Check column '" + columns.label()
                                    + "' and the weights.");
        }
        double width = statistics.greatestLabel - statistics.leastLabel;
        if (width > 0 && width < 1 / Limits.MAGNITUDE) {
            throw new InvalidInputException("The labels in '" + columns.label() + "' differ by at most " + width
                    + ", and a variance of such numbers is too small to hold. Give them in smaller units, so that they differ by "
                    + 1 / Limits.MAGNITUDE + " or more.");
        }
        if (statistics.skipped > 0) {
            notes.warn(String.format(
                    Locale.ROOT,
                    "Skipped %,d rows with a missing or invalid label, weight or value.",
                    statistics.skipped));
        }
        if (!statistics.damagedSeries.isEmpty()) {
            notes.warn("Series that lost such rows include '" + String.join("', '", statistics.damagedSeries) + "'.");
        }
        if (statistics.weightless > 0) {
            notes.warn(String.format(Locale.ROOT, "Left out %,d rows of weight zero.", statistics.weightless));
        }
        if (statistics.leastLabel == statistics.greatestLabel) {
            notes.warn("Every label in '" + columns.label() + "' is " + statistics.leastLabel
                    + ", so the rows say nothing about how far a new one may differ.");
        }
    }

    static Block encode(RawBlock block, List<Feature> features, long seed) {
        Points points = block.rows().points();
        if (features.stream().anyMatch(Feature::isCategory)) {
            points = new Points(points.values().clone(), points.count(), points.dimensions());
        }
        for (int feature = 0; feature < features.size(); feature++) {
            double[] codes = block.levels().get(feature).stream()
                    .mapToDouble(features.get(feature)::codeOf)
                    .toArray();
            for (int row = 0; codes.length > 0 && row < points.count(); row++) {
                double local = points.get(row, feature);
                points.set(row, feature, Double.isNaN(local) ? local : codes[(int) local]);
            }
        }
        return new Block(block.rows().at(points), block.hashes(seed, Feature.byName(features)));
    }

    private static LabelScale labelScale(double[] sampled, TableStatistics statistics) {
        if (statistics.leastLabel == statistics.greatestLabel) {
            return new LabelScale(statistics.leastLabel, Math.max(1, Math.abs(statistics.leastLabel)));
        }
        Spread spread = Spread.of(sampled);
        return new LabelScale(
                spread.mean(),
                spread.deviation() > 0 ? spread.deviation() : statistics.greatestLabel - statistics.leastLabel);
    }

    private static Block standardise(Block block, LabelScale scale, double meanWeight) {
        double[] labels = new double[block.count()];
        double[] weights = new double[block.count()];
        for (int row = 0; row < labels.length; row++) {
            labels[row] = scale.standardise(block.rows().labels()[row]);
            weights[row] = block.rows().weights()[row] / meanWeight;
        }
        return new Block(new Rows(block.rows().points(), labels, weights), block.hashes());
    }
}
