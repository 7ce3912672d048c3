package io.copse.partitioning.calibration;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.partitioning.table.Block;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Training rows with standardised labels, and what each family made of them when they were left out.
 *
 * @param hashes as in a {@link Block}, or zeros where nothing needs to recognise the rows
 */
public record HeldOut(double[] labels, double[] weights, long[] hashes, List<LatentEstimate> estimates)
        implements Serializable {
    public HeldOut(double[] labels, double[] weights, List<LatentEstimate> estimates) {
        this(labels, weights, new long[labels.length], estimates);
    }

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
        long[] hashes =
                parts.stream().flatMapToLong(part -> Arrays.stream(part.hashes)).toArray();
        return new HeldOut(labels, weights, hashes, estimates);
    }

    public HeldOut select(int[] rows) {
        List<LatentEstimate> selected = estimates.stream()
                .map(family -> {
                    LatentEstimate part = LatentEstimate.zeros(rows.length);
                    IntStream.range(0, rows.length).forEach(at -> part.set(at, family, rows[at]));
                    return part;
                })
                .toList();
        return new HeldOut(
                Indices.select(labels, rows), Indices.select(weights, rows), Indices.select(hashes, rows), selected);
    }

    public int count() {
        return labels.length;
    }
}
