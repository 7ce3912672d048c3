package io.copse.partitioning.table;

import static io.copse.kernels.Defaults.Tables.MOST_INPUT_SHARE;
import static io.copse.kernels.Defaults.Tables.WRITTEN_ROWS;
import static io.copse.kernels.Defaults.Tables.WRITTEN_ROWS_EACH;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.engine.Distributed;
import java.io.Serializable;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Distinct rows, and how often each occurs. Holding such a row out whole would leave only the other labels of its input,
 * and so reward a model for contradicting them. It is therefore written out as rows that each have a fold of their own.
 */
record Tally(Block distinct, double[] counts) implements Serializable {
    /** The most copies of one row, so that a task can hold them. They carry the weight of the rest. */
    private static final int MOST_COPIES = 65_536;

    /** Equal rows have equal hashes. */
    static Tally of(Block block) {
        return new Tally(block, Vectors.filled(block.count(), 1)).merged();
    }

    /** The rows of a whole table, if its weights count them, as those of a pivot table or a GROUP BY do. */
    static Optional<Tally> ofWeights(Block table, boolean classes) {
        Rows rows = table.rows();
        DoubleSummaryStatistics weights = Arrays.stream(rows.weights()).summaryStatistics();
        // Weighted averages are no tally, and their labels neither repeat nor are whole.
        boolean fewLabels = 2 * Vectors.distinct(Arrays.stream(rows.labels())).length <= rows.count();
        if (weights.getMax() == 1 && weights.getMin() == 1) {
            return Optional.empty();
        }
        if (!fewLabels && !Arrays.stream(rows.labels()).allMatch(WholeFeatures::isWhole)) {
            return Optional.empty();
        }
        boolean whole = Arrays.stream(rows.weights()).allMatch(WholeFeatures::isWhole);
        long[] inputs = Copies.inputHashes(rows.points());
        boolean counted = Copies.distinctCount(Copies.withLabels(inputs, rows)) == rows.count()
                && ((weights.getMin() < weights.getMax()
                                && Copies.distinctCount(inputs) <= MOST_INPUT_SHARE * rows.count())
                        || (whole && (fewLabels || classes) && Copies.isLookup(rows.points(), weights.getSum())));
        double written = Math.max(WRITTEN_ROWS, (double) WRITTEN_ROWS_EACH * rows.count());
        // Shares do not say how many rows they stand for, and are trusted as many rows would be.
        double scale = whole ? Math.min(1, written / weights.getSum()) : written / weights.getSum();
        return counted
                ? Optional.of(new Tally(
                        new Block(Rows.unweighted(rows.points(), rows.labels()), table.hashes()),
                        Vectors.of(rows.count(), row -> scale * rows.weights()[row])))
                : Optional.empty();
    }

    /** The same rows, with equal ones in different folds. It takes one shuffle, in which they travel as counts. */
    static Distributed<Block> separate(Distributed<Block> blocks, int groups, int dimensions) {
        return blocks.<Tally, Block>regroup(
                groups,
                block -> block.dealByHash(groups).stream()
                        .map(piece -> new Distributed.Addressed<>(piece.group(), of(piece.piece())))
                        .toList(),
                (group, pieces) -> sum(pieces, dimensions).writtenOut());
    }

    /** By ascending hash. */
    static Tally sum(List<Tally> parts, int dimensions) {
        return new Tally(
                        Block.concat(parts.stream().map(Tally::distinct).toList(), dimensions),
                        parts.stream()
                                .flatMapToDouble(part -> Arrays.stream(part.counts))
                                .toArray())
                .merged();
    }

    /** A row's copies go through the folds in turn, so that every fold has the same shares. */
    Block writtenOut() {
        int[] copies = Arrays.stream(counts)
                .mapToInt(count -> (int) Math.max(1, Math.min(MOST_COPIES, Math.round(count))))
                .toArray();
        Block all = distinct.select(IntStream.range(0, copies.length)
                .flatMap(row -> IntStream.range(0, copies[row]).map(copy -> row))
                .toArray());
        for (int row = 0, at = 0; row < copies.length; row++) {
            for (int copy = 0; copy < copies[row]; copy++, at++) {
                all.rows().weights()[at] *= counts[row] / copies[row];
                all.hashes()[at] = Block.inFoldOf(all.hashes()[at] + copy, Hashes.combine(all.hashes()[at], copy));
            }
        }
        return all;
    }

    private Tally merged() {
        int[] order = Indices.ascending(distinct.hashes());
        double[] summed = new double[order.length];
        int kept = 0;
        for (int row : order) {
            if (kept == 0 || distinct.hashes()[row] != distinct.hashes()[order[kept - 1]]) {
                order[kept++] = row;
            }
            summed[kept - 1] += counts[row];
        }
        return new Tally(distinct.select(Arrays.copyOf(order, kept)), Arrays.copyOf(summed, kept));
    }
}
