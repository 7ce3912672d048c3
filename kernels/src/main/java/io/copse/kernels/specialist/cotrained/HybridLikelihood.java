package io.copse.kernels.specialist.cotrained;

import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.covariance.KernelPoints;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.DenseGp;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.optimize.Lbfgs;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The "hybrid" rule of Thomas (2017), equation 4.10: the precision of the own rows and the answers is that under the own kernel, plus
 * the other party's precision of the answers. The added precision touches observed rows only, so it shapes the kernel that is
 * learned, and then cancels from a prediction, for which the answers are rows like any other.
 *
 * @param advice its covariance is that of the answers' errors plus the other party's prior of them
 */
record HybridLikelihood(Rows own, Advice advice) {
    /** In nats a row. */
    private static final double TOLERANCE = 5e-4;

    /** With a normal prior of the given width about the centre's log parameters. */
    Kernel maximise(Kernel start, Kernel centre, double priorWidth, double leastNoise, int evaluations) {
        double[] origin = pointOf(centre);
        int noise = origin.length - 1;
        Function<double[], Kernel> kernelAt = point -> start.with(point, leastNoise + Math.exp(point[noise]));
        return kernelAt.apply(Lbfgs.minimize(
                        (point, gradient) -> {
                            double loss = loss(kernelAt.apply(point), gradient);
                            gradient[noise] *= Math.exp(point[noise]);
                            for (int at = 0; at < point.length; at++) {
                                double score = (point[at] - origin[at]) / priorWidth;
                                loss += score * score / 2;
                                gradient[at] += score / priorWidth;
                            }
                            return loss;
                        },
                        pointOf(start),
                        evaluations,
                        TOLERANCE * (own.count() + advice.count()))
                .point());
    }

    /**
     * The negative log likelihood up to a constant, or NaN for too extreme a kernel. By the determinant lemma, it is the plain GP's
     * less half the log determinant of the two parties' summed covariances of the answers.
     *
     * @param gradient is set to that by the kernel's parameters and, last, by the noise variance
     */
    double loss(Kernel kernel, double[] gradient) {
        KernelPoints asked = kernel.at(advice.points());
        Matrix summed = asked.covariance().toSymmetric();
        summed.addBlock(0, 0, advice.covariance());
        IntStream.range(0, advice.count()).forEach(row -> summed.add(row, row, kernel.noiseVariance()));
        Optional<Cholesky> factor = Cholesky.attempt(Triangle.of(summed));
        Optional<DenseGp> plain =
                DenseGp.attempt(kernel, Rows.concat(List.of(own, Rows.unweighted(advice.points(), advice.values()))));
        if (factor.isEmpty() || plain.isEmpty()) {
            return Double.NaN;
        }
        double[] byDeterminant = Arrays.copyOf(asked.gradientOfSum(factor.get().inverse()), gradient.length);
        byDeterminant[gradient.length - 1] = Arrays.stream(factor.get().inverseDiagonal(Indices.range(advice.count())))
                .sum();
        System.arraycopy(Vectors.plus(plain.get().gradient(), -0.5, byDeterminant), 0, gradient, 0, gradient.length);
        return plain.get().loss() - factor.get().logDeterminant() / 2;
    }

    private static double[] pointOf(Kernel kernel) {
        return DoubleStream.concat(
                        Arrays.stream(kernel.parameters()), DoubleStream.of(Math.log(kernel.noiseVariance())))
                .toArray();
    }
}
