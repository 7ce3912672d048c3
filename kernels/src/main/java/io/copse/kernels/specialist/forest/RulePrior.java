package io.copse.kernels.specialist.forest;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.random.RandomGenerator;

/** The prior of a node's rule: any column that varies, then any cut of the part of it that reaches the node. */
record RulePrior(List<ColumnCuts> columns) implements Serializable {
    /** The columns from {@code firstCategory} on hold level numbers. */
    static RulePrior of(Points points, int firstCategory) {
        List<ColumnCuts> columns = new ArrayList<>();
        for (int column = 0; column < points.dimensions(); column++) {
            double[] values = Arrays.stream(points.column(column))
                    .map(value -> value + 0.0)
                    .sorted()
                    .distinct()
                    .toArray();
            if (values.length > 1) {
                columns.add(column < firstCategory ? NumberCuts.of(column, values) : LevelCuts.of(column, values));
            }
        }
        return new RulePrior(columns);
    }

    /** Empty if the column drawn has nothing left to cut. The prior gives such trees no mass, so the move fails. */
    Optional<SplitRule> draw(ForestNode node, RandomGenerator random) {
        return columns.isEmpty()
                ? Optional.empty()
                : columns.get(random.nextInt(columns.size())).draw(node.path(), random);
    }

    private interface ColumnCuts extends Serializable {
        Optional<SplitRule> draw(List<ForestNode.Turn> path, RandomGenerator random);
    }

    /**
     * Half of the thresholds are uniform over the range and half over the ranks. With the range alone, one outlier
     * would draw nearly every cut away from the other rows.
     *
     * @param values distinct and ascending
     * @param shares the probability of a threshold below each value
     */
    private record NumberCuts(int column, double[] values, double[] shares) implements ColumnCuts {
        static NumberCuts of(int column, double[] values) {
            int last = values.length - 1;
            double[] shares = Vectors.of(
                    values.length, i -> ((double) i / last + (values[i] - values[0]) / (values[last] - values[0])) / 2);
            return new NumberCuts(column, values, shares);
        }

        @Override
        public Optional<SplitRule> draw(List<ForestNode.Turn> path, RandomGenerator random) {
            double low = 0;
            double high = 1;
            for (ForestNode.Turn turn : path) {
                if (turn.rule().column() == column) {
                    double share = interpolate(values, shares, turn.rule().threshold());
                    low = turn.left() ? low : share;
                    high = turn.left() ? share : high;
                }
            }
            double share = low + (high - low) * random.nextDouble();
            return Optional.of(new SplitRule(column, interpolate(shares, values, share), 0));
        }

        private static double interpolate(double[] from, double[] to, double at) {
            int found = Arrays.binarySearch(from, at);
            if (found >= 0) {
                return to[found];
            }
            int above = Math.max(1, Math.min(from.length - 1, -found - 1));
            double part = (at - from[above - 1]) / (from[above] - from[above - 1]);
            return to[above - 1] + part * (to[above] - to[above - 1]);
        }
    }

    /**
     * Every way to part the levels is equally likely.
     *
     * @param seen a bit for each level of the training rows
     */
    private record LevelCuts(int column, int seen) implements ColumnCuts {
        static LevelCuts of(int column, double[] values) {
            return new LevelCuts(
                    column,
                    Arrays.stream(values).mapToInt(level -> 1 << (int) level).sum());
        }

        @Override
        public Optional<SplitRule> draw(List<ForestNode.Turn> path, RandomGenerator random) {
            int reaching = seen;
            for (ForestNode.Turn turn : path) {
                if (turn.rule().column() == column) {
                    reaching &=
                            turn.left() ? turn.rule().levels() : ~turn.rule().levels();
                }
            }
            if (Integer.bitCount(reaching) < 2) {
                return Optional.empty();
            }
            int left;
            do {
                left = random.nextInt() & reaching;
            } while (left == 0 || left == reaching);
            return Optional.of(new SplitRule(column, 0, left));
        }
    }
}
