package io.copse.partitioning.series;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import java.io.Serializable;
import java.util.stream.IntStream;

/** A series' latest rows, from which its calendar and its naive forecast follow. */
public record SeriesTail(double[] times, double[] labels) implements Serializable {
    /** Two weeks of hours, and a bound on what a long series adds to a model. */
    public static final int ROWS = 400;

    /** From rows by ascending time; none if there is no time. */
    public static SeriesTail of(Rows rows, SeriesColumns columns) {
        Rows latest =
                rows.select(IntStream.range(Math.max(0, rows.count() - ROWS), columns.time() < 0 ? 0 : rows.count())
                        .toArray());
        return new SeriesTail(latest.points().column(Math.max(0, columns.time())), latest.labels());
    }

    public static SeriesTail read(BinaryReader in) {
        double[] times = in.readDoubles();
        return new SeriesTail(times, in.readDoubles(times.length));
    }

    public void write(BinaryWriter out) {
        out.writeDoubles(times);
        out.writeDoubles(labels);
    }

    public ForecastCalendar calendar(SeriesColumns columns) {
        Rows rows = Rows.unweighted(new Points(times, times.length, 1), labels);
        return new ForecastCalendar(rows, 0, Sampling.of(rows).gapOr(columns.defaultStep()), columns.calendar());
    }
}
