package io.copse.partitioning.table;

import static io.copse.kernels.Defaults.Tables.FALSE_ALARMS;
import static io.copse.kernels.Defaults.Tables.LEAST_WILD_GAP;
import static io.copse.kernels.Defaults.Tables.MOST_WILD_SHARE;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The labels that a sample's tails allow. A side whose tail has too few distinct values to judge by is open. */
record LabelFence(double least, double greatest) implements Serializable {
    static final LabelFence OPEN = new LabelFence(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    private static final int LEAST_TAIL_VALUES = 10;
    private static final int MOST_TAIL_VALUES = 30;
    private static final int ROWS_PER_TAIL_VALUE = 10;

    static LabelFence of(double[] sampled, long rowCount) {
        double median = Arrays.stream(sampled).sorted().toArray()[sampled.length / 2];
        return new LabelFence(
                median
                        - reach(
                                Arrays.stream(sampled)
                                        .map(label -> median - label)
                                        .toArray(),
                                rowCount),
                median
                        + reach(
                                Arrays.stream(sampled)
                                        .map(label -> label - median)
                                        .toArray(),
                                rowCount));
    }

    boolean admits(double label) {
        return label >= least && label <= greatest;
    }

    /** The largest tame offset from the median. Equal offsets count once, since copies say nothing of a tail. */
    private static double reach(double[] offsets, long rowCount) {
        double[] ascending =
                Arrays.stream(offsets).filter(offset -> offset > 0).sorted().toArray();
        double[] values = Arrays.stream(ascending).distinct().toArray();
        int mostWildRows = (int) Math.max(1, MOST_WILD_SHARE * offsets.length);
        int wantedTail = Math.max(LEAST_TAIL_VALUES, Math.min(MOST_TAIL_VALUES, offsets.length / ROWS_PER_TAIL_VALUE));
        double reach = Double.POSITIVE_INFINITY;
        for (int wild = 0; wild < values.length - LEAST_TAIL_VALUES; wild++) {
            int top = values.length - 1 - wild;
            if (values[top] < ascending[Math.max(0, ascending.length - 1 - mostWildRows)]) {
                break;
            }
            int tail = Math.min(wantedTail, top);
            double heaviness = hillEstimate(values, top, tail);
            // In a Pareto tail, k times the log of the k-th gap is exponential, with the heaviness as its mean.
            double gap = Math.max(1, wild);
            double allowed = heaviness * tail * (Math.pow(FALSE_ALARMS / (gap * gap), -1.0 / tail) - 1) / gap;
            double edge = values[top] * Math.max(LEAST_WILD_GAP, Math.exp(allowed));
            if (wild == 0 || values[top + 1] > edge) {
                // The whole table reaches farther than its sample.
                reach = edge * Math.pow((double) rowCount / offsets.length, heaviness);
            }
        }
        return reach;
    }

    private static double hillEstimate(double[] ascending, int top, int tail) {
        return IntStream.range(0, tail)
                        .mapToDouble(rank -> Math.log(ascending[top - rank] / ascending[top - tail]))
                        .sum()
                / tail;
    }
}
