package io.copse.partitioning.series;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.expert.Posterior;
import io.copse.kernels.statespace.Readout.Part;
import io.copse.kernels.statespace.Smoother;
import io.copse.kernels.temporal.Decomposition;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.partitioning.model.HeldOut;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.Spread;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * What the summary reports of some fitted rows.
 *
 * @param explained for each feature, the variance of its curves times the number of rows
 */
record Assessment(HeldOut heldOut, double[] explained) implements Serializable {
    /** About this many rows of a table are predicted by leave-one-out. */
    static final int TRIAL_ROWS = 32_768;

    private static final int CURVE_ROWS = 64;

    /** Leaves out the rows whose hashes fall in the lowest share. */
    static Assessment of(Stretch stretch, SeriesColumns columns, long[] hashes, double share) {
        Smoother smoother = stretch.smoother();
        Smoother.LeaveOneOut all = smoother.leaveOneOut();
        if (!Arrays.stream(all.variance()).allMatch(variance -> variance > 0 && Double.isFinite(variance))) {
            throw SeriesLearner.lostPrecision();
        }
        int[] trials = IntStream.range(0, hashes.length)
                .filter(row -> Hashes.uniform(hashes[row]) < share)
                .toArray();
        LabelScale scale = stretch.scale();
        HeldOut heldOut = new HeldOut(
                Arrays.stream(trials)
                        .mapToDouble(row -> scale.restore(stretch.rows().labels()[row]))
                        .toArray(),
                Arrays.stream(trials)
                        .mapToDouble(row -> scale.restore(all.mean()[row]))
                        .toArray(),
                Arrays.stream(trials)
                        .mapToDouble(row -> scale.restoreVariance(all.variance()[row]))
                        .toArray());
        return new Assessment(heldOut, explained(stretch, smoother, columns));
    }

    /** Sums in the order given. */
    static Assessment merge(List<Assessment> parts, SeriesColumns columns) {
        double[] explained = new double[columns.width()];
        for (Assessment part : parts) {
            Arrays.setAll(explained, feature -> explained[feature] + part.explained[feature]);
        }
        return new Assessment(
                new HeldOut(
                        concat(parts, HeldOut::labels), concat(parts, HeldOut::mean), concat(parts, HeldOut::variance)),
                explained);
    }

    private static double[] concat(List<Assessment> parts, Function<HeldOut, double[]> field) {
        return parts.stream()
                .flatMapToDouble(part -> Arrays.stream(field.apply(part.heldOut)))
                .toArray();
    }

    private static double[] explained(Stretch stretch, Smoother smoother, SeriesColumns columns) {
        double[] explained = new double[columns.width()];
        int covariates = columns.covariates().size();
        if (covariates == 0) {
            explained[columns.time()] = stretch.rows().count();
            return explained;
        }
        // The covariates' parts come last, and everything before them is a function of time.
        List<Part> parts = Decomposition.BY_TERM.parts(stretch.model().kernel());
        List<Part> effects = parts.subList(parts.size() - covariates, parts.size());
        List<Part> wanted = IntStream.rangeClosed(0, covariates)
                .mapToObj(index -> index < covariates
                        ? effects.get(index)
                        : new Part(0, effects.get(0).fromBlock()))
                .toList();
        int[] rows = Indices.sample(stretch.rows().count(), CURVE_ROWS, new SplittableRandom(stretch.key()));
        List<Posterior> curves = smoother.predict(stretch.rows().points().select(rows), wanted);
        for (int index = 0; index <= covariates; index++) {
            double deviation = Spread.of(curves.get(index).mean()).deviation();
            explained[index < covariates ? columns.covariateFeatures()[index] : columns.time()] =
                    deviation * deviation * stretch.rows().count();
        }
        return explained;
    }
}
