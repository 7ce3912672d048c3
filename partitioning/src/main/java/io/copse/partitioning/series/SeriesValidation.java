package io.copse.partitioning.series;

import io.copse.partitioning.calibration.HeldOut;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * What the summary reports of some fitted rows.
 *
 * @param explained for each feature, the variance of its curves times the number of rows
 */
public record SeriesValidation(HeldOut heldOut, double[] explained) implements Serializable {
    /** About this many rows of a table are predicted by leave-one-out. */
    public static final int TRIAL_ROWS = 32_768;

    /** Sums in the order given. */
    public static SeriesValidation merge(List<SeriesValidation> parts, SeriesColumns columns) {
        double[] explained = new double[columns.width()];
        for (SeriesValidation part : parts) {
            Arrays.setAll(explained, feature -> explained[feature] + part.explained[feature]);
        }
        return new SeriesValidation(
                parts.isEmpty()
                        ? HeldOut.of(new double[0], new double[0], new double[0])
                        : HeldOut.concat(
                                parts.stream().map(SeriesValidation::heldOut).toList()),
                explained);
    }
}
