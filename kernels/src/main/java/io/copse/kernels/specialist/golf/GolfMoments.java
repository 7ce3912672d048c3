package io.copse.kernels.specialist.golf;

/** The mean and variance of each entry of some draws, which are not kept. */
final class GolfMoments {
    private final double[] means;
    private final double[] squares;
    private int count;

    GolfMoments(int size) {
        means = new double[size];
        squares = new double[size];
    }

    void add(double[] draw) {
        double share = 1.0 / ++count;
        for (int at = 0; at < means.length; at++) {
            double miss = draw[at] - means[at];
            means[at] += share * miss;
            squares[at] += (1 - share) * miss * miss;
        }
    }

    int size() {
        return means.length;
    }

    double mean(int at) {
        return means[at];
    }

    double variance(int at) {
        return squares[at] / count;
    }
}
