package io.copse.partitioning.methods;

import io.copse.kernels.likelihood.Objective;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.TrainingTable;

/**
 * One number for the families to predict: a label, or whether a row is of one class. They answer with scores of the
 * {@link #loss}, which are standardised labels or log odds, and with variances of the standardised label or indicator.
 *
 * @param table with standardised labels, or with 0 and 1
 * @param gaussian the same rows, labelled for families that fit Gaussian noise
 * @param coordinates as learned from those
 * @param siblings how many targets, with this one, share the model's shards
 * @param loss by which the families are blended and judged
 */
public record Target(
        TrainingTable table,
        TrainingTable gaussian,
        Coordinates coordinates,
        Objective loss,
        LabelWarp warp,
        int siblings) {
    public static Target ofNumbers(TrainingTable table, LabelWarp warp, FitContext context) {
        return of(table, warp.apply(table), Objective.SQUARED_ERROR, warp, 1, context);
    }

    /** Of a table whose labels number the classes. The share is that of the rows' weight which the class has. */
    public static Target ofClass(TrainingTable classes, int index, double share, int siblings, FitContext context) {
        LabelScale scale = LabelScale.ofIndicator(share);
        TrainingTable indicators = classes.relabelled(classes.labelScale(), label -> label == index ? 1 : 0);
        return of(
                indicators,
                indicators.relabelled(scale, scale::standardise),
                Objective.LOGISTIC,
                LabelWarp.NONE,
                siblings,
                context);
    }

    private static Target of(
            TrainingTable table,
            TrainingTable gaussian,
            Objective loss,
            LabelWarp warp,
            int siblings,
            FitContext context) {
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
                warp,
                siblings);
    }

    /** For a family that can fit any objective. On a warped scale it models the logarithm of the mean. */
    public Objective objective() {
        return warp.warps() ? Objective.POISSON : loss;
    }

    /** Some rows of the {@link #table}, labelled as in {@link #gaussian}. */
    public Block gaussian(Block rows) {
        return TrainingTable.relabelled(
                rows, loss == Objective.LOGISTIC ? gaussian.labelScale()::standardise : warp::apply);
    }

    /** Of a class. */
    public double share() {
        return gaussian.labelScale().center();
    }
}
