package io.copse.partitioning.specialist.replicates;

import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.specialist.replicates.CountTrial;
import io.copse.kernels.specialist.replicates.Trial;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.specialist.shared.FeatureTerms;
import io.copse.partitioning.specialist.shared.LinkedLabels;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * Makes a trial of one key's rows.
 *
 * @param level the latent value where all curves are zero
 */
record TrialReader(SeriesColumns columns, LinkedLabels link, double level, FeatureTerms terms, double[] grid)
        implements Serializable {
    Trial gaussian(Rows rows) {
        return new Trial(
                places(rows),
                rows.labels(),
                Vectors.of(rows.count(), row -> 1 / rows.weights()[row]),
                treatments(rows),
                false);
    }

    /** A weight is the power of a count's probability, as if the count and its exposure were so many times as large. */
    CountTrial counts(Rows rows) {
        double[] counts = link.labels(rows);
        double[] offsets = link.offsets(rows.points());
        return new CountTrial(
                places(rows),
                Vectors.of(counts.length, row -> rows.weights()[row] * counts[row]),
                Vectors.of(counts.length, row -> offsets[row] + level + Math.log(rows.weights()[row])),
                treatments(rows));
    }

    private int[] places(Rows rows) {
        return Arrays.stream(rows.points().column(columns.time()))
                .mapToInt(time -> Arrays.binarySearch(grid, time + 0.0))
                .toArray();
    }

    private double[] treatments(Rows rows) {
        return terms.count() == 0
                ? new double[0]
                : terms.values(StudyLayout.subjects(List.of(rows), columns.width()), 0);
    }
}
