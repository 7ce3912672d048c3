package io.copse.partitioning.methods.series.kalman;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.statespace.RangeBoundary;
import io.copse.kernels.statespace.Readout.BlockRange;
import io.copse.kernels.statespace.Smoother;
import io.copse.kernels.temporal.Decomposition;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.kernels.temporal.SeriesModel;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.methods.series.SeriesColumns;
import io.copse.partitioning.methods.series.SeriesValidation;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.Spread;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A fitted series, or one time range of it.
 *
 * @param origin the time that the rows count from
 * @param step the usual gap between rows, by which a forecast goes on
 * @param scale from the table's standardised labels to those of the rows
 * @param rows sorted by time, as a kernel takes them
 * @param surroundings empty for a whole series
 */
record FittedRange(
        int key,
        double origin,
        double step,
        LabelScale scale,
        SeriesModel model,
        Rows rows,
        Optional<RangeBoundary> surroundings) {

    private static final int CURVE_ROWS = 64;

    static FittedRange read(BinaryReader in, SeriesColumns columns) {
        int key = in.readInt();
        double origin = in.readDouble();
        double step = in.readDouble();
        LabelScale scale = new LabelScale(in.readDouble(), in.readDouble());
        SeriesModel model = SeriesModel.read(in, columns.covariates());
        Rows rows = Rows.read(in);
        in.require(
                rows.count() > 0
                        && rows.dimensions() == 1 + columns.covariates().size(),
                "a series of the wrong shape");
        Optional<RangeBoundary> surroundings = in.readBoolean()
                ? Optional.of(RangeBoundary.read(in, model.layout().width()))
                : Optional.empty();
        return new FittedRange(key, origin, step, scale, model, rows, surroundings);
    }

    void write(BinaryWriter out) {
        out.writeInt(key);
        out.writeDouble(origin);
        out.writeDouble(step);
        out.writeDouble(scale.center());
        out.writeDouble(scale.spread());
        model.write(out);
        rows.write(out);
        out.writeBoolean(surroundings.isPresent());
        surroundings.ifPresent(known -> known.write(out));
    }

    Smoother smoother() {
        return surroundings.map(known -> new Smoother(model, rows, known)).orElseGet(() -> new Smoother(model, rows));
    }

    /** Leaves out the rows whose hashes fall in the lowest share. */
    SeriesValidation validate(SeriesColumns columns, long[] hashes, double share) {
        Smoother smoother = smoother();
        Smoother.LeaveOneOut all = smoother.leaveOneOut();
        if (!Arrays.stream(all.variance()).allMatch(variance -> variance > 0 && Double.isFinite(variance))) {
            throw SeriesLearner.lostPrecision();
        }
        int[] trials = IntStream.range(0, hashes.length)
                .filter(row -> Hashes.uniform(hashes[row]) < share)
                .toArray();

        HeldOut heldOut = HeldOut.of(
                Arrays.stream(trials)
                        .mapToDouble(row -> scale.restore(rows.labels()[row]))
                        .toArray(),
                Arrays.stream(trials)
                        .mapToDouble(row -> scale.restore(all.mean()[row]))
                        .toArray(),
                Arrays.stream(trials)
                        .mapToDouble(row -> scale.restoreVariance(all.variance()[row]))
                        .toArray());
        return new SeriesValidation(heldOut, explained(smoother, columns));
    }

    private double[] explained(Smoother smoother, SeriesColumns columns) {
        double[] explained = new double[columns.width()];
        int covariates = columns.covariates().size();
        if (covariates == 0) {
            explained[columns.time()] = rows.count();
            return explained;
        }
        // The covariates' parts come last, and everything before them is a function of time.
        List<BlockRange> parts = Decomposition.BY_TERM.parts(model.kernel());
        List<BlockRange> effects = parts.subList(parts.size() - covariates, parts.size());
        List<BlockRange> wanted = IntStream.rangeClosed(0, covariates)
                .mapToObj(index -> index < covariates
                        ? effects.get(index)
                        : new BlockRange(0, effects.get(0).fromBlock()))
                .toList();
        int[] sampled = Indices.sample(rows.count(), CURVE_ROWS, new SplittableRandom(key));
        List<Posterior> curves = smoother.predict(rows.points().select(sampled), wanted);
        for (int index = 0; index <= covariates; index++) {
            double deviation = Spread.of(curves.get(index).mean()).deviation();
            explained[index < covariates ? columns.covariateFeatures()[index] : columns.time()] =
                    deviation * deviation * rows.count();
        }
        return explained;
    }
}
