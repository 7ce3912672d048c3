package io.copse.partitioning.specialist.deep;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.specialist.deep.DeepPosterior;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.specialist.shared.KeyedHead;
import io.copse.partitioning.specialist.shared.SeriesExpert;
import io.copse.partitioning.table.LabelScale;
import java.util.List;

/** @param scale of all labels, in whose units the magnitude is reported */
record DeepHead(SeriesColumns columns, double[] cuts, LabelScale scale) implements KeyedHead {
    static DeepHead read(BinaryReader in) {
        return new DeepHead(SeriesColumns.read(in), in.readDoubles(), new LabelScale(in.readDouble(), in.readDouble()));
    }

    @Override
    public void write(BinaryWriter out) {
        columns.write(out);
        out.writeDoubles(cuts);
        out.writeDouble(scale.center());
        out.writeDouble(scale.spread());
    }

    @Override
    public List<String> componentNames() {
        return List.of("length_scale", "magnitude");
    }

    @Override
    public boolean componentsAddUp() {
        return false;
    }

    @Override
    public SeriesExpert.ExpertReader reader() {
        return in -> new DeepExpert(
                this,
                in.readDouble(),
                in.readDouble(),
                new LabelScale(in.readDouble(), in.readDouble()),
                DeepPosterior.read(in));
    }
}
