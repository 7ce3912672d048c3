package io.copse.partitioning.calibration;

import io.copse.partitioning.fusion.Estimate;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** Training rows, and each family's fused opinion of them when they were left out. */
public record Trials(double[] labels, double[] weights, List<Estimate> opinions) implements Serializable {
    /** At least one part. */
    public static Trials concat(List<Trials> parts) {
        double[] labels = parts.stream()
                .flatMapToDouble(part -> Arrays.stream(part.labels))
                .toArray();
        double[] weights = parts.stream()
                .flatMapToDouble(part -> Arrays.stream(part.weights))
                .toArray();
        List<Estimate> opinions = parts.get(0).opinions.stream()
                .map(family -> Estimate.zeros(labels.length))
                .toList();
        int at = 0;
        for (Trials part : parts) {
            for (int row = 0; row < part.count(); row++, at++) {
                for (int family = 0; family < opinions.size(); family++) {
                    opinions.get(family).set(at, part.opinions.get(family), row);
                }
            }
        }
        return new Trials(labels, weights, opinions);
    }

    int count() {
        return labels.length;
    }
}
