package io.copse.kernels.gp;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import java.util.Arrays;

/**
 * Rows with those at one point merged into a single row of their mean label and summed weight. That leaves the posterior
 * as it was, and makes the covariance matrix smaller and better conditioned.
 *
 * @param merged in the order of each point's first row
 * @param groupOf which merged row each row went into
 */
public record Repeats(Rows rows, Rows merged, int[] groupOf) {

    public static Repeats of(Rows rows) {
        int[] groupOf = new int[rows.count()];
        Points distinct = rows.points().select(group(rows.points(), groupOf));
        int outputs = rows.outputs();
        double[] means = new double[outputs * distinct.count()];
        double[] weights = new double[distinct.count()];
        for (int row = 0; row < groupOf.length; row++) {
            int group = groupOf[row];
            weights[group] += rows.weights()[row];
            for (int output = 0; output < outputs; output++) {
                int at = output * weights.length + group;
                means[at] += rows.weights()[row]
                        / weights[group]
                        * (rows.labels()[output * groupOf.length + row] - means[at]);
            }
        }
        return new Repeats(rows, new Rows(distinct, means, weights), groupOf);
    }

    /** How many rows repeat an earlier one's point. */
    public int count() {
        return rows.count() - merged.count();
    }

    /** The weighted sum of squares of the labels about the mean at their point, for an average output. Only noise can explain it. */
    public double scatter() {
        double sum = 0;
        for (int output = 0; output < rows.outputs(); output++) {
            for (int row = 0; row < groupOf.length; row++) {
                double gap = gap(output, row);
                sum += rows.weights()[row] * gap * gap;
            }
        }
        return sum / rows.outputs();
    }

    /** A label less the mean at its point. */
    public double gap(int output, int row) {
        return rows.labels()[output * groupOf.length + row] - merged.labels()[output * merged.count() + groupOf[row]];
    }

    /** What the negative log likelihood of the rows exceeds that of the merged rows by. */
    public double loss(double noiseVariance) {
        double logWeights = Arrays.stream(merged.weights()).map(Math::log).sum()
                - Arrays.stream(rows.weights()).map(Math::log).sum();
        return (scatter() / noiseVariance + count() * Math.log(2 * Math.PI * noiseVariance) + logWeights) / 2;
    }

    /** Turns posteriors without the given rows' whole groups into posteriors without only those rows, in place. */
    public Posterior withOtherRepeats(Posterior withoutGroups, int[] leftOut, double noiseVariance) {
        for (int i = 0; i < leftOut.length; i++) {
            int row = leftOut[i];
            double groupMean = merged.labels()[groupOf[row]];
            double othersWeight = merged.weights()[groupOf[row]] - rows.weights()[row];
            if (othersWeight > 0) {
                double othersMean = groupMean + (groupMean - rows.labels()[row]) * rows.weights()[row] / othersWeight;
                double othersNoise = noiseVariance / othersWeight;
                double gain = withoutGroups.variance()[i] / (withoutGroups.variance()[i] + othersNoise);
                withoutGroups.mean()[i] += gain * (othersMean - withoutGroups.mean()[i]);
                withoutGroups.variance()[i] = gain * othersNoise;
            }
        }
        return withoutGroups;
    }

    /** Numbers the distinct points through an open-addressed table, and returns the first row of each. */
    private static int[] group(Points points, int[] groupOf) {
        int mask = 4 * Integer.highestOneBit(Math.max(1, points.count())) - 1;
        int[] groupInSlot = new int[mask + 1];
        Arrays.fill(groupInSlot, -1);
        int[] firstRows = new int[points.count()];
        int groups = 0;
        for (int row = 0; row < groupOf.length; row++) {
            int slot = (int) hash(points, row) & mask;
            while (groupInSlot[slot] >= 0 && !coincide(points, row, firstRows[groupInSlot[slot]])) {
                slot = (slot + 1) & mask;
            }
            if (groupInSlot[slot] < 0) {
                firstRows[groups] = row;
                groupInSlot[slot] = groups++;
            }
            groupOf[row] = groupInSlot[slot];
        }
        return Arrays.copyOf(firstRows, groups);
    }

    private static long hash(Points points, int point) {
        long hash = 0;
        for (int axis = 0; axis < points.dimensions(); axis++) {
            hash = Hashes.combineNumber(hash, points.get(point, axis));
        }
        return hash;
    }

    private static boolean coincide(Points points, int point, int other) {
        for (int axis = 0; axis < points.dimensions(); axis++) {
            if (points.get(point, axis) != points.get(other, axis)) {
                return false;
            }
        }
        return true;
    }
}
