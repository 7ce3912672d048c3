package io.copse.partitioning.kalman;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.drivers.Drivers;
import io.copse.kernels.drivers.Memory;
import io.copse.kernels.drivers.OwnEffects;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.statespace.Smoother;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A series' filter, with what leads to it from the table's rows.
 *
 * @param meanWeight the table's weight that counts as 1
 * @param kept the {@link SeriesFrame source} of each of the filter's rows; null if those tell it
 */
record FittedSeries(
        FittedRange range,
        double meanWeight,
        @Nullable Rows kept,
        @Nullable OwnEffects effects) {
    static FittedSeries of(
            SeriesFrame frame, FittedRange range, double meanWeight, Rows source, @Nullable OwnEffects effects) {
        return new FittedSeries(range, meanWeight, frame.keepsSource() ? source : null, effects);
    }

    static FittedSeries of(
            SeriesFrame frame, KeyedRows series, PreparedRows prepared, SeriesFit fit, double typicalStep) {
        return of(
                frame,
                new FittedRange(
                        series.key(),
                        prepared.origin(),
                        Sampling.of(prepared.rows()).gapOr(typicalStep),
                        fit.scale(),
                        fit.combination(),
                        fit.prepare(frame.filterRows(prepared.expanded(), prepared.origin(), prepared.effects())),
                        List.of()),
                series.meanWeight(),
                series.source(),
                prepared.effects());
    }

    /** Before format version 3, there was only the filter. */
    static FittedSeries read(BinaryReader in, SeriesFrame frame, int version) {
        FittedRange range = FittedRange.read(in, frame.kernelColumns(), version == 1);
        if (version < 3) {
            return new FittedSeries(range, 1, null, null);
        }
        double meanWeight = in.readDouble();
        Rows kept = frame.keepsSource() ? Rows.read(in) : null;
        in.require(
                kept == null
                        || (kept.count() == range.rows().count()
                                && kept.dimensions()
                                        == 1 + frame.columns().covariates().size()),
                "a series of the wrong shape");
        Drivers drivers = frame.drivers();
        return new FittedSeries(
                range, meanWeight, kept, in.readBoolean() && drivers != null ? OwnEffects.read(in, drivers) : null);
    }

    void write(BinaryWriter out) {
        range.write(out);
        out.writeDouble(meanWeight);
        if (kept != null) {
            kept.write(out);
        }
        out.writeBoolean(effects != null);
        if (effects != null) {
            effects.write(out);
        }
    }

    int key() {
        return range.key();
    }

    /** If it was not kept, it lacks the attributes, and its weights are the filter's. */
    Rows source(SeriesFrame frame) {
        if (kept != null) {
            return kept;
        }
        Rows rows = range.rows();
        Points points =
                Points.zeros(rows.count(), 1 + frame.columns().covariates().size());
        int[] varying = frame.varying();
        for (int row = 0; row < rows.count(); row++) {
            points.set(
                    row,
                    Sampling.TIME,
                    frame.calendar().toInstant(range.origin() + rows.points().get(row, Sampling.TIME)));
            for (int at = 0; at < varying.length; at++) {
                points.set(row, 1 + varying[at], rows.points().get(row, 1 + at));
            }
        }
        return new Rows(
                points, Arrays.stream(rows.labels()).map(range.scale()::restore).toArray(), rows.weights());
    }

    /** At {@link SeriesFrame source} points. */
    LatentGaussians predict(List<Smoother> smoothers, SeriesHead head, Points queries) {
        Points clocked = head.frame().clocked(queries);
        LatentGaussians moments =
                range.predict(smoothers, head.pooling(), head.frame().forKernel(clocked, range.origin()));
        int[] timed = timed(clocked);
        if (effects != null && timed.length > 0) {
            moments.place(effects.restore(recalled(head.frame(), clocked.select(timed)), moments.select(timed)), timed);
        }
        return moments;
    }

    List<LatentGaussians> components(List<Smoother> smoothers, SeriesHead head, Points queries) {
        Points clocked = head.frame().clocked(queries);
        List<LatentGaussians> curves =
                range.components(smoothers, head, head.frame().forKernel(clocked, range.origin()));
        int[] timed = timed(clocked);
        if (effects != null && timed.length > 0) {
            List<LatentGaussians> own =
                    curves.stream().map(curve -> curve.select(timed)).toList();
            double[] sum = new double[timed.length];
            own.forEach(curve -> Vectors.addScaled(sum, 1, curve.mean()));
            head.components()
                    .addEffects(own, effects.parts(recalled(head.frame(), clocked.select(timed)), sum), head.frame());
            IntStream.range(0, own.size()).forEach(at -> curves.get(at).place(own.get(at), timed));
        }
        return curves;
    }

    /** Points on the clock, in any order, with the series' attributes and the memory of its rows and of one another. */
    Points recalled(SeriesFrame frame, Points clocked) {
        Memory memory = Objects.requireNonNull(frame.drivers()).memory();
        Points past = source(frame).points();
        double[] times = clocked.column(Sampling.TIME);
        double from = Arrays.stream(times).min().orElseThrow() - memory.reach() - range.origin();
        double to = Arrays.stream(times).max().orElseThrow() - range.origin();
        Points near = frame.clocked(past.select(IntStream.range(0, past.count())
                .filter(row -> {
                    double time = range.rows().points().get(row, Sampling.TIME);
                    return from <= time && time <= to;
                })
                .toArray()));
        Points all = new Points(
                DoubleStream.concat(Arrays.stream(clocked.values()), Arrays.stream(near.values()))
                        .toArray(),
                times.length + near.count(),
                past.dimensions());
        for (int attribute : frame.attributes()) {
            IntStream.range(0, times.length).forEach(row -> all.set(row, 1 + attribute, past.get(0, 1 + attribute)));
        }
        int[] order = Indices.ascending(all.column(Sampling.TIME));
        int[] places = new int[order.length];
        IntStream.range(0, order.length).forEach(place -> places[order[place]] = place);
        return memory.expand(all.select(order)).select(Arrays.copyOf(places, times.length));
    }

    private static int[] timed(Points points) {
        return IntStream.range(0, points.count())
                .filter(row -> Double.isFinite(points.get(row, Sampling.TIME)))
                .toArray();
    }
}
