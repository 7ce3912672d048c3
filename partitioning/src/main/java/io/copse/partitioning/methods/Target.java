package io.copse.partitioning.methods;

import io.copse.kernels.likelihood.Objective;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.TrainingTable;

/**
 * One number for the families to predict: a label, or whether a row is of one class. They answer with scores of the
 * {@link #loss}, which are standardised labels or log odds, and with variances of the standardised label or indicator.
 *
 * @param table with standardised labels, or with 0 and 1
 * @param gaussian the same rows, labelled for families that fit Gaussian noise
 * @param coordinates as learned from those
 * @param loss by which the families are blended and judged
 */
public record Target(
        TrainingTable table, TrainingTable gaussian, Coordinates coordinates, Objective loss, LabelWarp warp) {
    public static Target ofNumbers(TrainingTable table, LabelWarp warp, FitContext context) {
        return of(table, warp.apply(table), Objective.SQUARED_ERROR, warp, context);
    }

    /** Of a table whose labels number the classes. The share is that of the rows' weight which the class has. */
    public static Target ofClass(TrainingTable classes, int index, double share, FitContext context) {
        LabelScale scale = LabelScale.ofIndicator(share);
        TrainingTable indicators = classes.relabelled(classes.labelScale(), label -> label == index ? 1 : 0);
        return of(
                indicators,
                indicators.relabelled(scale, scale::standardise),
                Objective.LOGISTIC,
                LabelWarp.NONE,
                context);
    }

    private static Target of(
            TrainingTable table, TrainingTable gaussian, Objective loss, LabelWarp warp, FitContext context) {
        // A kernel that the user wrote names the features as they are.
        boolean calendar = context.settings().kernel().isEmpty();
        return new Target(
                table,
                gaussian,
                context.notes()
                        .timed(
                                "Encoding",
                                () -> calendar ? Coordinates.withCalendar(gaussian) : Coordinates.of(gaussian)),
                loss,
                warp);
    }

    /** For a family that can fit any objective. On a warped scale it models the logarithm of the mean. */
    public Objective objective() {
        return warp.warps() ? Objective.POISSON : loss;
    }

    /** Of a class. */
    public double share() {
        return gaussian.labelScale().center();
    }
}
