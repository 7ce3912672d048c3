package io.copse.partitioning.calibration;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.partitioning.fusion.LatentEstimate;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** Training rows with standardised labels, and what each family made of them when they were left out. */
public record HeldOut(double[] labels, double[] weights, List<LatentEstimate> estimates) implements Serializable {
    public static HeldOut of(Rows rows, LatentEstimate leftOut) {
        return new HeldOut(rows.labels(), rows.weights(), List.of(leftOut));
    }

    /** From predictive variances that include each row's own noise. */
    public static HeldOut of(double[] labels, double[] mean, double[] variance) {
        Rows rows = Rows.unweighted(Points.zeros(labels.length, 0), labels);
        return of(rows, LatentEstimate.of(new Posterior(mean, variance, variance), 0, 0));
    }

    /** At least one part. */
    public static HeldOut concat(List<HeldOut> parts) {
        double[] labels = parts.stream()
                .flatMapToDouble(part -> Arrays.stream(part.labels))
                .toArray();
        double[] weights = parts.stream()
                .flatMapToDouble(part -> Arrays.stream(part.weights))
                .toArray();
        List<LatentEstimate> estimates = parts.get(0).estimates.stream()
                .map(family -> LatentEstimate.zeros(labels.length))
                .toList();
        int at = 0;
        for (HeldOut part : parts) {
            for (int row = 0; row < part.count(); row++, at++) {
                for (int family = 0; family < estimates.size(); family++) {
                    estimates.get(family).set(at, part.estimates.get(family), row);
                }
            }
        }
        return new HeldOut(labels, weights, estimates);
    }

    public int count() {
        return labels.length;
    }
}
