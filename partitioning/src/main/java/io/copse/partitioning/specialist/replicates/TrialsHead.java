package io.copse.partitioning.specialist.replicates;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.RowLikelihood;
import io.copse.kernels.specialist.replicates.NewTrialSpread;
import io.copse.kernels.specialist.replicates.PooledTrials;
import io.copse.kernels.specialist.replicates.Trial;
import io.copse.kernels.specialist.replicates.TrialCurves;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.specialist.shared.FeatureTerms;
import io.copse.partitioning.specialist.shared.KeyedHead;
import io.copse.partitioning.specialist.shared.LinkedLabels;
import io.copse.partitioning.specialist.shared.SeriesExpert;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The common curves. A shard holds each {@link Trial}.
 *
 * @param level the latent value where all curves are zero
 * @param simultaneous whether variances are widened until 95% intervals hold whole curves
 * @param onGrid whether a shard holds only each trial's values at all times and, for counts, their noises, as in format version 2
 */
record TrialsHead(
        SeriesColumns columns,
        double[] cuts,
        LinkedLabels link,
        double level,
        PooledTrials pooled,
        FeatureTerms terms,
        NewTrialSpread spread,
        boolean simultaneous,
        boolean onGrid)
        implements KeyedHead {
    static TrialsHead read(BinaryReader in, boolean versionTwo) {
        TrialsHead head = new TrialsHead(
                SeriesColumns.read(in),
                in.readDoubles(),
                LinkedLabels.read(in),
                in.readDouble(),
                PooledTrials.read(in, versionTwo),
                versionTwo ? FeatureTerms.NONE : FeatureTerms.read(in),
                versionTwo ? NewTrialSpread.NONE : NewTrialSpread.read(in),
                !versionTwo && in.readBoolean(),
                versionTwo || in.readBoolean());
        in.require(head.terms.count() == head.pooled.kernel().groups().length, "treatments without curves");
        return head;
    }

    @Override
    public void write(BinaryWriter out) {
        columns.write(out);
        out.writeDoubles(cuts);
        link.write(out);
        out.writeDouble(level);
        pooled.write(out);
        terms.write(out);
        spread.write(out);
        out.writeBoolean(simultaneous);
        out.writeBoolean(onGrid);
    }

    static byte[] save(Trial trial) {
        return BinaryWriter.bytesOf(out -> {
            out.writeInts(trial.places());
            out.writeDoubles(trial.values());
            out.writeDoubles(
                    Arrays.stream(trial.noises()).allMatch(noise -> noise == 1) ? new double[0] : trial.noises());
            out.writeDoubles(trial.terms());
        });
    }

    @Override
    public List<String> componentNames() {
        return parts().stream()
                .map(part ->
                        (link.law().isAdditive() ? "" : "log_") + part.name().toLowerCase(Locale.ROOT))
                .toList();
    }

    @Override
    public boolean componentsAddUp() {
        return link.law().isAdditive();
    }

    /** A known trial keeps its treatments, and a new one without them stands for any. */
    @Override
    public int[] attributes() {
        return terms.features();
    }

    @Override
    public SeriesExpert.ExpertReader reader() {
        TrialCurves curves = new TrialCurves(pooled);
        return new SeriesExpert.ExpertReader() {
            @Override
            public SeriesExpert read(BinaryReader in) {
                return new TrialExpert(
                        TrialsHead.this,
                        curves,
                        curves.ofTrial(readTrial(in)),
                        new double[terms.count()],
                        NewTrialSpread.NONE);
            }

            @Override
            public Optional<SeriesExpert> forUnseenKeys() {
                return Optional.of(new NewTrials(TrialsHead.this, curves));
            }
        };
    }

    /** The curves that are reported as components. */
    List<TrialCurves.Curve> parts() {
        return terms.count() == 0
                ? List.of(TrialCurves.Curve.SHARED, TrialCurves.Curve.OWN)
                : List.of(TrialCurves.Curve.SHARED, TrialCurves.Curve.TREATMENT, TrialCurves.Curve.OWN);
    }

    /** Without the noise of measurements, which {@link #withNoise} sets. */
    RowLikelihood likelihood() {
        return new RowLikelihood(link.law(), 1);
    }

    /** In place, and with any exposures. */
    LatentGaussians withLevel(LatentGaussians sum, Points queries) {
        Vectors.addScaled(sum.mean(), 1, link.offsets(queries));
        return sum.rescale(level, 1);
    }

    /** In place. */
    LatentGaussians withNoise(LatentGaussians moments, double[] times) {
        if (link.law().isAdditive()) {
            Arrays.setAll(moments.noise(), at -> pooled.kernel().noise(times[at]));
        }
        return moments;
    }

    private Trial readTrial(BinaryReader in) {
        int points = pooled.kernel().grid().length;
        int[] places = onGrid ? Indices.range(points) : in.readIndices(points);
        double[] values = in.readDoubles(places.length);
        double[] noises = in.readDoubles();
        in.require(noises.length == 0 || noises.length == places.length, "an array of the wrong length");
        return new Trial(
                places,
                values,
                noises.length == 0 ? Vectors.filled(places.length, 1) : noises,
                onGrid ? new double[0] : in.readDoubles(terms.count()),
                link.law().isCount());
    }
}
