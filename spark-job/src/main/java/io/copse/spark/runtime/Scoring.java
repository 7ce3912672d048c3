package io.copse.spark.runtime;

import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.SlicedHead;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.network.util.JavaUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RuntimeConfig;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.catalyst.plans.logical.LeafNode;
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Appends a model's outputs through one column function that reads only the features, so that every other column is left to Spark.
 * The model goes to the rows if executors can hold it, and otherwise rows are shuffled until each task needs few shards.
 */
public final class Scoring {
    /** The Spark setting for the most bytes of shards that pass through the driver to reach a column function. */
    public static final String RELAY_LIMIT_SETTING = "spark.copse.maxRelayedModelSize";

    /** The Spark setting that trades the column function for the speed of batches. */
    public static final String BATCH_SETTING = "spark.copse.transformInBatches";

    /** Shards reach tasks by hash; with spare tasks, few have to share one. */
    static final int TASKS_PER_SHARD = 2;

    /** The share of an executor's heap that a broadcast model may take once its experts are open. */
    private static final double HEAP_SHARE = 0.5;

    private Scoring() {}

    /** Whether the whole model can go to every executor. */
    public static boolean isBroadcast(Dataset<Row> rows, FittedModel fitted) {
        Head head = fitted.model().head();
        long heap = Executors.of(contextOf(rows)).heapBytes();
        boolean fitsExecutors = head.shardCount() == 1 || head.bytesWhenOpen(fitted.bytes()) <= HEAP_SHARE * heap;
        // A stream cannot be sorted by shard, and nor can rows that each need every shard.
        return rows.isStreaming() || head instanceof SlicedHead || (fitted.isOnDriver() && fitsExecutors);
    }

    /**
     * Appends the outputs.
     *
     * @param skipInvalid whether a row that cannot be read is dropped, or refused
     */
    public static Dataset<Row> transform(
            Dataset<Row> given, FittedModel fitted, RowReader reader, OutputRows outputs, boolean skipInvalid) {
        Dataset<Row> rows = onExecutors(given);
        StructField[] fields = rows.schema().fields();
        Column features = functions.struct(Arrays.stream(reader.positions())
                .mapToObj(at -> columnOf(rows, fields[at].name()))
                .toArray(Column[]::new));
        RowReader packed = reader.packed();
        Dataset<Row> usable = skipInvalid && reader.vector() != RowReader.NO_VECTOR
                ? rows.filter(functions
                        .udf((UDF1<Row, Boolean>) row -> packed.fault(row).isEmpty(), DataTypes.BooleanType)
                        .withName("copse_readable")
                        .apply(features))
                : rows;
        if (outputs.outputs().columns().isEmpty()) {
            return usable;
        }
        boolean broadcast = outputs.outputs().explains() || isBroadcast(rows, fitted);
        // A stream cannot be gathered by series, so each of its rows is answered as if it were the only one.
        boolean together = fitted.model().head().readsEarlierQueries();
        if (together && !rows.isStreaming()) {
            return broadcast
                    ? inOrder(usable, fitted, reader, outputs)
                    : BatchScoring.transform(usable, fitted, reader, outputs);
        }
        RuntimeConfig settings = rows.sparkSession().conf();
        if ((!together && Boolean.parseBoolean(settings.get(BATCH_SETTING, "false")))
                || (!broadcast
                        && fitted.bytes() > JavaUtils.byteStringAsBytes(settings.get(RELAY_LIMIT_SETTING, "8g")))) {
            return BatchScoring.transform(usable, fitted, reader, outputs);
        }
        ScoreFunction score = new ScoreFunction(
                broadcast
                        ? new ShardSource.WholeModel(fitted.broadcast(contextOf(rows)))
                        : fitted.relay(contextOf(rows)),
                packed,
                outputs);
        StructType added = outputs.appendTo(new StructType());
        String answer = unusedName("copse_answer", outputs.appendTo(rows.schema()));
        Dataset<Row> answered = broadcast
                ? usable.withColumn(
                        answer,
                        functions
                                .udf((UDF1<Row, Row>) score::answer, added)
                                .withName("copse")
                                .asNonNullable()
                                .apply(features))
                : answerByShard(usable, features, score, fitted.model().head().shardCount(), answer, added);
        return answered.select(Stream.concat(
                                Stream.of(functions.col("*")),
                                Arrays.stream(added.fields())
                                        .map(field -> functions
                                                .col(answer)
                                                .getField(field.name())
                                                .as(field.name(), field.metadata())))
                        .toArray(Column[]::new))
                .drop(answer);
    }

    /** A small model keeps the rows' order, even if they must be gathered by series. */
    private static Dataset<Row> inOrder(Dataset<Row> rows, FittedModel fitted, RowReader reader, OutputRows outputs) {
        String position = unusedName("copse_position", outputs.appendTo(rows.schema()));
        return BatchScoring.transform(
                        rows.withColumn(position, functions.monotonically_increasing_id()), fitted, reader, outputs)
                .orderBy(position)
                .drop(position);
    }

    /** The optimiser would score rows that came from the driver's memory itself, on one thread, even to explain the plan. */
    private static Dataset<Row> onExecutors(Dataset<Row> rows) {
        LogicalPlan plan = rows.queryExecution().analyzed();
        boolean local = !rows.isStreaming()
                && plan.find(node -> node instanceof LeafNode && !(node instanceof LocalRelation))
                        .isEmpty();
        return local ? rows.coalesce(contextOf(rows).defaultParallelism()) : rows;
    }

    private static Dataset<Row> answerByShard(
            Dataset<Row> rows, Column features, ScoreFunction score, int shards, String answer, StructType added) {
        Column scratch = functions.col(answer);
        return rows.withColumn(
                        answer,
                        functions
                                .udf((UDF1<Row, Integer>) score::route, DataTypes.IntegerType)
                                .withName("copse_shard")
                                .apply(features))
                // A fixed number of tasks, since Spark would merge them by their bytes, which say little about their
                // work.
                .repartition(TASKS_PER_SHARD * shards, scratch)
                .sortWithinPartitions(scratch)
                // Spark would move a filter on the prediction ahead of the shuffle, but never past a generator that it
                // depends on.
                .withColumn(answer, functions.explode(functions.array(scratch)))
                .withColumn(
                        answer,
                        functions
                                .udf((UDF2<Row, Integer, Row>) (row, shard) -> score.answer(row), added)
                                .withName("copse")
                                .asNonNullable()
                                .apply(features, scratch));
    }

    /** By its exact name, though Spark by default cannot tell x from X. */
    private static Column columnOf(Dataset<Row> rows, String name) {
        if (Arrays.stream(rows.columns()).filter(name::equalsIgnoreCase).count() == 1) {
            return functions.col("`" + name.replace("`", "``") + "`");
        }
        return rows.colRegex(name.codePoints()
                .mapToObj(point -> "\\x{" + Integer.toHexString(point) + "}")
                .collect(Collectors.joining("", "`(?-i)", "`")));
    }

    private static String unusedName(String name, StructType schema) {
        return Arrays.stream(schema.fieldNames()).anyMatch(name::equalsIgnoreCase)
                ? unusedName(name + "_", schema)
                : name;
    }

    static JavaSparkContext contextOf(Dataset<Row> rows) {
        return JavaSparkContext.fromSparkContext(rows.sparkSession().sparkContext());
    }
}
