package io.copse.partitioning.kalman;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.drivers.Drivers;
import io.copse.kernels.forecast.Pooling;
import io.copse.kernels.linalg.Matrix;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.series.ForecastCalendar;
import io.copse.partitioning.series.LocalCalendar;
import io.copse.partitioning.series.NaiveForecast;
import io.copse.partitioning.series.PastRows;
import io.copse.partitioning.series.PlanningHead;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.series.SeriesSharding;
import io.copse.partitioning.series.SeriesTail;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Sends a query to the shard of its key or, for one series, to that of its time.
 *
 * @param cuts ascending: the last key code, or the last instant, of every shard but the last
 * @param relatives null for one series, and for a model from before format version 3
 * @param shardVersion the format version by which the shards are laid out, which a model keeps when it is saved again
 */
record SeriesHead(
        SeriesFrame frame,
        double[] cuts,
        Components components,
        Pooling pooling,
        @Nullable Relatives relatives,
        int shardVersion)
        implements PlanningHead {
    static final int SHARD_VERSION = 3;

    static SeriesHead read(BinaryReader in) {
        return new SeriesHead(
                SeriesFrame.read(in),
                in.readDoubles(),
                Components.read(in),
                Pooling.read(in),
                in.readBoolean() ? Relatives.read(in) : null,
                in.readInt());
    }

    /** A head of version 2 may have the shards of version 1. */
    static SeriesHead readEarlier(BinaryReader in, int version) {
        return new SeriesHead(
                SeriesFrame.plain(SeriesColumns.read(in), LocalCalendar.NONE),
                in.readDoubles(),
                Components.read(in),
                version == 1 ? Pooling.NONE : Pooling.read(in),
                null,
                version == 1 || in.readBoolean() ? 1 : 2);
    }

    @Override
    public void write(BinaryWriter out) {
        frame.write(out);
        out.writeDoubles(cuts);
        components.write(out);
        pooling.write(out);
        out.writeBoolean(relatives != null);
        if (relatives != null) {
            relatives.write(out);
        }
        out.writeInt(shardVersion);
    }

    @Override
    public SeriesColumns columns() {
        return frame.columns();
    }

    @Override
    public LocalCalendar localCalendar() {
        return frame.calendar();
    }

    @Override
    public int[] attributes() {
        return Indices.select(columns().covariateFeatures(), frame.attributes());
    }

    @Override
    public List<String> componentNames() {
        return components.names();
    }

    @Override
    public int shardCount() {
        return cuts.length + 1;
    }

    @Override
    public int[] route(Points queries) {
        return SeriesSharding.route(columns(), cuts, queries);
    }

    @Override
    public boolean routesByKey() {
        return columns().hasKey();
    }

    @Override
    public boolean readsEarlierQueries() {
        Drivers drivers = frame.drivers();
        return drivers != null && drivers.remembers();
    }

    @Override
    public boolean holdsAnEnd(int shard) {
        return columns().hasKey() || shard == cuts.length;
    }

    @Override
    public List<End> ends(Shard shard) {
        return seriesOf(shard).stream()
                .map(series -> new End(series.key(), calendar(series.range())))
                .toList();
    }

    @Override
    public Map<Integer, NaiveForecast> naiveForecasts(Shard shard) {
        Map<Integer, NaiveForecast> forecasts = new TreeMap<>();
        for (FittedSeries series : seriesOf(shard)) {
            Rows rows = frame.clocked(series.source(frame));
            forecasts.put(
                    series.key(),
                    NaiveForecast.of(
                            calendar(series.range()),
                            frame.periodsWith(series.range().combination().periods()),
                            rows.points().column(Sampling.TIME),
                            rows.labels()));
        }
        return forecasts;
    }

    @Override
    public Optional<SeriesTail> history(Shard shard, int key) {
        return seriesOf(shard).stream()
                .filter(series -> series.key() == key)
                .findFirst()
                .map(series -> series.source(frame))
                .map(rows -> new SeriesTail(rows.points().column(Sampling.TIME), rows.labels()));
    }

    @Override
    public Matrix pathScores(Shard shard, Points queries, int draws, long seed) {
        return ((SeriesShard) shard).pathScores(queries, draws, seed);
    }

    @Override
    public List<PastRows> pastRows(Shard shard) {
        return seriesOf(shard).stream()
                .map(series -> Anomalies.of(series, frame))
                .toList();
    }

    @Override
    public PlanningHead updated(int[] newCodes) {
        return new SeriesHead(
                frame,
                columns().hasKey()
                        ? Arrays.stream(cuts).map(cut -> newCodes[(int) cut]).toArray()
                        : cuts,
                components,
                pooling,
                relatives,
                SHARD_VERSION);
    }

    @Override
    public byte[] update(Shard shard, int[] newCodes, Rows rows, double latest) {
        return SeriesShard.save(new SeriesUpdate(frame, relatives, columns().hasKey() ? latest : Double.NaN)
                .apply(seriesOf(shard), newCodes, rows));
    }

    @Override
    public Shard open(byte[] shard) {
        return SeriesShard.read(this, new BinaryReader(shard));
    }

    private ForecastCalendar calendar(FittedRange range) {
        return new ForecastCalendar(
                range.rows(), range.origin(), range.step(), columns().calendar());
    }

    private static List<FittedSeries> seriesOf(Shard shard) {
        return ((SeriesShard) shard).series();
    }
}
