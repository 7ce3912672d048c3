package io.copse.partitioning.specialist.doublysparse;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Spread;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.specialist.doublysparse.SparseGp;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.specialist.shared.SeriesExpert;
import io.copse.partitioning.table.LabelScale;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * How one series' rows are put to a {@link SparseGp}.
 *
 * @param origin the time that is 0
 * @param units of an additive label: the series' own level and spread. For others the level is on the link's scale
 */
record SparseFrame(SparseHead head, double origin, LabelScale units) implements Serializable {
    /** A series that never changes takes this share of all labels' spread for its own. */
    private static final double LEAST_SPREAD = 1e-3;

    static SparseFrame of(SparseHead head, Rows rows) {
        int time = head.columns().time();
        double spread = head.link().law().isAdditive()
                ? Math.max(LEAST_SPREAD, Spread.of(rows.labels()).deviation())
                : 1;
        return new SparseFrame(
                head,
                time < 0 ? 0 : rows.points().least()[time],
                new LabelScale(head.link().level(rows), spread));
    }

    static SparseFrame read(SparseHead head, BinaryReader in) {
        return new SparseFrame(head, in.readDouble(), new LabelScale(in.readDouble(), in.readDouble()));
    }

    byte[] save(SparseGp gp) {
        return BinaryWriter.bytesOf(out -> {
            DoubleStream.of(origin, units.center(), units.spread()).forEach(out::writeDouble);
            gp.write(out);
        });
    }

    Points points(Points encoded) {
        int[] inputs = head.inputs();
        double[] offsets = head.link().offsets(encoded);
        Points points = Points.zeros(encoded.count(), inputs.length + 1);
        for (int row = 0; row < points.count(); row++) {
            for (int input = 0; input < inputs.length; input++) {
                points.set(
                        row,
                        input,
                        encoded.get(row, inputs[input])
                                - (inputs[input] == head.columns().time() ? origin : 0));
            }
            points.set(row, inputs.length, isAdditive() ? 0 : units.center() + offsets[row]);
        }
        return points;
    }

    Rows rows(Rows encoded) {
        double[] labels = head.link().labels(encoded);
        return new Rows(
                points(encoded.points()),
                isAdditive() ? Arrays.stream(labels).map(units::standardise).toArray() : labels,
                encoded.weights());
    }

    HeldOut leaveOut(SparseGp gp, Rows encoded) {
        Rows own = rows(encoded);
        return HeldOut.of(
                encoded,
                LatentEstimate.of(
                        restore(gp.likelihood().leaveOut(gp.latent(own.points()), own.labels(), own.weights()))));
    }

    SeriesExpert expert(SparseGp gp) {
        return new SeriesExpert() {
            @Override
            public LatentGaussians predict(Points queries) {
                return restore(gp.likelihood().moments(gp.latent(points(queries))));
            }

            @Override
            public List<LatentGaussians> components(Points queries) {
                List<LatentGaussians> parts = gp.parts(points(queries));
                IntStream.range(0, parts.size())
                        .forEach(part -> parts.get(part).rescale(part == 0 ? units.center() : 0, units.spread()));
                return parts;
            }
        };
    }

    private LatentGaussians restore(LatentGaussians moments) {
        return isAdditive()
                ? moments.rescale(units.center(), units.spread())
                : head.link().standardise(moments);
    }

    private boolean isAdditive() {
        return head.link().law().isAdditive();
    }
}
