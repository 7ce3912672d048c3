package io.copse.partitioning.methods.series.kalman;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.temporal.Decomposition;
import io.copse.partitioning.methods.series.ForecastCalendar;
import io.copse.partitioning.methods.series.Forecaster;
import io.copse.partitioning.methods.series.SeriesColumns;
import io.copse.partitioning.methods.series.SeriesSharding;
import io.copse.partitioning.model.Shard;
import java.util.List;

/**
 * Sends a query to the shard of its key or, for one series, to that of its time.
 *
 * @param cuts ascending: the last key code, or the last time, of every shard but the last
 */
record SeriesHead(SeriesColumns columns, double[] cuts, Decomposition decomposition, List<String> componentNames)
        implements Forecaster {

    static SeriesHead read(BinaryReader in) {
        return new SeriesHead(
                SeriesColumns.read(in), in.readDoubles(), in.readName(Decomposition.class), in.readStrings());
    }

    @Override
    public void write(BinaryWriter out) {
        columns.write(out);
        out.writeDoubles(cuts);
        out.writeString(decomposition.name());
        out.writeStrings(componentNames);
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
                        .map(stretch -> new End(
                                stretch.key(),
                                new ForecastCalendar(
                                        stretch.rows(), stretch.origin(), stretch.step(), columns.calendar())))
                        .toList();
    }

    @Override
    public Shard open(byte[] shard) {
        return SeriesShard.read(this, new BinaryReader(shard));
    }
}
