package io.copse.kernels.specialist.replicates;

import io.copse.kernels.data.ExactSums;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * All that Gaussian trials say of the kernel. A rotation among the trials leaves their mean, with the shared curve in it,
 * and independent contrasts without it. So the likelihood costs the same for any number of them.
 *
 * @param scatter the sum of the outer products of the trials' departures from their mean
 */
public record TrialScatter(double trials, double[] mean, Matrix scatter) {
    /** The number of these trials, their sum and their outer products, for adding to those of others. */
    public static ExactSums sums(List<double[]> trials, int points) {
        Matrix curves =
                new Matrix(trials.stream().flatMapToDouble(Arrays::stream).toArray(), points, trials.size());
        ExactSums sums = new ExactSums(1 + points + Triangle.start(points));
        sums.add(0, trials.size());
        trials.forEach(trial -> sums.addAll(1, trial));
        sums.addAll(1 + points, Triangle.of(curves.timesTranspose(curves)).values());
        return sums;
    }

    public static TrialScatter of(ExactSums all, int points) {
        double[] sums = all.values();
        double[] mean = Vectors.of(points, at -> sums[1 + at] / sums[0]);
        Matrix scatter = new Triangle(Arrays.copyOfRange(sums, 1 + points, sums.length), points).toSymmetric();
        scatter.addProduct(-sums[0], Matrix.ofColumn(mean), false, Matrix.ofRow(mean), false);
        return new TrialScatter(sums[0], mean, scatter);
    }

    public TrialKernel learn(double[] grid) {
        return TrialKernel.learn(grid, this::logLikelihood, 1e-3);
    }

    public PooledTrials pool(TrialKernel kernel) {
        Matrix noise = kernel.covariance(TrialKernel.OWN, kernel.grid());
        IntStream.range(0, mean.length).forEach(at -> noise.add(at, at, kernel.noise()));
        return new PooledTrials(
                kernel, mean, Triangle.of(noise.scale(1 / trials)).values());
    }

    /** Adds the gradient. */
    public double logLikelihood(TrialKernel kernel, double[] gradient) {
        Cholesky own = kernel.factorOwn(Vectors.filled(mean.length, kernel.noise()));
        Cholesky ofMean = pool(kernel).factor();
        double[] weights = ofMean.solve(mean);
        Matrix byShared = ofMean.inverse().toSymmetric().scale(-0.5);
        byShared.addProduct(0.5, Matrix.ofColumn(weights), false, Matrix.ofRow(weights), false);
        Matrix inverse = own.inverse().toSymmetric();
        Matrix byOwn = inverse.times(scatter).times(inverse).scale(0.5);
        Vectors.addScaled(byOwn.values(), -(trials - 1) / 2, inverse.values());
        Vectors.addScaled(byOwn.values(), 1 / trials, byShared.values());
        kernel.addGradient(TrialKernel.SHARED, byShared, gradient);
        kernel.addGradient(TrialKernel.OWN, byOwn, gradient);
        gradient[TrialKernel.NOISE] += kernel.variance(TrialKernel.NOISE)
                * IntStream.range(0, mean.length)
                        .mapToDouble(at -> byOwn.get(at, at))
                        .sum();
        return -(Vectors.dot(mean, weights)
                        + Vectors.dot(inverse.values(), scatter.values())
                        + ofMean.logDeterminant()
                        + (trials - 1) * own.logDeterminant()
                        + mean.length * (Math.log(trials) + trials * Math.log(2 * Math.PI)))
                / 2;
    }
}
