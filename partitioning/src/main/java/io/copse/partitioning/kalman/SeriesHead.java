package io.copse.partitioning.kalman;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.forecast.Pooling;
import io.copse.kernels.temporal.Decomposition;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.series.ForecastCalendar;
import io.copse.partitioning.series.Forecaster;
import io.copse.partitioning.series.NaiveForecast;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.series.SeriesSharding;
import io.copse.partitioning.series.SeriesTail;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Sends a query to the shard of its key or, for one series, to that of its time.
 *
 * @param cuts ascending: the last key code, or the last time, of every shard but the last
 * @param versionOne whether the shards are laid out as in format version 1, which a model keeps when it is saved again
 */
record SeriesHead(
        SeriesColumns columns,
        double[] cuts,
        Decomposition decomposition,
        List<String> componentNames,
        Pooling pooling,
        boolean versionOne)
        implements Forecaster {
    static SeriesHead read(BinaryReader in, boolean versionOne) {
        return new SeriesHead(
                SeriesColumns.read(in),
                in.readDoubles(),
                in.readName(Decomposition.class),
                in.readStrings(),
                versionOne ? Pooling.NONE : Pooling.read(in),
                versionOne || in.readBoolean());
    }

    @Override
    public void write(BinaryWriter out) {
        columns.write(out);
        out.writeDoubles(cuts);
        out.writeString(decomposition.name());
        out.writeStrings(componentNames);
        pooling.write(out);
        out.writeBoolean(versionOne);
    }

    @Override
    public int shardCount() {
        return cuts.length + 1;
    }

    @Override
    public int[] route(Points queries) {
        return SeriesSharding.route(columns, cuts, queries);
    }

    @Override
    public boolean routesByKey() {
        return columns.hasKey();
    }

    @Override
    public boolean holdsAnEnd(int shard) {
        return columns.hasKey() || shard == cuts.length;
    }

    @Override
    public List<End> ends(Shard shard) {
        return ((SeriesShard) shard)
                .stretches().stream()
                        .map(stretch -> new End(stretch.key(), calendar(stretch)))
                        .toList();
    }

    @Override
    public Map<Integer, NaiveForecast> naiveForecasts(Shard shard) {
        Map<Integer, NaiveForecast> forecasts = new TreeMap<>();
        for (FittedRange stretch : ((SeriesShard) shard).stretches()) {
            SeriesTail rows = rowsOf(stretch);
            forecasts.put(
                    stretch.key(),
                    NaiveForecast.of(calendar(stretch), stretch.combination().periods(), rows.times(), rows.labels()));
        }
        return forecasts;
    }

    @Override
    public Optional<SeriesTail> history(Shard shard, int key) {
        return ((SeriesShard) shard)
                .stretches().stream()
                        .filter(stretch -> stretch.key() == key)
                        .findFirst()
                        .map(SeriesHead::rowsOf);
    }

    @Override
    public Shard open(byte[] shard) {
        return SeriesShard.read(this, new BinaryReader(shard));
    }

    private ForecastCalendar calendar(FittedRange stretch) {
        return new ForecastCalendar(stretch.rows(), stretch.origin(), stretch.step(), columns.calendar());
    }

    private static SeriesTail rowsOf(FittedRange stretch) {
        return new SeriesTail(
                Arrays.stream(stretch.rows().points().column(Sampling.TIME))
                        .map(time -> stretch.origin() + time)
                        .toArray(),
                Arrays.stream(stretch.rows().labels())
                        .map(stretch.scale()::restore)
                        .toArray());
    }
}
