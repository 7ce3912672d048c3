package io.copse.kernels.specialist.deep;

import io.copse.kernels.data.Rows;
import io.copse.kernels.likelihood.Normal;

/** The exact smoother of a signal whose parents are given at every row, with the likelihood's derivatives by them. */
final class PathSmoother {
    final RowMoments[] moments;
    final double[] byLogLength;
    final double[] byLogMagnitude;
    double byNoise;
    double logLikelihood;

    /**
     * The filter after a row.
     *
     * @param predicted the covariance before it
     * @param variance that of its innovation
     */
    record Filtered(TwoByTwo mean, TwoByTwo covariance, TwoByTwo predicted, double innovation, double variance) {
        static final Filtered START = new Filtered(TwoByTwo.ZERO, TwoByTwo.ZERO, TwoByTwo.ZERO, 0, 1);

        Filtered next(FrozenStep step, double label, double noise) {
            TwoByTwo ahead = step.transition().times(mean);
            TwoByTwo spread = step.transition().around(covariance).plus(1, step.noise());
            double total = spread.a() + noise;
            double kept = noise / total;
            return new Filtered(
                    ahead.plus((label - ahead.a()) / total, TwoByTwo.vector(spread.a(), spread.c())),
                    new TwoByTwo(
                            kept * spread.a(),
                            kept * spread.b(),
                            kept * spread.b(),
                            spread.d() - spread.b() * spread.b() / total),
                    spread,
                    label - ahead.a(),
                    total);
        }

        double logDensity() {
            return Normal.logDensity(innovation, variance);
        }
    }

    /** The backward pass is the disturbance smoother of Durbin and Koopman (2012), which inverts no matrix. */
    PathSmoother(Rows rows, DeepPrior prior, double[] logLengths, double[] logMagnitudes) {
        int count = rows.count();
        double noise = prior.noise();
        FrozenStep[] steps = new FrozenStep[count];
        Filtered[] filtered = new Filtered[count];
        for (int row = 0; row < count; row++) {
            steps[row] = FrozenStep.of(DeepPrior.gap(rows, row), logLengths[row], logMagnitudes[row], prior.rough());
            filtered[row] = (row == 0 ? Filtered.START : filtered[row - 1])
                    .next(steps[row], rows.labels()[row], noise / rows.weights()[row]);
            logLikelihood += filtered[row].logDensity();
        }
        moments = new RowMoments[count];
        byLogLength = new double[count];
        byLogMagnitude = new double[count];
        TwoByTwo derivative = TwoByTwo.ZERO;
        TwoByTwo curvature = TwoByTwo.ZERO;
        TwoByTwo cross = TwoByTwo.ZERO;
        for (int row = count - 1; row >= 0; row--) {
            Filtered here = filtered[row];
            moments[row] = new RowMoments(
                    here.mean.plus(1, here.covariance.times(derivative)),
                    here.covariance.plus(-1, here.covariance.around(curvature)),
                    cross,
                    TwoByTwo.vector(logLengths[row], logMagnitudes[row]));
            TwoByTwo gain = TwoByTwo.vector(here.predicted.a() / here.variance, here.predicted.c() / here.variance);
            double error = here.innovation / here.variance - gain.dot(derivative);
            byNoise +=
                    (error * error - 1 / here.variance - gain.dot(curvature.times(gain))) / (2 * rows.weights()[row]);
            derivative = derivative.plus(error, TwoByTwo.vector(1, 0));
            curvature = TwoByTwo.IDENTITY
                    .plus(-1, gain)
                    .transposed()
                    .around(curvature)
                    .plus(1 / here.variance, TwoByTwo.vector(1, 0));

            FrozenStep step = steps[row];
            Filtered before = row == 0 ? Filtered.START : filtered[row - 1];
            TwoByTwo carried = before.covariance.times(step.transition().transposed());
            TwoByTwo twiceByNoise = derivative.times(derivative.transposed()).plus(-1, curvature);
            TwoByTwo byTransition =
                    derivative.times(before.mean.transposed()).plus(1, twiceByNoise.times(carried.transposed()));
            byLogLength[row] =
                    byTransition.dot(step.transitionByLogLength()) + twiceByNoise.dot(step.noiseByLogLength()) / 2;
            byLogMagnitude[row] = twiceByNoise.dot(step.noise());
            cross = carried.times(TwoByTwo.IDENTITY.plus(-1, curvature.times(here.predicted)));
            derivative = step.transition().transposed().times(derivative);
            curvature = step.transition().transposed().around(curvature);
        }
    }
}
