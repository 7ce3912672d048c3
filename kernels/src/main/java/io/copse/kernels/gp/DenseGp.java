package io.copse.kernels.gp;

import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.covariance.KernelPoints;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.util.Arrays;
import java.util.Optional;

/** The exact posterior by Cholesky factorisation (Rasmussen and Williams, algorithm 2.1 and section 5.4). */
public final class DenseGp implements ConditionedGp {
    private final Kernel kernel;
    private final Rows rows;
    private final KernelPoints sites;
    private final Cholesky factor;
    private final double[] whitenedLabels;

    private DenseGp(Kernel kernel, Rows rows, KernelPoints sites, Cholesky factor) {
        this.kernel = kernel;
        this.rows = rows;
        this.sites = sites;
        this.factor = factor;
        whitenedLabels = factor.whiten(rows.labels());
    }

    public static DenseGp of(Kernel kernel, Rows rows) {
        KernelPoints sites = kernel.at(rows.points());
        return new DenseGp(kernel, rows, sites, Cholesky.of(noisyCovariance(kernel, rows, sites)));
    }

    /** Empty if the kernel is so extreme that no jitter mends its matrix. */
    static Optional<DenseGp> attempt(Kernel kernel, Rows rows) {
        KernelPoints sites = kernel.at(rows.points());
        return Cholesky.attempt(noisyCovariance(kernel, rows, sites))
                .map(factor -> new DenseGp(kernel, rows, sites, factor));
    }

    @Override
    public Posterior predict(Points queries) {
        return Batches.predict(queries, batch -> {
            KernelPoints asked = kernel.at(batch);
            Matrix whitened = factor.whitenRows(asked.covariance(sites));
            double[] prior = asked.variances();
            double[] variance = whitened.rowSquares();
            Arrays.setAll(variance, query -> Math.max(0, prior[query] - variance[query]));
            return new Posterior(whitened.times(whitenedLabels), variance, prior);
        });
    }

    @Override
    public Matrix covariance(Points queries) {
        KernelPoints asked = kernel.at(queries);
        Matrix whitened = factor.whitenRows(asked.covariance(sites));
        Matrix covariance = asked.covariance().toSymmetric();
        covariance.addProduct(-1, whitened, false, whitened, true);
        return covariance;
    }

    @Override
    public Posterior leaveOneOut(int[] leftOut) {
        double[] precisions = factor.inverseDiagonal(leftOut);
        double[] alphas = alphas();
        double[] prior = sites.variances();
        Posterior posterior = Posterior.zeros(leftOut.length);
        for (int i = 0; i < leftOut.length; i++) {
            int row = leftOut[i];
            double variance = 1 / precisions[i];
            posterior.mean()[i] = rows.labels()[row] - alphas[row] * variance;
            posterior.variance()[i] = Math.max(0, variance - kernel.noiseVariance() / rows.weights()[row]);
            posterior.priorVariance()[i] = prior[row];
        }
        return posterior;
    }

    @Override
    public double noiseVariance() {
        return kernel.noiseVariance();
    }

    @Override
    public double misfit() {
        return Vectors.dot(whitenedLabels, whitenedLabels);
    }

    @Override
    public double loss() {
        return (misfit() + factor.logDeterminant() + rows.count() * Math.log(2 * Math.PI)) / 2;
    }

    @Override
    public double jitter() {
        return factor.jitter();
    }

    /** Of the rows' covariance, noise included. */
    public Cholesky factor() {
        return factor;
    }

    /** The inverse covariance times the labels. */
    public double[] alphas() {
        return factor.backSubstitute(whitenedLabels);
    }

    /** The gradient of the {@link #loss} by {@link Kernel#parameters} and, last, by the noise variance. */
    double[] gradient() {
        double[] alphas = alphas();
        Triangle byCovariance = factor.inverse();
        double[] entries = byCovariance.values();
        double byNoise = 0;
        for (int j = 0; j < alphas.length; j++) {
            int start = Triangle.start(j);
            for (int i = 0; i <= j; i++) {
                entries[start + i] = (entries[start + i] - alphas[i] * alphas[j]) / 2;
            }
            byNoise += entries[start + j] / rows.weights()[j];
        }
        double[] byParameter = sites.gradientOfSum(byCovariance);
        double[] gradient = Arrays.copyOf(byParameter, byParameter.length + 1);
        gradient[byParameter.length] = byNoise;
        return gradient;
    }

    private static Triangle noisyCovariance(Kernel kernel, Rows rows, KernelPoints sites) {
        Triangle covariance = sites.covariance();
        for (int row = 0; row < rows.count(); row++) {
            covariance.addToDiagonal(row, kernel.noiseVariance() / rows.weights()[row]);
        }
        return covariance;
    }
}
