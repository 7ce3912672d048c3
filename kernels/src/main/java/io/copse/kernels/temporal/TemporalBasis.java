package io.copse.kernels.temporal;

import io.copse.kernels.data.Points;
import java.util.stream.IntStream;

/** Known functions of a point. A {@link Component} gives each of them a coefficient, which may change with time. */
interface TemporalBasis {
    int count();

    /** Writes the functions' values, starting at {@code offset}. */
    void evaluate(Points points, int row, double[] values, int offset);

    /** How fast a function wiggles, from 1 up. Its coefficient's scale falls as a learned power of this. */
    default int order(int function) {
        return 1;
    }

    default boolean hasOrders() {
        return IntStream.range(0, count()).anyMatch(function -> order(function) > 1);
    }

    /** For each function, its value at every point. */
    default double[][] columns(Points points) {
        double[][] columns = new double[count()][points.count()];
        double[] values = new double[count()];
        for (int row = 0; row < points.count(); row++) {
            evaluate(points, row, values, 0);
            for (int function = 0; function < values.length; function++) {
                columns[function][row] = values[function];
            }
        }
        return columns;
    }

    /** The function 1. */
    record One() implements TemporalBasis {
        @Override
        public int count() {
            return 1;
        }

        @Override
        public void evaluate(Points points, int row, double[] values, int offset) {
            values[offset] = 1;
        }
    }

    /** Every function of one basis times every function of another. */
    record ProductBasis(TemporalBasis left, TemporalBasis right) implements TemporalBasis {
        @Override
        public int count() {
            return left.count() * right.count();
        }

        @Override
        public void evaluate(Points points, int row, double[] values, int offset) {
            double[] outer = new double[left.count()];
            double[] inner = new double[right.count()];
            left.evaluate(points, row, outer, 0);
            right.evaluate(points, row, inner, 0);
            for (int function = 0; function < count(); function++) {
                values[offset + function] = outer[function / inner.length] * inner[function % inner.length];
            }
        }

        @Override
        public int order(int function) {
            return left.order(function / right.count()) * right.order(function % right.count());
        }
    }
}
