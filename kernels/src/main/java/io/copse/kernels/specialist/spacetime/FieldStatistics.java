package io.copse.kernels.specialist.spacetime;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.statespace.StateSpaceModel;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * All that some rows say about a field. A time with more rows than features is reduced to the triangular square root
 * of its summed statistics, whose rows the filter takes like any others. This stands in for the paper's bottleneck update.
 *
 * @param readings rows of the other times, as they came
 * @param summaries projected rows that stand for the busy times
 */
public record FieldStatistics(Rows readings, Rows summaries) implements Serializable {
    public static FieldStatistics of(FieldModel model, Rows rows) {
        Rows none = rows.select(new int[0]);
        return merge(model, List.of(new FieldStatistics(rows, none.at(model.project(none.points())))));
    }

    /** Adds up the evidence of at least one part. */
    public static FieldStatistics merge(FieldModel model, List<FieldStatistics> parts) {
        Rows readings = byTime(parts.stream().map(FieldStatistics::readings).toList());
        Rows summaries = byTime(parts.stream().map(FieldStatistics::summaries).toList());
        IntStream.Builder kept = IntStream.builder();
        List<Rows> reduced = new ArrayList<>(List.of(summaries.select(new int[0])));
        int reading = 0;
        int summary = 0;
        while (reading < readings.count() || summary < summaries.count()) {
            double time = Math.min(time(readings, reading), time(summaries, summary));
            int[] raw = rowsAt(readings, reading, time);
            int[] summed = rowsAt(summaries, summary, time);
            if (summed.length == 0 && raw.length <= model.featureCount()) {
                Arrays.stream(raw).forEach(kept);
            } else {
                reduced.add(
                        reduce(new FieldStatistics(readings.select(raw), summaries.select(summed)).projected(model)));
            }
            reading += raw.length;
            summary += summed.length;
        }
        return new FieldStatistics(readings.select(kept.build().toArray()), Rows.concat(reduced));
    }

    public static FieldStatistics read(BinaryReader in, FieldModel model) {
        Rows readings = Rows.read(in);
        Rows summaries = Rows.read(in);
        in.require(
                readings.count() + summaries.count() > 0
                        && readings.dimensions() == 1 + model.kernel.axes() + model.kernel.covariates()
                        && summaries.dimensions() == 1 + model.featureCount(),
                "a field of the wrong shape");
        return new FieldStatistics(readings, summaries);
    }

    public void write(BinaryWriter out) {
        readings.write(out);
        summaries.write(out);
    }

    /** The rows for the filter. */
    public Rows projected(FieldModel model) {
        return byTime(List.of(readings.at(model.project(readings.points())), summaries));
    }

    /** The rows of all parts by ascending time. */
    public static Rows byTime(List<Rows> parts) {
        Rows all = Rows.concat(parts);
        return all.select(Indices.ascending(all.points().column(StateSpaceModel.TIME)));
    }

    /** Rotates the rows of one time into a triangle, which keeps every sum of products of features and labels. */
    private static Rows reduce(Rows rows) {
        int features = rows.dimensions() - 1;
        double[][] triangle = new double[features][features + 1];
        double[] incoming = new double[features + 1];
        for (int row = 0; row < rows.count(); row++) {
            double scale = Math.sqrt(rows.weights()[row]);
            for (int feature = 0; feature < features; feature++) {
                incoming[feature] = scale * rows.points().get(row, 1 + feature);
            }
            incoming[features] = scale * rows.labels()[row];
            for (int pivot = 0; pivot < features; pivot++) {
                rotate(triangle[pivot], incoming, pivot);
            }
        }
        Rows reduced = Rows.unweighted(Points.zeros(features, 1 + features), new double[features]);
        for (int row = 0; row < features; row++) {
            reduced.points().set(row, StateSpaceModel.TIME, time(rows, 0));
            System.arraycopy(triangle[row], 0, reduced.points().values(), row * (1 + features) + 1, features);
            reduced.labels()[row] = triangle[row][features];
        }
        return reduced;
    }

    /** The Givens rotation that clears the incoming row's entry at the pivot. */
    private static void rotate(double[] kept, double[] incoming, int pivot) {
        double squares = kept[pivot] * kept[pivot] + incoming[pivot] * incoming[pivot];
        if (squares < Double.MIN_NORMAL) {
            return;
        }
        double cosine = kept[pivot] / Math.sqrt(squares);
        double sine = incoming[pivot] / Math.sqrt(squares);
        for (int i = pivot; i < kept.length; i++) {
            double before = kept[i];
            kept[i] = cosine * before + sine * incoming[i];
            incoming[i] = cosine * incoming[i] - sine * before;
        }
    }

    private static int[] rowsAt(Rows rows, int from, double time) {
        return IntStream.range(from, rows.count())
                .takeWhile(row -> time(rows, row) == time)
                .toArray();
    }

    private static double time(Rows rows, int row) {
        return row < rows.count() ? rows.points().get(row, StateSpaceModel.TIME) : Double.POSITIVE_INFINITY;
    }
}
