package io.copse.kernels.specialist.deep;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.likelihood.LatentGaussians;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What any solver believes at the rows. Between two of them, the signal is bridged with its parents at their means.
 *
 * @param moments each row's {@link RowMoments}, packed
 */
public record DeepPosterior(double[] times, double[] moments, double noise, boolean rough) {
    static DeepPosterior of(Rows rows, DeepPrior prior, RowMoments[] moments) {
        return new DeepPosterior(
                rows.points().column(Sampling.TIME),
                Arrays.stream(moments).flatMapToDouble(RowMoments::numbers).toArray(),
                prior.noise(),
                prior.rough());
    }

    public static DeepPosterior read(BinaryReader in) {
        double[] times = in.readDoubles();
        in.require(times.length > 0, "a series without rows");
        return new DeepPosterior(
                times, in.readDoubles(times.length * RowMoments.NUMBERS), in.readDouble(), in.readBoolean());
    }

    public void write(BinaryWriter out) {
        out.writeDoubles(times);
        out.writeDoubles(moments);
        out.writeDouble(noise);
        out.writeBoolean(rough);
    }

    /** With all variances multiplied. */
    DeepPosterior widened(double factor) {
        return new DeepPosterior(
                times,
                IntStream.range(0, times.length)
                        .mapToObj(row -> RowMoments.at(moments, row).widened(factor))
                        .flatMapToDouble(RowMoments::numbers)
                        .toArray(),
                factor * noise,
                rough);
    }

    /** A time that is NaN counts as infinitely late. */
    public LatentGaussians signal(double[] queries) {
        LatentGaussians beliefs = LatentGaussians.zeros(queries.length);
        for (int query = 0; query < queries.length; query++) {
            int next = nextRow(queries[query]);
            double[] belief = next == 0 || next == times.length
                    ? outside(queries[query], next == 0)
                    : between(queries[query], next);
            beliefs.mean()[query] = belief[0];
            beliefs.variance()[query] = Math.max(0, belief[1]);
            beliefs.noise()[query] = noise;
        }
        return beliefs;
    }

    /** The moments of the length scale, or else of the magnitude. Beyond the rows they are those at the nearest. */
    public LatentGaussians parent(double[] queries, boolean length) {
        LatentGaussians beliefs = LatentGaussians.zeros(queries.length);
        for (int query = 0; query < queries.length; query++) {
            TwoByTwo parents = RowMoments.at(moments, Math.min(times.length - 1, nextRow(queries[query])))
                    .parents();
            double variance = length ? parents.b() : parents.d();
            beliefs.mean()[query] = Math.exp((length ? parents.a() : parents.c()) + variance / 2);
            beliefs.variance()[query] = Math.pow(beliefs.mean()[query], 2) * Math.expm1(variance);
        }
        return beliefs;
    }

    /** The first that is later. */
    private int nextRow(double time) {
        int found = Arrays.binarySearch(times, time + 0.0);
        int next = found >= 0 ? found : -found - 1;
        while (next < times.length && times[next] == time) {
            next++;
        }
        return next;
    }

    private double[] outside(double time, boolean before) {
        int row = before ? 0 : times.length - 1;
        RowMoments end = RowMoments.at(moments, row);
        FrozenStep step = step(Double.isNaN(time) ? Double.POSITIVE_INFINITY : Math.abs(time - times[row]), end);
        // Backwards in time, the slope changes its sign.
        TwoByTwo onward = step.transition().times(new TwoByTwo(1, 0, 0, before ? -1 : 1));
        return new double[] {
            onward.times(end.mean()).a(),
            onward.around(end.covariance()).a() + step.noise().a()
        };
    }

    private double[] between(double time, int next) {
        RowMoments left = RowMoments.at(moments, next - 1);
        RowMoments right = RowMoments.at(moments, next);
        FrozenStep first = step(time - times[next - 1], right);
        FrozenStep second = step(times[next] - time, right);
        TwoByTwo carried = second.transition().times(first.noise());
        TwoByTwo byRight = carried.transposed()
                .times(second.transition()
                        .around(first.noise())
                        .plus(1, second.noise())
                        .inverse());
        TwoByTwo byLeft =
                first.transition().plus(-1, byRight.times(second.transition()).times(first.transition()));
        return new double[] {
            byLeft.times(left.mean()).a() + byRight.times(right.mean()).a(),
            first.noise().a()
                    - byRight.times(carried).a()
                    + byLeft.around(left.covariance()).a()
                    + byRight.around(right.covariance()).a()
                    + 2 * byLeft.times(left.cross()).times(byRight.transposed()).a()
        };
    }

    private FrozenStep step(double gap, RowMoments at) {
        return FrozenStep.of(gap, at.parents().a(), at.parents().c(), rough);
    }
}
