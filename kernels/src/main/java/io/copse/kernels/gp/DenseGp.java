package io.copse.kernels.gp;

import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.covariance.KernelPoints;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** The exact posterior by Cholesky factorisation (Rasmussen and Williams, algorithm 2.1 and section 5.4). Several outputs share the one factor. A posterior then has the means of each in turn, and the loss is that of an average output. */
public final class DenseGp implements ConditionedGp {
    private final Kernel kernel;
    private final Rows rows;
    private final KernelPoints sites;
    private final Cholesky factor;
    /** By output and row. */
    private final double[][] whitenedLabels;

    private DenseGp(Kernel kernel, Rows rows, KernelPoints sites, Cholesky factor) {
        this.kernel = kernel;
        this.rows = rows;
        this.sites = sites;
        this.factor = factor;
        whitenedLabels = IntStream.range(0, rows.outputs())
                .mapToObj(output -> factor.whiten(rows.output(output).labels()))
                .toArray(double[][]::new);
    }

    public static DenseGp of(Kernel kernel, Rows rows) {
        KernelPoints sites = kernel.at(rows.points());
        return new DenseGp(kernel, rows, sites, Cholesky.of(noisyCovariance(kernel, rows, sites)));
    }

    /** Empty if the kernel is so extreme that no jitter mends its matrix. */
    public static Optional<DenseGp> attempt(Kernel kernel, Rows rows) {
        KernelPoints sites = kernel.at(rows.points());
        return Cholesky.attempt(noisyCovariance(kernel, rows, sites))
                .map(factor -> new DenseGp(kernel, rows, sites, factor));
    }

    @Override
    public Posterior predict(Points queries) {
        return Batches.predict(queries, whitenedLabels.length, batch -> {
            KernelPoints asked = kernel.at(batch);
            Matrix whitened = factor.whitenRows(asked.covariance(sites));
            double[] prior = asked.variances();
            double[] variance = whitened.rowSquares();
            Arrays.setAll(variance, query -> Math.max(0, prior[query] - variance[query]));
            return new Posterior(
                    Arrays.stream(whitenedLabels)
                            .map(whitened::times)
                            .flatMapToDouble(Arrays::stream)
                            .toArray(),
                    variance,
                    prior);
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
        int[] places = Indices.inEach(whitenedLabels.length, rows.count(), leftOut);
        return new Posterior(
                Vectors.of(
                        places.length,
                        at -> rows.labels()[places[at]] - alphas[places[at]] * (1 / precisions[at % leftOut.length])),
                Vectors.of(
                        leftOut.length,
                        at -> Math.max(0, 1 / precisions[at] - kernel.noiseVariance() / rows.weights()[leftOut[at]])),
                Indices.select(sites.variances(), leftOut));
    }

    @Override
    public double noiseVariance() {
        return kernel.noiseVariance();
    }

    @Override
    public double misfit() {
        return Arrays.stream(whitenedLabels)
                        .mapToDouble(own -> Vectors.dot(own, own))
                        .sum()
                / whitenedLabels.length;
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

    /** The inverse covariance times the labels, laid out as those are. */
    public double[] alphas() {
        return IntStream.range(0, whitenedLabels.length)
                .mapToObj(this::alphas)
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    public double[] alphas(int output) {
        return factor.backSubstitute(whitenedLabels[output]);
    }

    /** The gradient of the {@link #loss} by {@link Kernel#parameters} and, last, by the noise variance. */
    public double[] gradient() {
        Triangle byCovariance = factor.inverse();
        double[] entries = byCovariance.values();
        for (int output = 0; output < whitenedLabels.length; output++) {
            double[] alphas = alphas(output);
            for (int j = 0; j < alphas.length; j++) {
                int start = Triangle.start(j);
                double share = alphas[j] / whitenedLabels.length;
                for (int i = 0; i <= j; i++) {
                    entries[start + i] -= alphas[i] * share;
                }
            }
        }
        for (int at = 0; at < entries.length; at++) {
            entries[at] /= 2;
        }
        double byNoise = 0;
        for (int row = 0; row < rows.count(); row++) {
            byNoise += byCovariance.get(row, row) / rows.weights()[row];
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
