package io.copse.partitioning.specialist.doublysparse;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.specialist.doublysparse.SparseGp;
import io.copse.kernels.temporal.Covariate;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.specialist.shared.KeyedHead;
import io.copse.partitioning.specialist.shared.LinkedLabels;
import io.copse.partitioning.specialist.shared.SeriesExpert;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A curve along the time, if there is one, and one along each covariate. */
record SparseHead(SeriesColumns columns, double[] cuts, LinkedLabels link) implements KeyedHead {
    static SparseHead read(BinaryReader in) {
        return new SparseHead(SeriesColumns.read(in), in.readDoubles(), LinkedLabels.read(in));
    }

    @Override
    public void write(BinaryWriter out) {
        columns.write(out);
        out.writeDoubles(cuts);
        link.write(out);
    }

    /** The feature of each curve. */
    int[] inputs() {
        return IntStream.concat(
                        IntStream.of(columns.time()).filter(time -> time >= 0),
                        Arrays.stream(columns.covariateFeatures()))
                .toArray();
    }

    @Override
    public List<String> componentNames() {
        String prefix = link.law().isAdditive() ? "" : link.law().isCount() ? "log_" : "logit_";
        return Stream.concat(
                        columns.time() < 0 ? Stream.empty() : Stream.of("trend"),
                        columns.covariates().stream().map(Covariate::effectName))
                .map(name -> prefix + name)
                .toList();
    }

    @Override
    public boolean componentsAddUp() {
        return link.law().isAdditive();
    }

    @Override
    public SeriesExpert.ExpertReader reader() {
        return in -> SparseFrame.read(this, in).expert(SparseGp.read(in));
    }
}
