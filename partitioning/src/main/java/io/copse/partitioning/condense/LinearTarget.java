package io.copse.partitioning.condense;

import io.copse.kernels.likelihood.Normal;
import io.copse.kernels.likelihood.Objective;
import java.io.Serializable;
import java.util.Arrays;

/**
 * What a linear model of sparse rows predicts: each class against the rest, or a number's normal score, which neither a skewed label
 * nor a wild one can upset.
 *
 * @param ascending a sample of the labels
 * @param classes how many there are; 0 for a number
 * @param meanWeight the weight that counts as 1
 */
record LinearTarget(double[] ascending, int classes, double meanWeight) implements Serializable {
    private static final int RANKED_LABELS = 4096;

    static LinearTarget of(SparseBlock sample, int classes) {
        return new LinearTarget(
                Arrays.stream(sample.labels()).limit(RANKED_LABELS).sorted().toArray(),
                classes,
                Arrays.stream(sample.weights()).average().orElseThrow());
    }

    int outputs() {
        return classes > 2 ? classes : 1;
    }

    Objective objective() {
        return classes == 0 ? Objective.SQUARED_ERROR : Objective.LOGISTIC;
    }

    double[] labels(SparseBlock block, int output) {
        return Arrays.stream(block.labels())
                .map(label -> classes == 0 ? normalScore(label) : label == (classes == 2 ? 1 : output) ? 1 : 0)
                .toArray();
    }

    /** Equal labels share the middle of their ranks. */
    private double normalScore(double label) {
        return Normal.quantile((countBelow(label) + countBelow(Math.nextUp(label)) + 1.0) / (2 * ascending.length + 2));
    }

    private int countBelow(double label) {
        int low = 0;
        for (int high = ascending.length; low < high; ) {
            int middle = (low + high) >>> 1;
            if (ascending[middle] < label) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
