package io.copse.partitioning.kalman;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.statespace.Smoother;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.model.SoftCache;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One time range of a series, or some whole series by ascending key. Each is filtered when it is first asked. */
final class SeriesShard implements Shard {
    private static final Logger LOG = LoggerFactory.getLogger(SeriesShard.class);

    private final SeriesHead head;
    private final List<FittedRange> stretches;
    private final int[] keys;
    private final SoftCache<List<Smoother>> smoothers;
    private final AtomicBoolean warned = new AtomicBoolean();

    private SeriesShard(SeriesHead head, List<FittedRange> stretches) {
        this.head = head;
        this.stretches = stretches;
        keys = stretches.stream().mapToInt(FittedRange::key).toArray();
        smoothers = new SoftCache<>(keys.length, index -> stretches.get(index).smoothers());
    }

    static SeriesShard read(SeriesHead head, BinaryReader in) {
        List<FittedRange> stretches = new ArrayList<>();
        for (int left = in.readCount(Double.BYTES); left > 0; left--) {
            stretches.add(FittedRange.read(in, head.columns(), head.versionOne()));
        }
        return new SeriesShard(head, stretches);
    }

    static byte[] save(List<FittedRange> stretches) {
        BinaryWriter out = new BinaryWriter();
        out.writeInt(stretches.size());
        stretches.forEach(stretch -> stretch.write(out));
        return out.toBytes();
    }

    List<FittedRange> stretches() {
        return stretches;
    }

    @Override
    public List<LatentEstimate> estimate(Points queries) {
        return List.of(LatentEstimate.of(answer(queries, false).get(0)));
    }

    @Override
    public List<LatentGaussians> components(Points queries) {
        return answer(queries, true);
    }

    private List<LatentGaussians> answer(Points queries, boolean byComponent) {
        List<LatentGaussians> answers = Stream.generate(() -> LatentGaussians.zeros(queries.count()))
                .limit(byComponent ? head.componentNames().size() : 1)
                .toList();
        int[] stretchOf = new int[queries.count()];
        for (int query = 0; query < stretchOf.length; query++) {
            stretchOf[query] = Arrays.binarySearch(keys, head.columns().keyOf(queries, query));
            if (stretchOf[query] < 0) {
                answerUnseen(answers.get(0), query);
            }
        }
        int[][] groups = Indices.group(stretchOf, keys.length);
        for (int index = 0; index < groups.length; index++) {
            if (groups[index].length > 0) {
                List<LatentGaussians> parts = answer(index, queries.select(groups[index]), byComponent);
                for (int part = 0; part < answers.size(); part++) {
                    answers.get(part).place(parts.get(part), groups[index]);
                }
            }
        }
        return answers;
    }

    private List<LatentGaussians> answer(int index, Points queries, boolean byComponent) {
        FittedRange stretch = stretches.get(index);
        Points own = head.columns().forKernel(queries, stretch.origin());
        return byComponent
                ? stretch.components(smoothers.get(index), head, own)
                : List.of(stretch.predict(smoothers.get(index), head.pooling(), own));
    }

    /** The prior of a series without rows is the mean and variance of all labels. */
    private void answerUnseen(LatentGaussians answers, int query) {
        answers.variance()[query] = 1;

        if (!warned.getAndSet(true)) {
            LOG.warn("Some rows have a series key that is missing or was not trained. They get the mean and variance of"
                    + " all training labels.");
        }
    }
}
