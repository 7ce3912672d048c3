package io.copse.partitioning.local;

import static io.copse.kernels.Defaults.Cells.LEAST_SCREENED_WEIGHT;
import static io.copse.kernels.Defaults.Cells.LEAST_WEIGHT_OF_TREES;
import static io.copse.kernels.Defaults.Cells.SCREENED_ROWS;

import io.copse.kernels.Rule;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.Objective;
import io.copse.partitioning.calibration.Blend;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.FoldPlan;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Tries the families together on a few rows, so that one that adds nothing is not trained on all of them. A thin sample
 * looks rougher than the table is, so a family that fails on one gets a second chance on rows that lie close together.
 */
final class FamilyScreen {

    /** With fewer rows than this, training every family costs little more than trying them would. */
    private static final int LEAST_TABLE_ROWS = 4 * SCREENED_ROWS;

    private FamilyScreen() {}

    /**
     * The families worth training, in their order; at least one.
     *
     * @param sample in coordinates and in random order
     */
    static List<FamilyPrior> keepUseful(List<FamilyPrior> priors, Block sample, FitContext context) {
        if (priors.size() == 1 || context.totalRows() < LEAST_TABLE_ROWS) {
            return priors;
        }
        double[] thin = weights(priors, sample.select(Indices.range(Math.min(SCREENED_ROWS, sample.count()))), context);
        double[] least = Vectors.of(
                priors.size(),
                family -> priors.get(family).prior().knowsDistance() ? LEAST_SCREENED_WEIGHT : LEAST_WEIGHT_OF_TREES);
        if (IntStream.range(0, thin.length).allMatch(family -> thin[family] >= least[family])) {
            return priors;
        }
        double[] dense = weights(
                priors,
                sample.select(aroundTheFirst(priors.get(0), sample.rows().points())),
                context);
        return IntStream.range(0, priors.size())
                .filter(family -> thin[family] >= least[family]
                        || (dense[family] >= least[family] && Rule.DENSE_SCREEN.isOn())
                        || !Rule.SCREEN.isOn())
                .mapToObj(priors::get)
                .toList();
    }

    /** Ascending, so still in random order. */
    private static int[] aroundTheFirst(FamilyPrior familyPrior, Points points) {
        Points embedded = familyPrior.prior().embed(points);
        double[] squares = new double[embedded.count()];
        for (int row = 0; row < squares.length; row++) {
            for (int axis = 0; axis < embedded.dimensions(); axis++) {
                double offset = embedded.get(row, axis) - embedded.get(0, axis);
                squares[row] += offset * offset;
            }
        }
        return Arrays.stream(Indices.ascending(squares))
                .limit(SCREENED_ROWS)
                .sorted()
                .toArray();
    }

    private static double[] weights(List<FamilyPrior> priors, Block few, FitContext context) {
        HeldOut trials = leaveOut(priors, few, new FoldPlan.TrialRows(1, false), context);
        return Blend.fitWeights(
                trials.byOutput(priors.get(0).classes().standardised(trials.labels())), Objective.SQUARED_ERROR);
    }

    /** Fits the families to a few rows on the driver. */
    static HeldOut leaveOut(List<FamilyPrior> priors, Block few, FoldPlan.TrialRows trials, FitContext context) {
        List<Sharding.Piece> pieces = List.of(new Sharding.Piece(few, few.select(new int[0])));
        Slice.SliceFitter task = new Slice.SliceFitter(
                priors,
                few.rows().dimensions(),
                context.threads(),
                trials,
                context.settings().seed());
        return TrainedShard.assemble(priors, context.inParallel(context.threads(), slice -> task.fit(slice, pieces)))
                .report()
                .trials();
    }
}
