package io.copse.partitioning.series;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Rows;
import io.copse.kernels.statespace.Smoother;
import io.copse.kernels.statespace.Surroundings;
import io.copse.kernels.temporal.SeriesModel;
import io.copse.partitioning.table.LabelScale;
import java.util.Optional;

/**
 * A fitted series, or one time range of it.
 *
 * @param origin the time that the rows count from
 * @param step the usual gap between rows, by which a forecast goes on
 * @param scale from the table's standardised labels to those of the rows
 * @param rows sorted by time, as a kernel takes them
 * @param surroundings empty for a whole series
 */
record Stretch(
        int key,
        double origin,
        double step,
        LabelScale scale,
        SeriesModel model,
        Rows rows,
        Optional<Surroundings> surroundings) {

    static Stretch read(BinaryReader in, SeriesColumns columns) {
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
        Optional<Surroundings> surroundings = in.readBoolean()
                ? Optional.of(Surroundings.read(in, model.layout().width()))
                : Optional.empty();
        return new Stretch(key, origin, step, scale, model, rows, surroundings);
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
}
