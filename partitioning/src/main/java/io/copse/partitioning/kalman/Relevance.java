package io.copse.partitioning.kalman;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.statespace.Readout;
import io.copse.kernels.statespace.Smoother;
import io.copse.kernels.temporal.Covariate;
import io.copse.kernels.temporal.Decomposition;
import io.copse.kernels.temporal.SeriesModel;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.table.Spread;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** How much of a series its time and each of its covariates explain. */
final class Relevance {
    private static final int CURVE_ROWS = 64;

    private Relevance() {}

    /** For each feature, the variance of its curves times the number of rows. */
    static double[] of(SeriesModel model, Rows rows, SeriesColumns columns) {
        double[] explained = new double[columns.width()];
        int covariates = columns.covariates().size();
        if (covariates == 0) {
            explained[columns.time()] = rows.count();
            return explained;
        }
        // The covariates' parts come last, and everything before them is a function of time.
        List<Readout.BlockRange> parts = new ArrayList<>(Decomposition.BY_TERM.parts(
                model.kernel(),
                columns.covariates().stream().map(Covariate::effectName).toList()));
        parts.add(new Readout.BlockRange(0, parts.get(0).fromBlock()));
        int[] sampled = Indices.sample(rows.count(), CURVE_ROWS, new SplittableRandom(0));
        List<Posterior> curves = new Smoother(model, rows).predict(rows.points().select(sampled), parts);
        for (int index = 0; index <= covariates; index++) {
            double deviation = Spread.of(curves.get(index).mean()).deviation();
            explained[index < covariates ? columns.covariateFeatures()[index] : columns.time()] =
                    deviation * deviation * rows.count();
        }
        return explained;
    }
}
