package io.copse.partitioning.specialist.hierarchical;

import io.copse.kernels.covariance.Factor;
import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.optimize.Lbfgs;
import io.copse.kernels.specialist.hierarchical.BaseKernel;
import java.util.Arrays;
import java.util.function.Function;

/**
 * Moves a kernel from where the pilot left it to the maximum of the likelihood of all rows.
 *
 * @param leastNoise the noise variance stays above this
 * @param sharesLengths whether each factor's length scales move together
 */
record LikelihoodSearch(BaseKernel start, double leastNoise, boolean sharesLengths) {
    /** A normal prior about the start on each log parameter, which matters only where the rows say nothing. */
    private static final double PRIOR_WIDTH = 3;

    /** In nats a row. */
    private static final double TOLERANCE = 2e-5;

    /** Whether a factor's length scales are distances along its axes. */
    static boolean isSpatial(Factor factor) {
        return factor.frequencies().length == 0;
    }

    BaseKernel maximise(Function<BaseKernel, Passes.LossGradient> likelihood, long rows, int evaluations) {
        double[] parameters = start.kernel().parameters();
        int noise = parameters.length;
        double[] origin = Arrays.copyOf(parameters, noise + 1);
        origin[noise] = Math.log(Math.max(leastNoise / 10, start.kernel().noiseVariance() - leastNoise));
        return kernelAt(Lbfgs.minimize(
                        (point, gradient) -> {
                            Passes.LossGradient slope = likelihood.apply(kernelAt(point));
                            double loss = slope.loss();
                            for (int i = 0; i < point.length; i++) {
                                double score = (point[i] - origin[i]) / PRIOR_WIDTH;
                                loss += score * score / 2;
                                gradient[i] = slope.gradient()[i] * (i == noise ? Math.exp(point[i]) : 1)
                                        + score / PRIOR_WIDTH;
                            }
                            if (sharesLengths) {
                                averageOverLengths(gradient);
                            }
                            return loss;
                        },
                        origin,
                        evaluations,
                        TOLERANCE * rows)
                .point());
    }

    private BaseKernel kernelAt(double[] point) {
        return start.with(start.kernel().with(point, leastNoise + Math.exp(point[point.length - 1])));
    }

    /** A search that follows only such gradients keeps the ratios of a factor's length scales as they began. */
    private void averageOverLengths(double[] gradient) {
        int at = 0;
        for (Kernel.ScaledProduct product : start.kernel().products()) {
            at++;
            for (Factor factor : product.factors()) {
                int end = at + factor.parameterCount();
                if (isSpatial(factor)) {
                    Arrays.fill(
                            gradient,
                            at,
                            end,
                            Arrays.stream(gradient, at, end).average().orElseThrow());
                }
                at = end;
            }
        }
    }
}
