package io.copse.spark.runtime;

import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.model.Shard;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.CoGroupFunction;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.KeyValueGroupedDataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Scores in batches and rebuilds the rows. That is faster than {@link Scoring}, and takes shards from where they lie, but Spark can no longer see through it. */
public final class BatchScoring {
    /** A batch holds about this many bytes of rows. The larger it is, the longer each expert stays in the CPU's cache. */
    private static final int BATCH_BYTES = 8 << 20;

    private static final int MOST_BATCH_ROWS = 65_536;

    private static final String SHARD_COLUMN = "shard";

    private BatchScoring() {}

    /** Appends the outputs. */
    public static Dataset<Row> transform(Dataset<Row> rows, FittedModel fitted, RowReader reader, OutputRows outputs) {
        Model model = fitted.model();
        StructType schema = rows.schema();
        long rowBytes =
                schema.defaultSize() + (long) Double.BYTES * model.features().size() * Math.max(1, outputs.labels());
        RowScorer scorer = new RowScorer(
                reader,
                outputs,
                outputs.appendTo(schema),
                schema.size(),
                model.head().readsEarlierQueries()
                        ? Integer.MAX_VALUE
                        : (int) Math.max(1, Math.min(MOST_BATCH_ROWS, BATCH_BYTES / rowBytes)));
        JavaSparkContext context = Scoring.contextOf(rows);
        Dataset<Row> scored = outputs.outputs().explains() || Scoring.isBroadcast(rows, fitted)
                ? byBroadcast(
                        model.head().readsEarlierQueries()
                                ? gathered(numbered(rows), fitted.broadcast(context), scorer)
                                : numbered(rows),
                        fitted.broadcast(context),
                        scorer)
                : byShard(numbered(rows), context.broadcast(new Parcel<>(model)), fitted.shards(context), scorer);
        // An encoder drops the columns' metadata, which later stages need.
        StructField[] fields = scorer.schema().fields();
        return numbered(scored)
                .select(IntStream.range(0, fields.length)
                        .mapToObj(at -> functions.col(nameAt(at)).as(fields[at].name(), fields[at].metadata()))
                        .toArray(Column[]::new));
    }

    /** The user's column names may repeat or need quoting; these do neither. */
    private static Dataset<Row> numbered(Dataset<Row> rows) {
        return rows.toDF(IntStream.range(0, rows.schema().size())
                .mapToObj(BatchScoring::nameAt)
                .toArray(String[]::new));
    }

    private static String nameAt(int position) {
        return "c" + position;
    }

    private static Dataset<Row> byBroadcast(
            Dataset<Row> rows, Broadcast<Parcel<ResidentModel>> whole, RowScorer scorer) {
        MapPartitionsFunction<Row, Row> score = partition -> {
            ResidentModel resident = whole.value().content();
            return scorer.score(partition, resident.model(), resident::shard);
        };
        return rows.mapPartitions(score, Encoders.row(scorer.schema()));
    }

    /** The queries of one shard in one task, and so those of one series. */
    private static Dataset<Row> gathered(Dataset<Row> rows, Broadcast<Parcel<ResidentModel>> whole, RowScorer scorer) {
        MapPartitionsFunction<Row, Row> route =
                partition -> scorer.route(partition, whole.value().content().model());
        return routed(rows, route)
                .repartition(
                        Scoring.TASKS_PER_SHARD
                                * whole.value().content().savedShards().size(),
                        functions.col(SHARD_COLUMN));
    }

    private static Dataset<Row> routed(Dataset<Row> rows, MapPartitionsFunction<Row, Row> route) {
        return rows.mapPartitions(route, Encoders.row(rows.schema().add(SHARD_COLUMN, DataTypes.IntegerType, false)));
    }

    private static Dataset<Row> byShard(
            Dataset<Row> rows, Broadcast<Parcel<Model>> head, JavaRDD<Parcel<byte[]>> shards, RowScorer scorer) {
        MapPartitionsFunction<Row, Row> route =
                partition -> scorer.route(partition, head.value().content());

        Dataset<Row> saved = rows.sparkSession()
                .createDataFrame(
                        shards.mapPartitionsWithIndex(
                                (index, shard) -> List.of(
                                                RowFactory.create(shard.next().content(), index))
                                        .iterator(),
                                false),
                        new StructType()
                                .add("saved", DataTypes.BinaryType, false)
                                .add(SHARD_COLUMN, DataTypes.IntegerType, false));
        CoGroupFunction<Integer, Row, Row, Row> score = (index, queries, shard) -> {
            if (!queries.hasNext()) {
                return Collections.emptyIterator();
            }
            Model model = head.value().content();
            Shard opened = model.head().open((byte[]) shard.next().get(0));
            return scorer.score(queries, model, asked -> opened);
        };
        int tasks = Scoring.TASKS_PER_SHARD * shards.getNumPartitions();
        return grouped(routed(rows, route), tasks).cogroup(grouped(saved, tasks), score, Encoders.row(scorer.schema()));
    }

    /** A fixed number of tasks, since Spark would merge them by their bytes, which say little about their work. */
    private static KeyValueGroupedDataset<Integer, Row> grouped(Dataset<Row> rows, int tasks) {
        return rows.repartition(tasks, functions.col(SHARD_COLUMN))
                .groupBy(functions.col(SHARD_COLUMN))
                .as(Encoders.INT(), Encoders.row(rows.schema()));
    }
}
