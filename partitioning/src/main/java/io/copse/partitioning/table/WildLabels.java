package io.copse.partitioning.table;

import static io.copse.kernels.Defaults.Tables.LEAST_EXPLAINING_EXCESS;
import static io.copse.kernels.Defaults.Tables.MOST_CHANCE;
import static io.copse.kernels.Defaults.Tables.MOST_TAME_PER_WILD;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.settings.Notes;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds the rows beyond a {@link LabelFence} that no feature explains, and names them. */
record WildLabels(String label, List<Feature> features, Distributed<Block> blocks, Block sample, long rowCount) {
    private static final int MOST_ROWS_EXAMINED = 1000;
    private static final int MOST_ROWS_NAMED = 5;
    private static final int MOST_FEATURES_NAMED = 8;

    /** The fence outside which rows are to be left out; open on a side that has none. */
    LabelFence fence(double leastLabel, double greatestLabel, Notes notes) {
        LabelFence fence = LabelFence.of(sample.rows().labels(), rowCount);
        LabelFence below = new LabelFence(fence.least(), Double.POSITIVE_INFINITY);
        LabelFence above = new LabelFence(Double.NEGATIVE_INFINITY, fence.greatest());
        return new LabelFence(
                (!below.admits(leastLabel) && leavesOut(below, notes) ? below : LabelFence.OPEN).least(),
                (!above.admits(greatestLabel) && leavesOut(above, notes) ? above : LabelFence.OPEN).greatest());
    }

    private boolean leavesOut(LabelFence side, Notes notes) {
        Distributed<Block> beyond = blocks.map(block -> select(block, side, false));
        long count = beyond.reduce("Counting wild labels", 0L, block -> (long) block.count(), Long::sum);
        if (count == 0) {
            return false;
        }
        Rows wild = Copies.of(Sampler.draw(beyond, count, MOST_ROWS_EXAMINED, features.size()))
                .distinct()
                .rows();
        Points tame = select(sample, side, true).rows().points();
        if (IntStream.range(0, features.size())
                .anyMatch(feature ->
                        liesOutside(feature, wild.points(), tame) || gathers(feature, wild.points(), tame, count))) {
            return false;
        }
        notes.warn(String.format(
                Locale.ROOT,
                "Left out %,d %s whose label lies far beyond all others, like a typing error: %s%s. Mend or remove %s.",
                count,
                count == 1 ? "row" : "rows",
                Arrays.stream(Indices.ascending(Vectors.of(wild.count(), row -> -Math.abs(wild.labels()[row]))))
                        .limit(MOST_ROWS_NAMED)
                        .mapToObj(row -> describe(wild, row))
                        .collect(Collectors.joining("; ")),
                wild.count() > MOST_ROWS_NAMED ? "; and more" : "",
                count == 1 ? "it" : "them"));
        return true;
    }

    private static Block select(Block block, LabelFence fence, boolean admitted) {
        return block.select(IntStream.range(0, block.count())
                .filter(row -> fence.admits(block.rows().labels()[row]) == admitted)
                .toArray());
    }

    private boolean liesOutside(int feature, Points wild, Points tame) {
        DoubleSummaryStatistics range =
                Arrays.stream(tame.column(feature)).filter(Double::isFinite).summaryStatistics();
        double margin = LEAST_EXPLAINING_EXCESS * (range.getMax() - range.getMin());
        return !features.get(feature).isCategory()
                && Arrays.stream(wild.column(feature))
                        .allMatch(value -> value < range.getMin() - margin || value > range.getMax() + margin);
    }

    private boolean gathers(int feature, Points wild, Points tame, long wildRows) {
        // Missing values sort last, so they are a stretch of their own.
        double[] values = Arrays.stream(wild.column(feature)).sorted().toArray();
        DoublePredicate among = features.get(feature).isCategory()
                ? value -> Arrays.binarySearch(values, value) >= 0
                : value ->
                        Double.compare(value, values[0]) >= 0 && Double.compare(value, values[values.length - 1]) <= 0;
        double tameShare =
                (double) Arrays.stream(tame.column(feature)).filter(among).count() / tame.count();
        long levels = features.get(feature).isCategory()
                ? Arrays.stream(values).distinct().count()
                : 1;
        double chance = Math.pow(tameShare + (double) values.length / rowCount, (double) (values.length - levels))
                * values.length
                * features.size();
        return tameShare * rowCount <= MOST_TAME_PER_WILD * wildRows && chance < MOST_CHANCE;
    }

    private String describe(Rows rows, int row) {
        return label + " = " + number(rows.labels()[row]) + " at "
                + IntStream.range(0, Math.min(MOST_FEATURES_NAMED, features.size()))
                        .mapToObj(feature -> features.get(feature).name() + " = "
                                + text(features.get(feature), rows.points().get(row, feature)))
                        .collect(Collectors.joining(", "));
    }

    private static String text(Feature feature, double value) {
        if (Double.isNaN(value)) {
            return "missing";
        }
        return switch (feature.type()) {
            case NUMBER -> number(value);
            case CATEGORY -> "'" + feature.levels().get((int) value) + "'";
            case DATE ->
                LocalDate.ofInstant(Instant.ofEpochSecond((long) value), ZoneOffset.UTC)
                        .toString();
            case TIMESTAMP -> Instant.ofEpochSecond((long) value).toString();
        };
    }

    static String number(double value) {
        BigDecimal decimal = BigDecimal.valueOf(value).stripTrailingZeros();
        return Math.abs(value) < 1e16 ? decimal.toPlainString() : decimal.toString();
    }
}
