package io.copse.partitioning.boosting;

import static io.copse.kernels.Defaults.Boosting.AIMED_STAGES;
import static io.copse.kernels.Defaults.Boosting.LEAST_RATE;
import static io.copse.kernels.Defaults.Boosting.LEAST_SKETCH_GAIN;
import static io.copse.kernels.Defaults.Boosting.MOST_RATE;
import static io.copse.kernels.Defaults.Boosting.PATIENCE;
import static io.copse.kernels.Defaults.Boosting.PROMISING_LOSS;
import static io.copse.kernels.Defaults.Boosting.SKETCH_RATE;
import static io.copse.kernels.Defaults.Boosting.SKETCH_STAGES;
import static io.copse.kernels.Defaults.FOLDS;

import io.copse.kernels.Rule;
import io.copse.kernels.boosting.Bins;
import io.copse.kernels.boosting.BoostingPlan;
import io.copse.kernels.data.Deadline;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.Objective;
import io.copse.partitioning.calibration.Blend;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.methods.Target;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.Block;
import java.util.Arrays;
import java.util.List;

/** A quick, rough sum on a few rows, which tells what the real one would do. */
final class Sketch {

    private static final double TIME_SHARE = 0.3;

    private final Target target;
    private final int[] featureOf;
    private final Block few;
    private final Bins bins;
    private final FoldEnsemble sums;
    private final double seconds;

    /** What is decided from it should not turn on the seed, so it takes none. */
    Sketch(Target target, Coordinates coordinates, int rows, int depth, FitContext context) {
        this.target = target;
        TreeColumns columns = TreeColumns.of(target.table(), coordinates, target.objective());
        featureOf = columns.featureOf(coordinates, target.table().labelScale());
        few = columns.ofTrainingRows(target.table().sample().first(rows), coordinates);
        bins = Bins.of(few.rows().points(), columns.mostBins(coordinates));
        long start = System.nanoTime();
        sums = FoldEnsemble.grow(
                        new BoostingPlan(
                                depth,
                                SKETCH_RATE,
                                SKETCH_STAGES,
                                target.objective(),
                                target.classes().outputs(),
                                TreeColumns.linear(target.table(), coordinates)),
                        bins,
                        few,
                        target.warp().linkShift(),
                        2,
                        0,
                        new LocalEngine(context.threads()),
                        context.deadline().share(TIME_SHARE))
                .sums();
        seconds = (System.nanoTime() - start) / 1e9;
    }

    /** Small steps where there is little to learn, and larger ones where there is much. */
    double rate() {
        double stages =
                sums.stages() * Math.sqrt((double) target.table().sample().count() / few.count());
        return !Rule.SKETCHED_RATE.isOn()
                ? (LEAST_RATE + MOST_RATE) / 2
                : stages >= SKETCH_STAGES ? MOST_RATE : Math.max(LEAST_RATE, SKETCH_RATE * stages / AIMED_STAGES);
    }

    /** The least rate at which all folds would get about as far in the time that is left as they need to. 0 if there is no deadline. */
    double rateToEndBy(Deadline deadline) {
        double secondsPerStage = seconds
                / Math.max(PATIENCE, sums.stages())
                * FOLDS
                / sums.sums().size()
                * target.table().rowCount()
                / few.count();
        return rate() * AIMED_STAGES * secondsPerStage / Math.max(Double.MIN_NORMAL, deadline.secondsLeft());
    }

    /** The root mean squared error times the mean absolute one. A few large labels would decide the first alone. */
    double error() {
        HeldOut heldOut = heldOut();
        double[] errors =
                Vectors.plus(heldOut.labels(), -1, heldOut.estimates().get(0).mean());
        return Math.sqrt(2 * heldOut.loss(target.loss(), Blend.fixed(1)))
                * Vectors.dot(
                        heldOut.weights(), Arrays.stream(errors).map(Math::abs).toArray())
                / Math.max(1, errors.length);
    }

    boolean addsTo(HeldOut rivals) {
        HeldOut together = HeldOut.join(List.of(rivals, heldOut()));
        Objective loss = target.loss();
        int families = together.estimates().size();
        double without = together.loss(loss, Blend.fixed(Arrays.copyOf(Blend.fitWeights(rivals, loss), families)));
        double alone = together.loss(loss, Blend.fixed(Vectors.of(families, family -> family == families - 1 ? 1 : 0)));

        return alone <= PROMISING_LOSS * without
                || together.loss(loss, Blend.fixed(Blend.fitWeights(together, loss)))
                        < (1 - LEAST_SKETCH_GAIN) * without;
    }

    double[] importances(FitContext context) {
        return PermutationImportance.of(
                sums, bins, few, featureOf, target.table().features().size(), context);
    }

    private HeldOut heldOut() {
        Block rows = FoldEnsemble.heldOutBy(sums.sums().size(), few);
        double[] scores = Arrays.stream(sums.outOfFold(rows, bins))
                .map(target.loss()::link)
                .toArray();
        return HeldOut.of(
                rows,
                List.of(LatentEstimate.zeros(rows.count(), sums.outputs(), 0).withMean(scores)));
    }
}
