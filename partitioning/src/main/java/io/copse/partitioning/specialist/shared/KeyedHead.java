package io.copse.partitioning.specialist.shared;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Points;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.series.Forecaster;
import io.copse.partitioning.series.NaiveForecast;
import io.copse.partitioning.series.SeriesSharding;
import io.copse.partitioning.series.SeriesTail;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The head of a model with one expert for each key or, if there is no key, for each range of time. */
public interface KeyedHead extends Forecaster {
    /** As in a {@link SeriesSharding}. */
    double[] cuts();

    SeriesExpert.ExpertReader reader();

    @Override
    default int shardCount() {
        return cuts().length + 1;
    }

    @Override
    default int[] route(Points queries) {
        return cuts().length == 0 ? new int[queries.count()] : SeriesSharding.route(columns(), cuts(), queries);
    }

    @Override
    default boolean routesByKey() {
        return columns().hasKey();
    }

    @Override
    default boolean holdsAnEnd(int shard) {
        return columns().hasKey() || shard == cuts().length;
    }

    @Override
    default Shard open(byte[] shard) {
        return new KeyedShard(this, new BinaryReader(shard));
    }

    @Override
    default List<End> ends(Shard shard) {
        return ((KeyedShard) shard)
                .tails().entrySet().stream()
                        .map(tail -> new End(tail.getKey(), tail.getValue().calendar(columns())))
                        .toList();
    }

    @Override
    default Map<Integer, NaiveForecast> naiveForecasts(Shard shard) {
        Map<Integer, NaiveForecast> forecasts = new TreeMap<>();
        ((KeyedShard) shard)
                .tails()
                .forEach((key, tail) -> forecasts.put(
                        key, NaiveForecast.of(tail.calendar(columns()), List.of(), tail.times(), tail.labels())));
        return forecasts;
    }

    @Override
    default Optional<SeriesTail> history(Shard shard, int key) {
        return Optional.ofNullable(((KeyedShard) shard).tails().get(key));
    }
}
