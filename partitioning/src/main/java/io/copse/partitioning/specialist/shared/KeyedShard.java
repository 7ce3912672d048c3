package io.copse.partitioning.specialist.shared;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.model.SoftCache;
import io.copse.partitioning.series.SeriesTail;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Some series by ascending key. Each expert is read when it is first asked. */
final class KeyedShard implements Shard {
    private static final Logger LOG = LoggerFactory.getLogger(KeyedShard.class);

    private final KeyedHead head;
    private final SeriesExpert.ExpertReader reader;
    private final int[] keys;
    private final List<SeriesTail> tails = new ArrayList<>();
    private final SoftCache<SeriesExpert> experts;
    private final AtomicBoolean warned = new AtomicBoolean();

    KeyedShard(KeyedHead head, BinaryReader in) {
        this.head = head;
        reader = head.reader();
        keys = in.readInts();
        List<Supplier<BinaryReader>> sections = new ArrayList<>();
        while (sections.size() < keys.length) {
            tails.add(SeriesTail.read(in));
            sections.add(in.readSection());
        }
        experts = new SoftCache<>(
                keys.length, index -> reader.read(sections.get(index).get()));
    }

    static byte[] save(List<KeyedFit.FittedSeries> series) {
        BinaryWriter out = new BinaryWriter();
        out.writeInts(series.stream().mapToInt(KeyedFit.FittedSeries::key).toArray());
        for (KeyedFit.FittedSeries one : series) {
            one.tail().write(out);
            out.writeBytes(one.expert());
        }
        return out.toBytes();
    }

    /** Of the series that have a time. */
    Map<Integer, SeriesTail> tails() {
        Map<Integer, SeriesTail> byKey = new TreeMap<>();
        IntStream.range(0, keys.length)
                .filter(at -> tails.get(at).times().length > 0)
                .forEach(at -> byKey.put(keys[at], tails.get(at)));
        return byKey;
    }

    @Override
    public List<LatentEstimate> estimate(Points queries) {
        return List.of(LatentEstimate.of(answer(queries, 1, (expert, own) -> List.of(expert.predict(own)))
                .get(0)));
    }

    @Override
    public List<LatentGaussians> components(Points queries) {
        return answer(queries, head.componentNames().size(), SeriesExpert::components);
    }

    @Override
    public double[] floors(Points queries) {
        return answer(
                        queries,
                        1,
                        (expert, own) -> List.of(new LatentGaussians(
                                expert.floors(own), new double[own.count()], new double[own.count()])))
                .get(0)
                .mean();
    }

    private List<LatentGaussians> answer(
            Points queries, int count, BiFunction<SeriesExpert, Points, List<LatentGaussians>> ask) {
        List<LatentGaussians> answers = Stream.generate(() -> LatentGaussians.zeros(queries.count()))
                .limit(count)
                .toList();
        int[][] groups = Indices.group(
                IntStream.range(0, queries.count())
                        .map(query -> {
                            int found = Arrays.binarySearch(keys, head.columns().keyOf(queries, query));
                            return found < 0 ? keys.length : found;
                        })
                        .toArray(),
                keys.length + 1);
        for (int index = 0; index < groups.length; index++) {
            int[] asked = groups[index];
            if (asked.length == 0) {
                continue;
            }
            Optional<SeriesExpert> expert =
                    index < keys.length ? Optional.of(experts.get(index)) : reader.forUnseenKeys();
            if (expert.isPresent()) {
                List<LatentGaussians> parts = ask.apply(expert.get(), queries.select(asked));
                IntStream.range(0, count).forEach(part -> answers.get(part).place(parts.get(part), asked));
            } else {
                Arrays.stream(asked).forEach(query -> answers.get(0).variance()[query] = 1);
                if (!warned.getAndSet(true)) {
                    LOG.warn(
                            "Some rows have a series key that is missing or was not trained. They get the mean and variance of all training labels.");
                }
            }
        }
        return answers;
    }
}
