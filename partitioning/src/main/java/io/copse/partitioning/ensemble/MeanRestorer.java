package io.copse.partitioning.ensemble;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.partitioning.methods.LabelWarp;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Brings a family's estimate from a warped scale back to the label's. Undoing the warp alone gives a median, so a line
 * fitted to held-out rows raises it to the mean, in the manner of Duan's smearing estimate (1983).
 */
record MeanRestorer(LabelWarp warp, double intercept, double slope) implements Serializable {
    /** The line is drawn towards a plain factor, as if by so many rows. */
    private static final double PRIOR_ROWS = 200;

    /** The estimate is on the warped scale, and the labels are not. */
    static MeanRestorer fit(LabelWarp warp, LatentEstimate heldOut, double[] labels, double[] weights) {
        if (!warp.warps() || labels.length == 0) {
            return new MeanRestorer(warp, 0, 1);
        }
        double[] medians = Vectors.of(labels.length, row -> warp.restore(heldOut.mean()[row]));
        double total = Arrays.stream(weights).sum();
        double meanMedian = Vectors.dot(weights, medians) / total;
        double meanLabel = Vectors.dot(weights, labels) / total;
        double factor = (meanLabel + warp.shift()) / Math.max(Math.ulp(1.0), meanMedian + warp.shift());
        double[] offsets = Vectors.of(labels.length, row -> weights[row] * (medians[row] - meanMedian));
        double squares = Vectors.dot(offsets, medians);
        double trust = labels.length / (labels.length + PRIOR_ROWS);
        double slope = squares > 1e-12 * total
                ? trust * Math.max(factor / 2, Vectors.dot(offsets, labels) / squares) + (1 - trust) * factor
                : factor;
        return new MeanRestorer(warp, meanLabel - slope * meanMedian, slope);
    }

    LatentEstimate restore(LatentEstimate warped) {
        if (!warp.warps()) {
            return warped;
        }
        LatentEstimate restored = LatentEstimate.zeros(warped.count());
        for (int query = 0; query < warped.count(); query++) {
            double factor = slope * slope * warp.varianceFactor(warped.mean()[query], warped.totalVariance(query));
            restored.mean()[query] = intercept + slope * warp.restore(warped.mean()[query]);
            restored.variance()[query] = factor * warped.variance()[query];
            restored.priorVariance()[query] = factor * warped.priorVariance()[query];
            restored.noise()[query] = factor * warped.noise()[query];
            restored.spread()[query] = factor * warped.spread()[query];
        }
        return restored;
    }
}
