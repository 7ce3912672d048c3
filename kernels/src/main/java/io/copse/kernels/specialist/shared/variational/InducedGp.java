package io.copse.kernels.specialist.shared.variational;

import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.RowSource;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.Batches;
import io.copse.kernels.linalg.Matrix;
import java.io.Serializable;
import java.util.Map;
import java.util.function.Function;

/**
 * A GP summarised by a Gaussian belief about its values at inducing points (Titsias, 2009). It is only parameters, so it
 * can be sent to a task. The functions that it gives hold the factorisations, and many threads may use them.
 */
public interface InducedGp extends Serializable {
    RbfScales scales();

    /** The number of {@link #features}. */
    int featureCount();

    /** A row for each point. The mean is linear in these, and the bound puts a standard normal prior on its weights. */
    Function<Points, Matrix> features();

    /** The same kernel and variances, with the mean that has these weights on the features. */
    InducedGp withWeights(double[] weights);

    /** The variational belief about the latent function. */
    Function<Points, Posterior> posterior();

    /** The divergence of the belief about the inducing values from their prior. */
    double divergence();

    /** Its sizes, by topic, for the summary. */
    Map<String, String> choices();

    void write(BinaryWriter out);

    /** The lower bound on the log likelihood of some rows (Hensman, Fusi and Lawrence, 2013). */
    default double bound(RowSource source) {
        double bound = -divergence();
        for (double part : source.map(this::expectedLogLikelihood)) {
            bound += part;
        }
        return bound;
    }

    /** The weighted sum of the mean's squared errors. */
    default double squaredError(Rows rows) {
        double[] mean = Batches.predict(rows.points(), posterior()).mean();
        double sum = 0;
        for (int row = 0; row < mean.length; row++) {
            sum += rows.weights()[row] * Math.pow(rows.labels()[row] - mean[row], 2);
        }
        return sum;
    }

    private double expectedLogLikelihood(Rows rows) {
        Posterior belief = Batches.predict(rows.points(), posterior());
        double[] precisions = scales().precisions(rows);
        double sum = 0;
        for (int row = 0; row < precisions.length; row++) {
            double error = rows.labels()[row] - belief.mean()[row];
            sum += Math.log(precisions[row] / (2 * Math.PI))
                    - precisions[row] * (error * error + belief.variance()[row]);
        }
        return sum / 2;
    }
}
