package io.copse.partitioning.local;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.gp.TrainedExpert;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The trial rows that ask one cell. Its experts leave out those they were fitted to, and simply predict the others.
 *
 * @param cellRows the cell's rows, with the examined ones first
 * @param examined how many are the cell's own, near its border or trial rows
 * @param positions where each trial row lies among the cell's rows, or a negative number
 */
record CellTrial(int[] cellRows, int examined, int[] positions, Points outside) {
    /** A cell's errors are examined beyond its border too, in this many borrowed rows for each of its own. */
    private static final double BORDER_SHARE = 1;

    /** The asking rows ascend. The cell's own come first among its rows, and then the nearest. */
    static CellTrial of(int[] asking, int[] rows, int ownRows, Points points) {
        int[] placeOf = Arrays.stream(rows)
                .map(row -> asking.length == 0 ? -1 : Arrays.binarySearch(asking, row))
                .toArray();
        int near = Math.min(rows.length, (int) ((1 + BORDER_SHARE) * ownRows));
        int[][] sides = Indices.group(
                IntStream.range(0, rows.length)
                        .map(at -> at < near || placeOf[at] >= 0 ? 0 : 1)
                        .toArray(),
                2);
        int[] positions = new int[asking.length];
        Arrays.fill(positions, -1);
        for (int position = 0; position < sides[0].length; position++) {
            if (placeOf[sides[0][position]] >= 0) {
                positions[placeOf[sides[0][position]]] = position;
            }
        }
        return new CellTrial(
                Arrays.stream(sides)
                        .flatMapToInt(Arrays::stream)
                        .map(at -> rows[at])
                        .toArray(),
                sides[0].length,
                positions,
                points.select(IntStream.range(0, asking.length)
                        .filter(i -> positions[i] < 0)
                        .map(i -> asking[i])
                        .toArray()));
    }

    LatentEstimate ask(TrainedExpert expert) {
        LatentEstimate leftOut = expert.leaveOneOut(
                Arrays.stream(positions).filter(at -> at >= 0).toArray());
        if (outside.count() == 0) {
            return leftOut;
        }
        LatentEstimate predicted = expert.estimate(outside);
        LatentEstimate both = LatentEstimate.zeros(positions.length, predicted.outputs(), predicted.lossPerRow());
        for (int i = 0, insideSoFar = 0; i < positions.length; i++) {
            if (positions[i] >= 0) {
                both.set(i, leftOut, insideSoFar++);
            } else {
                both.set(i, predicted, i - insideSoFar);
            }
        }
        return both;
    }

    int[] inSampleOf(TrainedExpert expert) {
        return IntStream.range(0, positions.length)
                .filter(i -> positions[i] >= 0 && expert.learnedFrom(positions[i]))
                .toArray();
    }
}
