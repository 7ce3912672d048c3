package io.copse.partitioning.local;

import static io.copse.kernels.Defaults.Cells.SOFTNESS;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indicators;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.Objective;
import io.copse.partitioning.methods.LabelWarp;
import io.copse.partitioning.methods.Target;
import java.io.Serializable;
import java.util.Arrays;

/** Brings the estimates of a family that was fitted to {@link Target#gaussian} labels to the scale of the blend. */
public sealed interface Rescaling extends Serializable {
    Rescaling NONE = new Unwarping(LabelWarp.NONE, 0, 1);

    /** From held-out rows, whose labels are as in {@link Target#table}. */
    static Rescaling fit(Target target, LatentEstimate heldOut, double[] labels, double[] weights) {
        return target.loss() == Objective.LOGISTIC
                ? new LogOdds(target.classes())
                : target.warp().warps() && labels.length > 0
                        ? Unwarping.fit(target.warp(), heldOut, labels, weights)
                        : new Unwarping(target.warp(), 0, 1);
    }

    static Rescaling read(BinaryReader in) {
        return in.readBoolean()
                ? new LogOdds(Indicators.read(in))
                : new Unwarping(LabelWarp.read(in), in.readDouble(), in.readDouble());
    }

    void write(BinaryWriter out);

    LatentEstimate apply(LatentEstimate fitted);

    /** A row's standardised label, or its place among the classes, from the label that the family was fitted to. */
    double labelOf(double fitted);

    /**
     * The log odds of each class, from a regression of its indicator. The indicators are plain, and not the weighted targets of
     * Milios et al., "Dirichlet-based Gaussian Processes for Large-scale Calibrated Classification" (2018), since held-out rows calibrate them anyway.
     */
    record LogOdds(Indicators classes) implements Rescaling {
        @Override
        public double labelOf(double fitted) {
            return Math.rint(
                    classes.outputs() > 1 ? fitted : classes.shares()[0] + Math.sqrt(classes.variance()) * fitted);
        }

        @Override
        public void write(BinaryWriter out) {
            out.writeBoolean(true);
            classes.write(out);
        }

        @Override
        public LatentEstimate apply(LatentEstimate fitted) {
            double deviation = Math.sqrt(classes.variance());
            return fitted.withMean(Vectors.of(fitted.mean().length, at -> {
                double share = classes.shares()[at / fitted.count()];
                double floor = SOFTNESS * Math.min(share, 1 - share);
                double mean = Math.max(-1, Math.min(2, share + deviation * fitted.mean()[at]));
                return Math.log((mean + Math.hypot(mean, floor)) / (1 - mean + Math.hypot(1 - mean, floor)));
            }));
        }
    }

    /**
     * Undoing a warp alone gives a median, so a factor fitted to held-out rows raises it to the mean, in the manner of
     * Duan's smearing estimate (1983).
     */
    record Unwarping(LabelWarp warp, double intercept, double slope) implements Rescaling {
        @Override
        public double labelOf(double fitted) {
            return warp.warps() ? warp.restore(fitted) : fitted;
        }

        private static Unwarping fit(LabelWarp warp, LatentEstimate heldOut, double[] labels, double[] weights) {
            double[] medians = Vectors.of(labels.length, row -> warp.restore(heldOut.mean()[row]));
            double total = Arrays.stream(weights).sum();
            double meanMedian = Vectors.dot(weights, medians) / total;
            double meanLabel = Vectors.dot(weights, labels) / total;
            double factor = (meanLabel + warp.shift()) / Math.max(Math.ulp(1.0), meanMedian + warp.shift());
            return new Unwarping(warp, meanLabel - factor * meanMedian, factor);
        }

        @Override
        public void write(BinaryWriter out) {
            out.writeBoolean(false);
            warp.write(out);
            out.writeDouble(intercept);
            out.writeDouble(slope);
        }

        @Override
        public LatentEstimate apply(LatentEstimate warped) {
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
}
