package io.copse.partitioning.calibration;

import static io.copse.kernels.Defaults.Blends.CLEAR_EXCESS;
import static io.copse.kernels.Defaults.Blends.LEAST_WIDENING;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.partitioning.encode.Coordinates;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * Widens the predictions for queries unlike any training row. Experts cannot do it: they see a stand-in for an unknown
 * value, and some see the edge of the data for a point beyond it.
 *
 * @param importances each feature's share of the label's variance, which is lost with an unknown value
 * @param farVariance what a query gains far outside the training range of every feature
 * @param byImportance false in format version 1, where any one feature out of range gains all of it
 */
public record Novelty(double[] importances, double farVariance, boolean byImportance) implements Serializable {

    public static final Novelty NONE = new Novelty(new double[0], 0);

    public Novelty(double[] importances, double farVariance) {
        this(importances, farVariance, true);
    }

    public static Novelty read(BinaryReader in) {
        return new Novelty(in.readDoubles(), in.readDouble(), in.readBoolean());
    }

    public void write(BinaryWriter out) {
        out.writeDoubles(importances);
        out.writeDouble(farVariance);
        out.writeBoolean(byImportance);
    }

    /** For queries whose distance in these features has been allowed for already. */
    public Novelty without(int[] features) {
        double[] rest = importances.clone();
        Arrays.stream(features).filter(feature -> feature < rest.length).forEach(feature -> rest[feature] = 0);
        return new Novelty(rest, farVariance, byImportance);
    }

    /**
     * Beyond the training range trees stay flat while a kernel's line goes on, and no trial row tells which is right.
     * The blend lies between them, so its variance must reach both.
     */
    public void widenByDisagreement(
            LatentGaussians blended,
            List<LatentEstimate> families,
            Blend blend,
            Points encoded,
            Coordinates coordinates) {
        if (!byImportance || farVariance == 0 || families.size() == 1) {
            return;
        }
        for (int row = 0; row < encoded.count(); row++) {
            double importanceOutOfRange = 0;
            for (int feature = 0; feature < importances.length; feature++) {
                double excess = coordinates.excess(feature, encoded.get(row, feature));
                importanceOutOfRange += importances[feature] * Math.min(1, excess / CLEAR_EXCESS);
            }
            if (importanceOutOfRange > 0) {
                blended.variance()[row] += importanceOutOfRange * blend.disagreement(families, row);
            }
        }
    }

    public void widen(LatentGaussians predictions, Points encoded, Coordinates coordinates) {
        for (int row = 0; row < encoded.count(); row++) {
            double added = 0;
            double squaredExcess = 0;
            double importanceOutOfRange = 0;
            for (int feature = 0; feature < importances.length; feature++) {
                double value = encoded.get(row, feature);
                if (coordinates.isUnknown(feature, value)) {
                    double known = byImportance ? coordinates.unknownVariance(feature) : Double.NaN;
                    added += (Double.isNaN(known) ? importances[feature] : known)
                            + LEAST_WIDENING
                                    * (predictions.variance()[row] + predictions.noise()[row]);
                }
                double excess = coordinates.excess(feature, value);
                squaredExcess += excess * excess;
                if (excess > 0) {
                    importanceOutOfRange -= importances[feature] * Math.expm1(-excess * excess);
                }
            }
            if (squaredExcess > 0) {
                added += farVariance * (byImportance ? importanceOutOfRange : -Math.expm1(-squaredExcess));
            }
            predictions.variance()[row] += added;
        }
    }
}
