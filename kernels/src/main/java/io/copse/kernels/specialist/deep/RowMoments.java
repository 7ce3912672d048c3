package io.copse.kernels.specialist.deep;

import java.util.List;
import java.util.stream.DoubleStream;

/**
 * What is believed at one row.
 *
 * @param mean of the signal and its slope
 * @param cross their covariance with those at the next row
 * @param parents the logarithms of the length and the magnitude on the way to this row, each with its variance beside it
 */
record RowMoments(TwoByTwo mean, TwoByTwo covariance, TwoByTwo cross, TwoByTwo parents) {
    static final int NUMBERS = 13;

    static RowMoments at(double[] packed, int row) {
        int at = row * NUMBERS;
        return new RowMoments(
                TwoByTwo.vector(packed[at], packed[at + 1]),
                new TwoByTwo(packed[at + 2], packed[at + 3], packed[at + 3], packed[at + 4]),
                new TwoByTwo(packed[at + 5], packed[at + 6], packed[at + 7], packed[at + 8]),
                new TwoByTwo(packed[at + 9], packed[at + 10], packed[at + 11], packed[at + 12]));
    }

    /** With the magnitude and the noise both raised, which leaves every mean as it is. */
    RowMoments widened(double factor) {
        return new RowMoments(
                mean,
                TwoByTwo.ZERO.plus(factor, covariance),
                TwoByTwo.ZERO.plus(factor, cross),
                parents.plus(Math.log(factor) / 2, TwoByTwo.vector(0, 1)));
    }

    DoubleStream numbers() {
        return DoubleStream.of(
                mean.a(),
                mean.c(),
                covariance.a(),
                covariance.b(),
                covariance.d(),
                cross.a(),
                cross.b(),
                cross.c(),
                cross.d(),
                parents.a(),
                parents.b(),
                parents.c(),
                parents.d());
    }

    /** The moments of an even mixture of beliefs about the same rows. */
    static RowMoments[] mix(List<RowMoments[]> paths) {
        int count = paths.get(0).length;
        double share = 1.0 / paths.size();
        RowMoments[] mixed = new RowMoments[count];
        for (int row = count - 1; row >= 0; row--) {
            TwoByTwo mean = TwoByTwo.ZERO;
            TwoByTwo parents = TwoByTwo.ZERO;
            for (RowMoments[] path : paths) {
                mean = mean.plus(share, path[row].mean);
                parents = parents.plus(share, path[row].parents);
            }
            TwoByTwo covariance = TwoByTwo.ZERO;
            TwoByTwo cross = TwoByTwo.ZERO;
            for (RowMoments[] path : paths) {
                TwoByTwo away = path[row].mean.plus(-1, mean);
                TwoByTwo nextAway = row + 1 < count ? path[row + 1].mean.plus(-1, mixed[row + 1].mean) : TwoByTwo.ZERO;
                TwoByTwo apart = path[row].parents.plus(-1, parents);
                covariance = covariance.plus(share, path[row].covariance).plus(share, away.times(away.transposed()));
                cross = cross.plus(share, path[row].cross).plus(share, away.times(nextAway.transposed()));
                parents = parents.plus(share, new TwoByTwo(0, apart.a() * apart.a(), 0, apart.c() * apart.c()));
            }
            mixed[row] = new RowMoments(mean, covariance, cross, parents);
        }
        return mixed;
    }
}
