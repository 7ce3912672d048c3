package io.copse.partitioning.specialist.leg;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.specialist.leg.LegKernel;
import io.copse.kernels.specialist.leg.LegModel;
import io.copse.kernels.statespace.RangeBoundary;
import io.copse.kernels.statespace.Smoother;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.series.ForecastCalendar;
import io.copse.partitioning.series.Forecaster;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.series.SeriesSharding;
import io.copse.partitioning.table.LabelScale;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A learned kernel, which sends each query to the range of its time.
 *
 * @param cuts ascending: the last time of every range but the last
 */
record LegHead(LegFrame frame, LegKernel kernel, double[] cuts) implements Forecaster {
    static LegHead read(BinaryReader in) {
        LegHead head = new LegHead(LegFrame.read(in), LegKernel.read(in), in.readDoubles());
        in.require(head.frame.labels() == head.kernel.labels(), "a kernel for other labels");
        return head;
    }

    /** A shard: the rows of one range, as the kernel takes them, and what lies on either side. */
    static byte[] save(Rows rows, RangeBoundary surroundings) {
        BinaryWriter out = new BinaryWriter();
        rows.write(out);
        surroundings.write(out);
        return out.toBytes();
    }

    @Override
    public void write(BinaryWriter out) {
        frame.write(out);
        kernel.write(out);
        out.writeDoubles(cuts);
    }

    @Override
    public int shardCount() {
        return cuts.length + 1;
    }

    @Override
    public int[] route(Points queries) {
        return SeriesSharding.route(frame.columns().withoutKey(), cuts, queries);
    }

    @Override
    public Shard open(byte[] shard) {
        BinaryReader in = new BinaryReader(shard);
        Rows rows = Rows.read(in);
        in.require(rows.count() > 0 && rows.dimensions() == 2, "a series of the wrong shape");
        LegModel model = new LegModel(kernel);
        Smoother smoother =
                new Smoother(model, rows, RangeBoundary.read(in, model.layout().width()));
        return new LegShard(this, rows, smoother);
    }

    @Override
    public SeriesColumns columns() {
        return frame.columns();
    }

    @Override
    public boolean holdsAnEnd(int shard) {
        return shard == cuts.length;
    }

    @Override
    public List<End> ends(Shard shard) {
        ForecastCalendar cadence = new ForecastCalendar(
                ((LegShard) shard).rows, frame.origin(), frame.step(), columns().calendar());
        return IntStream.range(0, frame.labels())
                .mapToObj(label -> new End(label, cadence))
                .toList();
    }

    private record LegShard(LegHead head, Rows rows, Smoother smoother) implements Shard {
        @Override
        public List<LatentEstimate> estimate(Points queries) {
            return List.of(LatentEstimate.of(head.restore(queries, smoother.predict(head.frame.points(queries)))));
        }
    }

    /** An unknown label gets the mean and variance of all labels. */
    private LatentGaussians restore(Points queries, Posterior posterior) {
        LatentGaussians answers = LatentGaussians.zeros(queries.count());
        for (int query = 0; query < queries.count(); query++) {
            int label = frame.labelOf(queries, query);
            if (label < 0) {
                answers.variance()[query] = 1;

            } else {
                LabelScale scale = frame.scales().get(label);

                answers.mean()[query] = scale.restore(posterior.mean()[query]);
                answers.variance()[query] = scale.restoreVariance(posterior.variance()[query]);
                answers.noise()[query] = scale.restoreVariance(kernel.noiseVariance(label));
            }
        }
        return answers;
    }
}
