package io.copse.kernels.covariance;

import io.copse.kernels.data.Points;
import java.util.Arrays;

/** A weighted sum of one radial correlation about each of some points. Immutable. */
public final class RadialSum {
    /** Sums run in so many strided parts whatever the processor, so that every one gives the same bits. */
    static final int PARTS = 16;

    private static final RadialLoop LOOP = RadialLoop.choose();

    /** For a single query, clearing new arrays would take as long as the sum. */
    private static final ThreadLocal<double[][]> SCRATCH = ThreadLocal.withInitial(() -> new double[3][0]);

    private final Form form;
    private final double[] rates;

    /** Axis by axis, in lengths. Like the weights, padded to whole parts. */
    private final double[][] centres;

    private final double[] weights;

    public RadialSum(RadialKernel kernel, Points points, double[] weights) {
        form = kernel.form();
        rates = kernel.rates();
        this.weights = Arrays.copyOf(weights, (weights.length + PARTS - 1) / PARTS * PARTS);
        centres = new double[rates.length][this.weights.length];
        for (int point = 0; point < points.count(); point++) {
            for (int axis = 0; axis < rates.length; axis++) {
                centres[axis][point] = rates[axis] * points.get(point, axis);
            }
        }
    }

    public Scan newScan() {
        return new Scan(LOOP);
    }

    /** A scan that is good only until this thread borrows another. */
    public Scan borrowScan() {
        if (SCRATCH.get()[0].length < weights.length) {
            SCRATCH.set(new double[3][weights.length]);
        }
        return new Scan(LOOP, SCRATCH.get());
    }

    /** One thread's workspace, which holds what the latest query had to do with each point. */
    public final class Scan {
        final double[] query = new double[rates.length];
        final double[] squaredDistances;
        final double[] correlations;
        final double[] exponents;
        final double[] parts = new double[PARTS];
        private final RadialLoop loop;

        Scan(RadialLoop loop) {
            this(loop, new double[3][weights.length]);
        }

        private Scan(RadialLoop loop, double[][] scratch) {
            this.loop = loop;
            squaredDistances = scratch[0];
            correlations = scratch[1];
            exponents = scratch[2];
        }

        public double sumAt(Points queries, int index) {
            for (int axis = 0; axis < query.length; axis++) {
                query[axis] = rates[axis] * queries.get(index, axis);
            }
            loop.run(form, centres, weights, this);
            double sum = 0;
            for (double part : parts) {
                sum += part;
            }
            return sum;
        }

        /** The latest query's sum under other weights. */
        public double sumWith(double[] otherWeights) {
            // Four sums side by side hide the latency of each.
            double first = 0;
            double second = 0;
            double third = 0;
            double fourth = 0;
            int at = 0;
            for (; at < otherWeights.length - 3; at += 4) {
                first += otherWeights[at] * correlations[at];
                second += otherWeights[at + 1] * correlations[at + 1];
                third += otherWeights[at + 2] * correlations[at + 2];
                fourth += otherWeights[at + 3] * correlations[at + 3];
            }
            for (; at < otherWeights.length; at++) {
                first += otherWeights[at] * correlations[at];
            }
            return (first + second) + (third + fourth);
        }

        /** In lengths. */
        public double squaredDistance(int point) {
            return squaredDistances[point];
        }

        /** Along one axis, in lengths. */
        public double gap(int point, int axis) {
            return query[axis] - centres[axis][point];
        }

        public double correlation(int point) {
            return correlations[point];
        }
    }
}
