package io.copse.kernels.lattice;

import io.copse.kernels.data.Rows;
import io.copse.kernels.expert.Pilot;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.linalg.Vectors;
import io.copse.kernels.optimize.Lbfgs;
import io.copse.kernels.optimize.Minimum;
import io.copse.kernels.optimize.Objective;
import io.copse.kernels.temporal.Matern;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * Learns a {@link GridKernel} from the summed exact likelihoods of small patches. The paper's low-rank estimate of the
 * whole grid's log determinant has no gradient and is biased for rough fields.
 */
public final class GridLearner {
    private static final int EVALUATIONS = 30;
    private static final double TOLERANCE_PER_ROW = 1e-4;

    /** As a share of the variance. Less noise than this would stall conjugate gradients. */
    private static final double LEAST_NOISE = 1e-6;

    /** Of a weak prior on each logarithm, which only matters where the rows say nothing. */
    private static final double PRIOR_VARIANCE = 16;

    private GridLearner() {}

    /**
     * The best kernel of any of the orders.
     *
     * @param lengths where the search starts, for each axis
     */
    public static GridKernel learn(List<Rows> patches, int[] orders, double[] lengths, int threads) {
        double[] start = {0, Math.log(lengths[0]), Math.log(lengths[1]), Math.log(0.1)};
        double tolerance =
                TOLERANCE_PER_ROW * patches.stream().mapToInt(Rows::count).sum();
        List<Minimum> minima = Pilot.inParallel(
                threads,
                orders.length,
                index -> Lbfgs.minimize(objective(patches, orders[index], start), start, EVALUATIONS, tolerance));
        Minimum best = Collections.min(minima, Comparator.comparingDouble(Minimum::value));
        return kernel(orders[minima.indexOf(best)], best.point());
    }

    /** Of the logarithms of the variance, the two lengths and the noise's share of the variance. */
    static Objective objective(List<Rows> patches, int order, double[] priorMean) {
        return (parameters, gradient) -> {
            double loss = 0;
            for (Rows patch : patches) {
                loss += addPatch(kernel(order, parameters), patch, gradient);
            }
            for (int i = 0; i < parameters.length; i++) {
                double shift = parameters[i] - priorMean[i];
                loss += shift * shift / (2 * PRIOR_VARIANCE);
                gradient[i] += shift / PRIOR_VARIANCE;
            }
            return loss;
        };
    }

    private static GridKernel kernel(int order, double[] logs) {
        double variance = Math.exp(logs[0]);
        double noise = variance * (LEAST_NOISE + Math.exp(logs[3]));
        return new GridKernel(order, variance, Math.exp(logs[1]), Math.exp(logs[2]), noise);
    }

    /** Returns the negative log likelihood, less its constant, and adds its gradient. */
    private static double addPatch(GridKernel kernel, Rows patch, double[] gradient) {
        Pairs first = Pairs.of(kernel.along(0), patch.points().column(0));
        Pairs second = Pairs.of(kernel.along(1), patch.points().column(1));
        Triangle covariance = Triangle.zeros(patch.count());
        Arrays.setAll(covariance.values(), at -> kernel.variance() * first.values[at] * second.values[at]);
        for (int row = 0; row < patch.count(); row++) {
            covariance.addToDiagonal(row, kernel.noiseVariance() / patch.weights()[row]);
        }
        Cholesky factor = Cholesky.of(covariance);
        double[] solved = factor.solve(patch.labels());
        double[] inverse = factor.inverse().values();
        double learnedNoise = kernel.noiseVariance() - LEAST_NOISE * kernel.variance();
        for (int j = 0, at = 0; j < solved.length; j++, at++) {
            for (int i = 0; i < j; i++, at++) {
                double byCorrelation = kernel.variance() * (inverse[at] - solved[i] * solved[j]);
                gradient[1] += byCorrelation * first.slopes[at] * second.values[at];
                gradient[2] += byCorrelation * first.values[at] * second.slopes[at];
            }
            gradient[3] += (inverse[at] - solved[j] * solved[j]) * learnedNoise / patch.weights()[j] / 2;
        }
        double misfit = Vectors.dot(solved, patch.labels());
        gradient[0] += (solved.length - misfit) / 2;
        return (misfit + factor.logDeterminant()) / 2;
    }

    /** Correlations along one axis and their derivatives by the log length, packed like a {@link Triangle}. */
    private record Pairs(double[] values, double[] slopes) {
        /** A patch has few distinct lines, so the kernel is evaluated only among those. */
        static Pairs of(Matern matern, double[] coordinates) {
            double[] lines = Arrays.stream(coordinates).sorted().distinct().toArray();
            int[] lineOf = Arrays.stream(coordinates)
                    .mapToInt(coordinate -> Arrays.binarySearch(lines, coordinate))
                    .toArray();
            return new Pairs(
                    spread(lines, lineOf, matern::correlation), spread(lines, lineOf, matern::correlationByLength));
        }

        private static double[] spread(double[] lines, int[] lineOf, DoubleUnaryOperator ofDistance) {
            double[][] table = Arrays.stream(lines)
                    .mapToObj(line -> Arrays.stream(lines)
                            .map(other -> ofDistance.applyAsDouble(Math.abs(line - other)))
                            .toArray())
                    .toArray(double[][]::new);
            double[] packed = new double[Triangle.start(lineOf.length)];
            for (int j = 0, at = 0; j < lineOf.length; j++) {
                for (int i = 0; i <= j; i++) {
                    packed[at++] = table[lineOf[j]][lineOf[i]];
                }
            }
            return packed;
        }
    }
}
