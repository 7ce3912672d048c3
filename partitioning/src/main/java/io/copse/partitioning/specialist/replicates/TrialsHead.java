package io.copse.partitioning.specialist.replicates;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.RowLikelihood;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.specialist.replicates.PooledTrials;
import io.copse.kernels.specialist.replicates.TrialCurves;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.specialist.shared.KeyedHead;
import io.copse.partitioning.specialist.shared.LinkedLabels;
import io.copse.partitioning.specialist.shared.SeriesExpert;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The shared curve. A shard holds each trial's values and, for counts, their noises.
 *
 * @param level the latent value where both curves are zero
 */
record TrialsHead(SeriesColumns columns, double[] cuts, LinkedLabels link, double level, PooledTrials pooled)
        implements KeyedHead {
    static TrialsHead read(BinaryReader in) {
        return new TrialsHead(
                SeriesColumns.read(in),
                in.readDoubles(),
                LinkedLabels.read(in),
                in.readDouble(),
                PooledTrials.read(in));
    }

    @Override
    public void write(BinaryWriter out) {
        columns.write(out);
        out.writeDoubles(cuts);
        link.write(out);
        out.writeDouble(level);
        pooled.write(out);
    }

    /** No noises stand for the kernel's own. */
    static byte[] save(double[] values, double[] noises) {
        return BinaryWriter.bytesOf(out -> Stream.of(values, noises).forEach(out::writeDoubles));
    }

    @Override
    public List<String> componentNames() {
        return link.law().isAdditive() ? List.of("shared", "own") : List.of("log_shared", "log_own");
    }

    @Override
    public boolean componentsAddUp() {
        return link.law().isAdditive();
    }

    @Override
    public SeriesExpert.ExpertReader reader() {
        TrialCurves curves = new TrialCurves(pooled);
        int points = pooled.sight().length;
        Cholesky gaussian = curves.factor(Vectors.filled(points, pooled.kernel().noise()));
        return new SeriesExpert.ExpertReader() {
            @Override
            public SeriesExpert read(BinaryReader in) {
                double[] values = in.readDoubles(points);
                Cholesky factor = link.law().isAdditive() ? gaussian : curves.factor(in.readDoubles(points));
                return new TrialExpert(TrialsHead.this, times -> curves.ofTrial(times, values, factor));
            }

            @Override
            public Optional<SeriesExpert> forUnseenKeys() {
                return Optional.of(new TrialExpert(TrialsHead.this, curves::ofNewTrial));
            }
        };
    }

    RowLikelihood likelihood() {
        return new RowLikelihood(link.law(), pooled.kernel().noise());
    }

    /** One trial, seen or new. */
    record TrialExpert(TrialsHead head, Function<double[], TrialCurves.TrialParts> curves) implements SeriesExpert {
        @Override
        public LatentGaussians predict(Points queries) {
            return head.link.standardise(head.likelihood().moments(latent(queries)));
        }

        @Override
        public List<LatentGaussians> components(Points queries) {
            TrialCurves.TrialParts parts = curves.apply(queries.column(head.columns.time()));
            return List.of(parts.shared().rescale(head.level, 1), parts.own());
        }

        LatentGaussians latent(Points queries) {
            LatentGaussians sum =
                    curves.apply(queries.column(head.columns.time())).sum().rescale(head.level, 1);
            Vectors.addScaled(sum.mean(), 1, head.link.offsets(queries));
            return sum;
        }
    }
}
