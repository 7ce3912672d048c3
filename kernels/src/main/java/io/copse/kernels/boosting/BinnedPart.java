package io.copse.kernels.boosting;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.likelihood.Objective;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Some of a large table's rows, as boosting keeps them from round to round. Their scores so far are kept apart, so that
 * the part itself never changes.
 *
 * @param bins by column and row
 * @param lines each row's score before the first tree, for one output after another
 */
public record BinnedPart(byte[][] bins, double[] labels, double[] weights, double[] lines, long[] hashes)
        implements Serializable {
    public static BinnedPart of(Rows rows, long[] hashes, Bins bins, TreeSum start) {
        return new BinnedPart(
                bins.bytesOf(rows.points()), rows.labels(), rows.weights(), start.line(rows.points()), hashes);
    }

    /** The rows of all pieces by ascending hash, whatever order they came in. Rows of one hash are equal. */
    public static BinnedPart merge(List<BinnedPart> pieces, Bins bins, int outputs) {
        long[] hashes = pieces.stream()
                .flatMapToLong(piece -> Arrays.stream(piece.hashes))
                .toArray();
        int[] order = Indices.ascending(hashes);
        byte[][] merged = bins.columnsFor(order.length);
        byte[] joined = new byte[order.length];
        for (int column = 0; column < merged.length; column++) {
            int filled = 0;
            for (BinnedPart piece : pieces) {
                System.arraycopy(piece.bins[column], 0, joined, filled, piece.count());
                filled += piece.count();
            }
            for (int row = 0; row < order.length; row++) {
                merged[column][row] = joined[order[row]];
            }
        }
        Function<Function<BinnedPart, double[]>, double[]> ordered = field -> Indices.select(
                pieces.stream().map(field).flatMapToDouble(Arrays::stream).toArray(), order);
        return new BinnedPart(
                merged,
                ordered.apply(BinnedPart::labels),
                ordered.apply(BinnedPart::weights),
                IntStream.range(0, outputs)
                        .mapToObj(output -> ordered.apply(piece ->
                                Arrays.copyOfRange(piece.lines, output * piece.count(), (output + 1) * piece.count())))
                        .flatMapToDouble(Arrays::stream)
                        .toArray(),
                new long[0]);
    }

    public int count() {
        return labels.length;
    }

    /** The scores with some more trees. */
    public double[] scoresAfter(double[] scores, TreeSum trees) {
        double[] next = scores.clone();
        trees.addTrees(next, BinnedRows.of(count(), bins));
        return next;
    }

    /** As {@link Residuals#error}. */
    public double error(Objective objective, double[] scores) {
        return residuals(objective, scores).error();
    }

    Residuals residuals(Objective objective, double[] scores) {
        return new Residuals(
                objective,
                BinnedRows.of(count(), bins),
                labels,
                weights,
                objective.means(scores, count() == 0 ? 1 : scores.length / count()));
    }
}
