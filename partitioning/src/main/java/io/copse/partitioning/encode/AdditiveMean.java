package io.copse.partitioning.encode;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.List;

/**
 * What a backfit predicts, in a form that tasks can carry.
 *
 * @param effects for each slotting, the effect of each slot
 */
record AdditiveMean(double intercept, List<LinearPart> lines, List<Slotting> slottings, List<double[]> effects)
        implements Serializable {
    /** The slope of the label along a standardised number. */
    record LinearPart(int feature, NumberAxis axis, double slope) implements Serializable {}

    double[] residuals(Rows rows) {
        double[] residuals = Vectors.of(rows.count(), row -> rows.labels()[row] - intercept);
        for (LinearPart line : lines) {
            Vectors.addScaled(
                    residuals, -line.slope, line.axis.standardise(rows.points().column(line.feature)));
        }
        for (int term = 0; term < slottings.size(); term++) {
            Vectors.addScaled(
                    residuals,
                    -1,
                    Indices.select(effects.get(term), slottings.get(term).slotsOf(rows.points())));
        }
        return residuals;
    }
}
