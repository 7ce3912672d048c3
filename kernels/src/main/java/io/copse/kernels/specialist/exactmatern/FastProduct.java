package io.copse.kernels.specialist.exactmatern;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import org.apache.commons.math3.util.KthSelector;

/**
 * Exact products with a product Matérn matrix in O(n log^(d-1) n) (Langrené, Warin and Gruet, "Fast Gaussian process
 * inference by exact Matérn kernel decomposition"). Across a plane that halves the sources, the kernel on that axis is
 * an inner product of a few terms, which leaves a problem with one axis fewer; the last axis is two sweeps.
 *
 * <p>The paper measures from the origin, which overflows on a wide domain. We measure from each plane, so that no
 * exponent is positive. Planes depend on the sources alone, so a target's sum does not depend on the other targets.
 */
public final class FastProduct {
    /** Up to this many sources, summing directly is faster. */
    private static final int DIRECT_SOURCES = 8;

    private final Points sources;
    private final int[] sourceOrder;

    public FastProduct(Points sources) {
        this.sources = sources;
        sourceOrder = alongLastAxis(sources);
    }

    /** Each row of {@code weights}, which has a column for each source, times the sources' covariance matrix. */
    public Matrix times(ProductMatern kernel, Matrix weights) {
        return times(kernel.axes(), weights).scale(kernel.variance());
    }

    Matrix times(AxisKernel[] axes, Matrix weights) {
        return times(axes, weights, sources, sourceOrder);
    }

    /** The result has a column for each target. */
    Matrix times(AxisKernel[] axes, Matrix weights, Points targets) {
        return times(axes, weights, targets, alongLastAxis(targets));
    }

    private Matrix times(AxisKernel[] axes, Matrix weights, Points targets, int[] targetOrder) {
        int width = weights.rows();
        Side from = Side.zeros(sources, sourceOrder, width);
        for (int i = 0; i < sourceOrder.length; i++) {
            System.arraycopy(weights.values(), sourceOrder[i] * width, from.values, i * width, width);
        }
        Side to = Side.zeros(targets, targetOrder, width);
        new PartialSum(axes, 0, from, to).addAll();
        Matrix sums = Matrix.zeros(width, targets.count());
        for (int i = 0; i < targetOrder.length; i++) {
            System.arraycopy(to.values, i * width, sums.values(), targetOrder[i] * width, width);
        }
        return sums;
    }

    private static int[] alongLastAxis(Points points) {
        return Indices.ascending(points.column(points.dimensions() - 1));
    }

    private static void addMultiple(double factor, double[] values, int from, double[] sums, int to, int width) {
        for (int i = 0; i < width; i++) {
            sums[to + i] += factor * values[from + i];
        }
    }

    /** Some of the points, ascending along the last axis, with {@code width} values for each. */
    private record Side(Points points, int[] members, double[] values, int width) {
        static Side zeros(Points points, int[] members, int width) {
            return new Side(points, members, new double[Math.multiplyExact(members.length, width)], width);
        }

        double coordinate(int place, int axis) {
            return points.get(members[place], axis);
        }
    }

    /** Adds to each target's values those of the sources, weighted by the kernels from {@code axis} on. */
    private record PartialSum(AxisKernel[] axes, int axis, Side from, Side to) {

        void addAll() {
            if (axis == axes.length - 1) {
                sweep(true);
                sweep(false);
            } else {
                divide(Indices.range(from.members.length), Indices.range(to.members.length));
            }
        }

        private void divide(int[] sources, int[] targets) {
            if (sources.length <= DIRECT_SOURCES || targets.length == 0) {
                addDirectly(sources, targets);
                return;
            }
            double[] coordinates = Vectors.of(sources.length, i -> from.coordinate(sources[i], axis));
            double plane = new KthSelector().select(coordinates, null, sources.length / 2);
            int[][] sourceHalves = halves(from, sources, plane, sources.length / 2);
            int[][] targetHalves = halves(to, targets, plane, 0);
            for (int half = 0; half < 2; half++) {
                addAcross(plane, sourceHalves[1 - half], targetHalves[half]);
                divide(sourceHalves[half], targetHalves[half]);
            }
        }

        /** Points on the plane may go to either half; they go to the upper one once the lower has {@code least}. */
        private int[][] halves(Side side, int[] places, double plane, int least) {
            int below = 0;
            for (int place : places) {
                below += side.coordinate(place, axis) < plane ? 1 : 0;
            }
            int ties = Math.max(0, least - below);
            int[][] halves = {new int[below + ties], new int[places.length - below - ties]};
            int[] filled = new int[2];
            for (int place : places) {
                double coordinate = side.coordinate(place, axis);
                int half = coordinate < plane || (coordinate == plane && ties-- > 0) ? 0 : 1;
                halves[half][filled[half]++] = place;
            }
            return halves;
        }

        private void addDirectly(int[] sources, int[] targets) {
            int width = from.width;
            for (int target : targets) {
                for (int source : sources) {
                    double weight = AxisKernel.product(
                            axes, axis, from.points, from.members[source], to.points, to.members[target]);
                    addMultiple(weight, from.values, source * width, to.values, target * width, width);
                }
            }
        }

        private void addAcross(double plane, int[] sources, int[] targets) {
            if (targets.length == 0) {
                return;
            }
            int width = from.width;
            int terms = axes[axis].terms();
            double[] factors = new double[terms];
            Side moments = Side.zeros(from.points, Indices.select(from.members, sources), terms * width);
            for (int i = 0; i < sources.length; i++) {
                axes[axis].powers(from.coordinate(sources[i], axis) - plane, factors);
                for (int term = 0; term < terms; term++) {
                    addMultiple(
                            factors[term],
                            from.values,
                            sources[i] * width,
                            moments.values,
                            (i * terms + term) * width,
                            width);
                }
            }
            Side sums = Side.zeros(to.points, Indices.select(to.members, targets), terms * width);
            new PartialSum(axes, axis + 1, moments, sums).addAll();
            for (int i = 0; i < targets.length; i++) {
                axes[axis].coefficients(to.coordinate(targets[i], axis) - plane, factors);
                for (int term = 0; term < terms; term++) {
                    addMultiple(
                            factors[term],
                            sums.values,
                            (i * terms + term) * width,
                            to.values,
                            targets[i] * width,
                            width);
                }
            }
        }

        /**
         * Carries the moments of the sources passed so far, about the last of them. Going up takes in the sources level
         * with a target, and going down does not.
         */
        private void sweep(boolean upwards) {
            int width = from.width;
            double[] factors = new double[axes[axis].terms()];
            double[] moments = new double[factors.length * width];
            int step = upwards ? 1 : -1;
            int firstSource = upwards ? 0 : from.members.length - 1;
            int source = firstSource;
            double anchor = from.coordinate(source, axis);
            for (int i = 0; i < to.members.length; i++) {
                int target = upwards ? i : to.members.length - 1 - i;
                double place = to.coordinate(target, axis);
                for (; isBehind(source, place, upwards); source += step) {
                    axes[axis].powers(from.coordinate(source, axis) - anchor, factors);
                    shift(moments, factors, width);
                    addMultiple(1, from.values, source * width, moments, 0, width);
                    anchor = from.coordinate(source, axis);
                }
                if (source != firstSource) {
                    axes[axis].coefficients(place - anchor, factors);
                    for (int term = 0; term < factors.length; term++) {
                        addMultiple(factors[term], moments, term * width, to.values, target * width, width);
                    }
                }
            }
        }

        private boolean isBehind(int source, double place, boolean upwards) {
            return source >= 0 && source < from.members.length && (from.coordinate(source, axis) <= place) == upwards;
        }

        /** Moves the point that the moments are about by a gap, given that gap's powers. */
        private static void shift(double[] moments, double[] powers, int width) {
            for (int term = powers.length - 1; term >= 0; term--) {
                for (int i = term * width; i < (term + 1) * width; i++) {
                    moments[i] *= powers[0];
                }
                for (int lower = 0; lower < term; lower++) {
                    addMultiple(powers[term - lower], moments, lower * width, moments, term * width, width);
                }
            }
        }
    }
}
