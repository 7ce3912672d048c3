package io.copse.kernels.matern;

import io.copse.kernels.covariance.RadialSum;
import java.util.Arrays;

/**
 * Some rows near a query, and how much they would tell of it one by one. The rows are dealt into lanes and each lane
 * gives its nearest, which costs far less than ranking them and always finds the nearest of all. One thread's workspace.
 */
final class NearRows {
    static final int LANES = 16;

    /** A key is a squared distance as a float, whose last bits are replaced by the row's place in its lane. */
    private static final int PLACE_MASK = (1 << 10) - 1;

    static final int MOST_ROWS = LANES * PLACE_MASK;

    /** Keeps a product over all lanes within the range of a double. */
    private static final double LEAST_UNEXPLAINED = 1e-16;

    final int[] rows = new int[LANES];
    int count;

    /** The sum of each row's {@code ln(prior / posterior variance)}, were it the only one. */
    double information;

    /** The share of the prior variance that the nearest row leaves. All rows together leave no more. */
    double leftByNearest;

    /** What the linear term leaves in doubt on the way from that row. */
    double trendVariance;

    private final int[] keys = new int[LANES];

    /**
     * @param among so many of the first rows
     * @param except a row to pass over, or a negative number
     * @param signalShare of a row's variance, the part that is not noise
     */
    void find(RadialSum.Scan scan, int among, int except, double signalShare, CellTrend trend) {
        Arrays.fill(keys, Integer.MAX_VALUE);
        offer(scan, 0, except < 0 ? among : except);
        offer(scan, except < 0 ? among : except + 1, among);
        count = 0;
        leftByNearest = 1;
        double product = 1;
        int nearest = -1;
        for (int lane = 0; lane < LANES; lane++) {
            if (keys[lane] != Integer.MAX_VALUE) {
                int row = (keys[lane] & PLACE_MASK) * LANES + lane;
                double left =
                        Math.max(LEAST_UNEXPLAINED, 1 - signalShare * scan.correlation(row) * scan.correlation(row));
                rows[count++] = row;
                nearest = nearest < 0 || keys[lane] < keys[nearest % LANES] ? row : nearest;
                product *= left;
                leftByNearest = Math.min(leftByNearest, left);
            }
        }
        information = -Math.log(product);
        trendVariance = nearest < 0 ? 0 : trend.varianceFrom(nearest, scan);
    }

    private void offer(RadialSum.Scan scan, int from, int to) {
        for (int row = from; row < to; row++) {
            int key = (Float.floatToRawIntBits((float) scan.squaredDistance(row)) & ~PLACE_MASK) | (row >>> 4);
            keys[row & (LANES - 1)] = Math.min(keys[row & (LANES - 1)], key);
        }
    }
}
