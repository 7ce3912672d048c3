package io.copse.kernels.matern;

import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.covariance.KernelPoints;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.gp.Batches;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import java.util.Arrays;

/**
 * One expert of the correlated model: the joint posterior at the inducing inputs of C blocks, carried to queries by the
 * kernel. It is held in whitened form, in which the prior of the inducing values is the identity.
 */
public final class Region {
    private final Kernel kernel;
    private final int[] blocks;
    private final KernelPoints inducing;
    private final Cholesky prior;
    private final double[] whitenedMean;

    /** The whitened posterior covariance minus the identity. */
    private final Matrix change;

    Region(Kernel kernel, int[] blocks, KernelPoints inducing, Cholesky prior, double[] mean, Matrix covariance) {
        this.kernel = kernel;
        this.blocks = blocks;
        this.inducing = inducing;
        this.prior = prior;
        whitenedMean = prior.whiten(mean);
        change = prior.whitenRows(prior.whitenRows(covariance).transposed());
        for (int i = 0; i < change.rows(); i++) {
            change.add(i, i, -1);
        }
    }

    public boolean holds(int block) {
        return Arrays.stream(blocks).anyMatch(member -> member == block);
    }

    public Posterior predict(Points queries) {
        return Batches.predict(queries, batch -> {
            KernelPoints asked = kernel.at(batch);
            Matrix whitened = prior.whitenRows(asked.covariance(inducing));
            double[] priorVariance = asked.variances();
            double[] variance = whitened.times(change).rowDots(whitened);
            Arrays.setAll(variance, query -> Math.max(0, priorVariance[query] + variance[query]));
            return new Posterior(whitened.times(whitenedMean), variance, priorVariance);
        });
    }

    /** The latent posterior covariance among the queries. */
    public Matrix covariance(Points queries) {
        KernelPoints asked = kernel.at(queries);
        Matrix whitened = prior.whitenRows(asked.covariance(inducing));
        Matrix covariance = asked.covariance().toSymmetric();
        covariance.addProduct(1, whitened.times(change), false, whitened, true);
        return covariance;
    }
}
