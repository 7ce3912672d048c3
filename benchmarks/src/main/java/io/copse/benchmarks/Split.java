package io.copse.benchmarks;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/** A benchmark set's training and test rows, cached, with the label standardised by the training rows. */
record Split(String name, Dataset<Row> train, Dataset<Row> test, String[] features) implements AutoCloseable {
    static final String LABEL = "label";
    static final List<String> SEVEN =
            List.of("pol", "elevators", "bike", "kin40k", "protein", "keggdirected", "cadata");

    /** In every other set the label is the last column. */
    private static final Map<String, String> LABELS = Map.of("california_housing", "median_house_value");

    private static final String GENERATED = "generated-";
    private static final int GENERATED_TEST_ROWS = 1_000_000;
    private static final double SCORED_SHARE = 0.05;

    /** A set in the data folder, or {@code generated-ROWS}. */
    static Split named(SparkSession spark, Path dataFolder, String name) {
        if (!name.startsWith(GENERATED)) {
            return read(spark, dataFolder, name);
        }
        return new Split(
                name,
                cached(Generated.train(spark, Long.parseLong(name.substring(GENERATED.length())))),
                cached(Generated.test(spark, GENERATED_TEST_ROWS)),
                Generated.FEATURES);
    }

    /** Reads {@code DATA_DIR/NAME/train.csv.gz} and {@code test.csv.gz}. */
    static Split read(SparkSession spark, Path dataFolder, String name) {
        Dataset<Row> train = csv(spark, dataFolder.resolve(name).resolve("train.csv.gz"));
        Dataset<Row> test = csv(spark, dataFolder.resolve(name).resolve("test.csv.gz"));
        String[] columns = train.columns();
        String label = LABELS.getOrDefault(name, columns[columns.length - 1]);
        Row moments =
                train.agg(functions.avg(label), functions.stddev_pop(label)).head();
        return new Split(
                name,
                standardised(train, label, moments),
                standardised(test, label, moments),
                Arrays.stream(columns).filter(column -> !column.equals(label)).toArray(String[]::new));
    }

    /** The test rows that accuracy is measured on: all of a real set's, and a fixed part of the generated million. */
    Dataset<Row> scored() {
        return name.startsWith(GENERATED) ? test.sample(SCORED_SHARE, 0) : test;
    }

    @Override
    public void close() {
        train.unpersist();
        test.unpersist();
    }

    static Dataset<Row> csv(SparkSession spark, Path file) {
        return spark.read().option("header", true).option("inferSchema", true).csv(file.toString());
    }

    private static Dataset<Row> standardised(Dataset<Row> rows, String label, Row moments) {
        return cached(rows.withColumnRenamed(label, LABEL)
                .withColumn(
                        LABEL, functions.col(LABEL).minus(moments.getDouble(0)).divide(moments.getDouble(1)))
                .repartition(Sessions.CORES));
    }

    private static Dataset<Row> cached(Dataset<Row> rows) {
        rows.cache().count();
        return rows;
    }
}
