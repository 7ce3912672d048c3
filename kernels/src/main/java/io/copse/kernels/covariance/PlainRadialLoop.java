package io.copse.kernels.covariance;

/** Several passes of {@link Loops}, which any JVM runs. */
final class PlainRadialLoop implements RadialLoop {

    @Override
    public void run(Form form, double[][] centres, double[] weights, RadialSum.Scan scan) {
        int count = weights.length;
        Loops.squaredDistances(centres, scan.query, scan.squaredDistances, count);

        form.decay(scan.squaredDistances, scan.exponents, scan.correlations, scan.correlations, count);
        for (int part = 0; part < RadialSum.PARTS; part += 4) {
            addFourParts(scan.correlations, weights, part, scan.parts);
        }
    }

    /** Four sums side by side hide the latency of each. */
    private static void addFourParts(double[] values, double[] weights, int part, double[] parts) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        for (int at = part; at < weights.length; at += RadialSum.PARTS) {
            first += weights[at] * values[at];
            second += weights[at + 1] * values[at + 1];
            third += weights[at + 2] * values[at + 2];
            fourth += weights[at + 3] * values[at + 3];
        }
        parts[part] = first;
        parts[part + 1] = second;
        parts[part + 2] = third;
        parts[part + 3] = fourth;
    }
}
