package io.copse.spark;

import io.copse.kernels.specialist.changepoint.Detector;
import io.copse.kernels.specialist.changepoint.OnlineDetector;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.function.FlatMapGroupsWithStateFunction;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.streaming.GroupState;
import org.apache.spark.sql.streaming.GroupStateTimeout;
import org.apache.spark.sql.streaming.OutputMode;
import org.apache.spark.sql.types.StructType;

/** Runs one {@link OnlineDetector} per key over rows of key, time and value. */
record OnlineDetection(Detector detector) implements Serializable {
    private static final int KEY = 0;
    private static final int TIME = 1;
    private static final int VALUE = 2;

    Dataset<Row> changesIn(Dataset<Row> readings) {
        Encoder<Row> changes = Encoders.row(
                StructType.fromDDL("key string, start double, detected double, before double, after double"));
        if (readings.isStreaming()) {
            return readings.groupByKey((MapFunction<Row, String>) row -> row.getString(KEY), Encoders.STRING())
                    .flatMapGroupsWithState(
                            (FlatMapGroupsWithStateFunction<String, Row, byte[], Row>) this::resume,
                            OutputMode.Append(),
                            Encoders.BINARY(),
                            changes,
                            GroupStateTimeout.NoTimeout());
        }
        // Spark sorts, and spills if it must, so a series of any length passes through in constant memory.
        return readings.repartition(readings.col("key"))
                .sortWithinPartitions("key", "time", "value")
                .mapPartitions((MapPartitionsFunction<Row, Row>) this::scan, changes);
    }

    private Iterator<Row> scan(Iterator<Row> sorted) {
        List<Row> changes = new ArrayList<>();
        String key = "";
        OnlineDetector watch = detector.watch();
        while (sorted.hasNext()) {
            Row row = sorted.next();
            if (!row.getString(KEY).equals(key)) {
                key = row.getString(KEY);
                watch = detector.watch();
            }
            observe(watch, row, changes);
        }
        return changes.iterator();
    }

    private Iterator<Row> resume(String key, Iterator<Row> arrived, GroupState<byte[]> state) {
        List<Row> rows = new ArrayList<>();
        arrived.forEachRemaining(rows::add);
        rows.sort(Comparator.<Row>comparingDouble(row -> row.getDouble(TIME))
                .thenComparingDouble(row -> row.getDouble(VALUE)));
        OnlineDetector watch = state.exists() ? detector.watch().restore(state.get()) : detector.watch();
        List<Row> changes = new ArrayList<>();
        rows.forEach(row -> observe(watch, row, changes));
        state.update(watch.save());
        return changes.iterator();
    }

    private static void observe(OnlineDetector watch, Row row, List<Row> changes) {
        watch.observe(row.getDouble(TIME), row.getDouble(VALUE))
                .ifPresent(change -> changes.add(RowFactory.create(
                        row.getString(KEY),
                        change.start(),
                        change.detected(),
                        change.levelBefore(),
                        change.levelAfter())));
    }
}
