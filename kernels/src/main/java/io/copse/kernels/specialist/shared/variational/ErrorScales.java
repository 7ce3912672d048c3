package io.copse.kernels.specialist.shared.variational;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import java.util.Arrays;

/**
 * Rescales a variational belief to the errors on rows left out. A restricted belief overstates the latent variance, and
 * the bound then adds the excess to the noise too, so intervals made of the two would be far too wide.
 *
 * @param latent the factor on the latent variance
 * @param noise the variance that replaces the noise of a row of weight 1
 * @param least the lower corner of the box of rows. Outside it the errors say nothing, and the variance returns to the prior's.
 */
public record ErrorScales(double latent, double noise, double[] least, double[] greatest) {
    /** The latent part of the mean variance is tried in steps of one over this. Neither part may vanish. */
    private static final int SHARES = 10;

    /** Of the label's variance. It keeps variances positive if the rows were hit exactly. */
    private static final double LEAST_ERROR = 1e-8;

    /** The likeliest scales for the beliefs at some trial rows, for use in the box around the points seen. */
    public static ErrorScales fit(Rows trials, Posterior leftOut, Points seen) {
        int count = trials.count();
        double meanLatent = LEAST_ERROR + Arrays.stream(leftOut.variance()).sum() / count;
        double[] losses = new double[SHARES - 1];
        double[] totals = new double[SHARES - 1];
        for (int step = 0; step < losses.length; step++) {
            double share = (step + 1.0) / SHARES;
            totals[step] = LEAST_ERROR;
            for (int row = 0; row < count; row++) {
                double shape = share * leftOut.variance()[row] / meanLatent + (1 - share) / trials.weights()[row];
                totals[step] += Math.pow(trials.labels()[row] - leftOut.mean()[row], 2) / shape / count;
                losses[step] += Math.log(shape) / count;
            }
            losses[step] += Math.log(totals[step]);
        }
        int best = Indices.ascending(losses)[0];
        double share = (best + 1.0) / SHARES;
        return new ErrorScales(
                totals[best] * share / meanLatent, totals[best] * (1 - share), seen.least(), seen.greatest());
    }

    public static ErrorScales read(BinaryReader in, int dimensions) {
        ErrorScales scales = new ErrorScales(
                in.readDouble(), in.readDouble(), in.readDoubles(dimensions), in.readDoubles(dimensions));
        in.require(scales.latent > 0 && scales.noise > 0, "a variance that is not positive");
        return scales;
    }

    public void write(BinaryWriter out) {
        out.writeDouble(latent);
        out.writeDouble(noise);
        out.writeDoubles(least);
        out.writeDoubles(greatest);
    }

    /** The belief at some points, rescaled. */
    public Posterior apply(Posterior belief, Points points, RbfScales kernel) {
        // Labels are standardised, so knowing nothing means a variance of at least 1.
        double prior = Math.max(Math.max(1, latent) * kernel.variance(), 1);
        double[] squaredGaps = new double[points.count()];
        for (int axis = 0; axis < least.length; axis++) {
            double length = kernel.length(axis);
            for (int point = 0; point < squaredGaps.length; point++) {
                double value = points.get(point, axis);
                double gap = Math.max(0, Math.max(least[axis] - value, value - greatest[axis])) / length;
                squaredGaps[point] += gap * gap;
            }
        }
        double[] variance = Vectors.of(squaredGaps.length, point -> {
            double known = Math.exp(-squaredGaps[point]);
            return known * latent * belief.variance()[point] + (1 - known) * prior;
        });
        return new Posterior(belief.mean(), variance, Vectors.filled(variance.length, prior));
    }
}
