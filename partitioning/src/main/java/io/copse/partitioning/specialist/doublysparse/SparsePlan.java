package io.copse.partitioning.specialist.doublysparse;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.specialist.doublysparse.KnotChain;
import io.copse.kernels.specialist.doublysparse.NaturalGradients;
import io.copse.kernels.specialist.doublysparse.SparseLearner;
import io.copse.kernels.specialist.doublysparse.WarpLearner;
import io.copse.kernels.temporal.Covariate;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.kernels.temporal.SeriesModel;
import io.copse.partitioning.series.SeriesTail;
import io.copse.partitioning.settings.Limits;
import io.copse.partitioning.specialist.shared.KeyedFit;
import io.copse.partitioning.table.Block;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What the pilot has settled for every series.
 *
 * @param hyperparameters as they write themselves
 * @param knots the most along each input; 0 to choose
 * @param trialShare of the rows, to be held out for the summary
 */
record SparsePlan(
        SparseHead head,
        List<SeriesLearner> learners,
        byte[] hyperparameters,
        int knots,
        boolean layered,
        double trialShare)
        implements KeyedFit.Fitter {
    static final int WARM_ROWS = 8192;

    /** In the bound, for each row. */
    static final double TOLERANCE = 1e-5;

    private static final int SWEEPS = 30;
    private static final int KNOTS_IN_TIME = 1024;
    private static final int KNOTS_OF_EFFECT = 64;
    private static final int KNOTS_OF_LAYER = 256;

    /** By default, a curve has no more knots than make this many numbers. */
    private static final int MOST_NUMBERS = 500_000;

    @Override
    public KeyedFit.FittedSeries fit(int key, Block block) {
        SparseFrame frame = SparseFrame.of(head, block.rows());
        Rows rows = frame.rows(block.rows());
        NaturalGradients fit = start(rows, rows.points());
        ascend(fit, rows);
        return new KeyedFit.FittedSeries(
                key,
                SeriesTail.of(block.rows(), head.columns()),
                frame.save(fit.gp()),
                frame.leaveOut(fit.gp(), block.rows().select(block.lowestHashes(trialShare))),
                "");
    }

    static void ascend(NaturalGradients fit, Rows rows) {
        fit.ascend(NaturalGradients.RowPass.over(rows), SWEEPS, TOLERANCE * rows.count());
    }

    /** With knots among some points' values. Only two layers learn from the rows here. */
    NaturalGradients start(Rows rows, Points spanned) {
        SparseLearner.Hyperparameters learned = SparseLearner.Hyperparameters.read(new BinaryReader(hyperparameters));
        if (layered) {
            return WarpLearner.start(rows, learners.get(0), learned, knots > 0 ? knots : KNOTS_OF_LAYER);
        }
        return new NaturalGradients(
                IntStream.range(0, learners.size())
                        .mapToObj(input -> {
                            SeriesModel kernel = learned.kernels().get(input);
                            return new KnotChain(
                                    kernel,
                                    KnotChain.knotsAmong(
                                            spanned.column(input),
                                            mostKnots(input, kernel.layout().states())));
                        })
                        .toList(),
                false,
                learned.likelihood());
    }

    private int mostKnots(int input, int states) {
        int covariate = head.columns().time() < 0 ? input : input - 1;
        if (covariate >= 0 && head.columns().covariates().get(covariate).shape() == Covariate.Shape.LEVELS) {
            return Limits.CATEGORIES;
        }
        return knots > 0
                ? knots
                : Math.max(
                        2,
                        Math.min(
                                covariate < 0 || learners.size() == 1 ? KNOTS_IN_TIME : KNOTS_OF_EFFECT,
                                MOST_NUMBERS / (2 * states * states)));
    }
}
