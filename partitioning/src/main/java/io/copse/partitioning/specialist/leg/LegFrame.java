package io.copse.partitioning.specialist.leg;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.specialist.leg.LegModel;
import io.copse.kernels.statespace.StateSpaceModel;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * From a table's rows to those of a learned kernel, in which every label has variance 1 whatever its units.
 *
 * @param origin the time that the kernel's rows count from
 * @param step the usual gap between times, by which a forecast goes on
 * @param scales of each label, within the table's standardised labels
 */
record LegFrame(SeriesColumns columns, double origin, double step, List<LabelScale> scales) implements Serializable {
    /** Beyond this the pilot's rows say too little about each label. */
    private static final int MOST_LABELS = 64;

    static LegFrame of(TrainingTable table, SeriesColumns columns, Rows sample) {
        int labels =
                columns.hasKey() ? table.features().get(columns.key()).levels().size() : 1;
        if (labels > MOST_LABELS) {
            throw new InvalidInputException("Expert 'leg' models at most " + MOST_LABELS + " labels or series together,"
                    + " and there are " + labels + ". Choose fewer, or expert 'kalman' to model each on its own.");
        }
        List<LabelScale> scales = new ArrayList<>();
        for (int label = 0; label < labels; label++) {
            int own = label;
            Spread spread = Spread.of(IntStream.range(0, sample.count())
                    .filter(row -> columns.keyOf(sample.points(), row) == own)
                    .mapToDouble(row -> sample.labels()[row])
                    .toArray());
            scales.add(new LabelScale(spread.mean(), spread.deviation() > 0 ? spread.deviation() : 1));
        }
        double origin = table.least()[columns.time()];
        double step = Sampling.of(sample.at(columns.forKernel(sample.points(), origin)))
                .gapOr(columns.defaultStep());
        return new LegFrame(columns.withoutCovariates(), origin, step, scales);
    }

    static LegFrame read(BinaryReader in) {
        SeriesColumns columns = SeriesColumns.read(in);
        double origin = in.readDouble();
        double step = in.readDouble();
        List<LabelScale> scales = new ArrayList<>();
        for (int left = in.readCount(2 * Double.BYTES); left > 0; left--) {
            scales.add(new LabelScale(in.readDouble(), in.readDouble()));
        }
        return new LegFrame(columns, origin, step, scales);
    }

    void write(BinaryWriter out) {
        columns.write(out);
        out.writeDouble(origin);
        out.writeDouble(step);
        out.writeInt(labels());
        for (LabelScale scale : scales) {
            out.writeDouble(scale.center());
            out.writeDouble(scale.spread());
        }
    }

    int labels() {
        return scales.size();
    }

    int time() {
        return columns.time();
    }

    /** Negative if it is missing or was not trained. */
    int labelOf(Points points, int row) {
        return columns.keyOf(points, row);
    }

    /** A point of an unknown label is given the first. */
    Points points(Points given) {
        Points moved = Points.zeros(given.count(), 2);
        for (int row = 0; row < given.count(); row++) {
            moved.set(row, StateSpaceModel.TIME, given.get(row, time()) - origin);
            moved.set(row, LegModel.LABEL, Math.max(0, labelOf(given, row)));
        }
        return moved;
    }

    Rows rows(Rows given) {
        double[] values = Vectors.of(
                given.count(), row -> scales.get(labelOf(given.points(), row)).standardise(given.labels()[row]));
        return new Rows(points(given.points()), values, given.weights());
    }
}
