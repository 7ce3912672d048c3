package io.copse.partitioning.kalman;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.statespace.Smoother;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.model.SoftCache;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One time range of a series, or some whole series by ascending key. Each is filtered when it is first asked. */
final class SeriesShard implements Shard {
    private static final Logger LOG = LoggerFactory.getLogger(SeriesShard.class);

    private final SeriesHead head;
    private final List<FittedSeries> series;
    private final int[] keys;
    private final SoftCache<List<Smoother>> smoothers;
    private final AtomicBoolean warned = new AtomicBoolean();

    private SeriesShard(SeriesHead head, List<FittedSeries> series) {
        this.head = head;
        this.series = series;
        keys = series.stream().mapToInt(FittedSeries::key).toArray();
        smoothers =
                new SoftCache<>(keys.length, index -> series.get(index).range().smoothers());
    }

    static SeriesShard read(SeriesHead head, BinaryReader in) {
        return new SeriesShard(
                head,
                Stream.generate(() -> FittedSeries.read(in, head.frame(), head.shardVersion()))
                        .limit(in.readCount(Double.BYTES))
                        .toList());
    }

    static byte[] save(List<FittedSeries> series) {
        BinaryWriter out = new BinaryWriter();
        out.writeInt(series.size());
        series.forEach(one -> one.write(out));
        return out.toBytes();
    }

    List<FittedSeries> series() {
        return series;
    }

    @Override
    public List<LatentEstimate> estimate(Points queries) {
        return List.of(LatentEstimate.of(answer(queries, false).get(0)));
    }

    @Override
    public List<LatentGaussians> components(Points queries) {
        return answer(queries, true);
    }

    Matrix pathScores(Points queries, int draws, long seed) {
        int index = indexOf(queries, 0);
        return index < 0
                ? Paths.ofStranger(head.columns().forKernel(queries, 0), draws, seed)
                : Paths.of(
                        series.get(index).range(),
                        smoothers.get(index),
                        head,
                        head.columns().forKernel(queries, 0),
                        draws,
                        seed);
    }

    private int indexOf(Points queries, int query) {
        return Arrays.binarySearch(keys, head.columns().keyOf(queries, query));
    }

    private List<LatentGaussians> answer(Points queries, boolean byComponent) {
        List<LatentGaussians> answers = Stream.generate(() -> LatentGaussians.zeros(queries.count()))
                .limit(byComponent ? head.componentNames().size() : 1)
                .toList();
        Points source = head.columns().forKernel(queries, 0);
        int[] seriesOf = IntStream.range(0, queries.count())
                .map(query -> indexOf(queries, query))
                .toArray();
        IntStream.range(0, seriesOf.length)
                .filter(query -> seriesOf[query] < 0)
                .mapToObj(query -> new int[] {query})
                .forEach(query -> answers.get(0).place(answerUnseen(source.select(query)), query));
        int[][] groups = Indices.group(seriesOf, keys.length);
        for (int index = 0; index < groups.length; index++) {
            if (groups[index].length > 0) {
                Points own = source.select(groups[index]);
                List<LatentGaussians> parts = byComponent
                        ? series.get(index).components(smoothers.get(index), head, own)
                        : List.of(series.get(index).predict(smoothers.get(index), head, own));
                for (int part = 0; part < answers.size(); part++) {
                    answers.get(part).place(parts.get(part), groups[index]);
                }
            }
        }
        return answers;
    }

    /** Without attributes, the prior of a series is the mean and variance of all labels. */
    private LatentGaussians answerUnseen(Points query) {
        Relatives relatives = head.relatives();
        Strangers strangers = relatives == null ? null : relatives.strangers();
        if (!warned.getAndSet(true)) {
            LOG.warn("Some rows have a series key that is missing or was not trained. They get "
                    + (strangers == null ? "" : "what their attributes suggest, or else ")
                    + "the mean and variance of all training labels.");
        }
        Optional<LatentGaussians> suggested = relatives == null || strangers == null
                ? Optional.empty()
                : strangers.predict(query, head.frame(), relatives);
        return suggested.orElseGet(() -> new LatentGaussians(new double[1], new double[] {1}, new double[1]));
    }
}
