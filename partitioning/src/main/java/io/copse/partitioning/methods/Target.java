package io.copse.partitioning.methods;

import io.copse.kernels.data.Indicators;
import io.copse.kernels.likelihood.Objective;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.TrainingTable;

/**
 * What the families predict: a label, or which class a row has. They answer with scores of the
 * {@link #loss}, which are standardised labels or log odds, and with variances of the standardised label or indicator.
 *
 * @param table with standardised labels, or with the numbers of classes
 * @param gaussian the same rows, labelled for families that fit Gaussian noise
 * @param coordinates as learned from those
 *
 * @param loss by which the families are blended and judged
 */
public record Target(
        TrainingTable table,
        TrainingTable gaussian,
        Coordinates coordinates,
        Objective loss,
        LabelWarp warp,
        Indicators classes) {
    public static Target ofNumbers(TrainingTable table, LabelWarp warp, FitContext context) {
        return of(table, warp.apply(table), Objective.SQUARED_ERROR, warp, Indicators.NONE, context);
    }

    /**
     * Of labels over their exposures, for a family that can fit any objective. It answers with rates.
     *
     * @param rates average 1, and their weights say how many events a row is worth
     * @param gaussian the same, standardised
     */
    public static Target ofRates(TrainingTable rates, TrainingTable gaussian, Objective deviance, FitContext context) {
        return of(rates, gaussian, deviance, LabelWarp.NONE, Indicators.NONE, context);
    }

    /** Of a table whose labels number the classes, each of which has its share of the rows' weight. */
    public static Target ofClasses(TrainingTable table, double[] shares, FitContext context) {
        Indicators classes = new Indicators(shares.length == 2 ? new double[] {shares[1]} : shares);
        LabelScale scale = LabelScale.ofIndicator(shares[1]);
        return of(
                table,
                shares.length == 2
                        ? table.relabelled(scale, scale::standardise)
                        : table.relabelled(table.labelScale(), label -> label, classes),
                Objective.LOGISTIC,
                LabelWarp.NONE,
                classes,
                context);
    }

    private static Target of(
            TrainingTable table,
            TrainingTable gaussian,
            Objective loss,
            LabelWarp warp,
            Indicators classes,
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
                classes);
    }

    /** For a family that can fit any objective. On a warped scale it models the logarithm of the mean. */
    public Objective objective() {
        return warp.warps() ? Objective.POISSON : classes.outputs() > 1 ? Objective.SOFTMAX : loss;
    }

    /** Some rows of the {@link #table}, labelled as in {@link #gaussian}. */
    public Block gaussian(Block rows) {
        return TrainingTable.relabelled(
                rows, loss == Objective.LOGISTIC ? gaussian.labelScale()::standardise : warp::apply);
    }
}
