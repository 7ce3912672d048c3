package io.copse.kernels.covariance;

import io.copse.kernels.data.Points;
import java.util.Arrays;

/** A weighted sum of one radial correlation about each of some points. Immutable. */
public final class RadialSum {
    /** Sums run in so many strided parts whatever the processor, so that every one gives the same bits. */
    static final int PARTS = 16;

    private static final RadialLoop LOOP = RadialLoop.choose();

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

    /** One thread's workspace, which holds what the latest query had to do with each point. */
    public final class Scan {
        final double[] query = new double[rates.length];
        final double[] squaredDistances = new double[weights.length];
        final double[] correlations = new double[weights.length];
        final double[] exponents = new double[weights.length];
        final double[] parts = new double[PARTS];
        private final RadialLoop loop;

        Scan(RadialLoop loop) {
            this.loop = loop;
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
