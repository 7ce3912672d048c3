package io.copse.benchmarks;

import io.copse.partitioning.format.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.regression.GBTRegressor;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Spark's boosted trees on a table of numbers, in the protocol that {@code benchmarks/peers/contender.py} describes. */
final class SparkBoosting {
    private SparkBoosting() {}

    static void run(List<String> arguments) throws IOException {
        try (SparkSession spark = Sessions.local()) {
            for (int seed = 0; seed < Integer.parseInt(arguments.get(2)); seed++) {
                Stopwatch watch = new Stopwatch();
                Dataset<Row> train = Split.csv(spark, Path.of(arguments.get(0), "train.csv.gz"));
                String[] columns = train.columns();
                VectorAssembler assembler = new VectorAssembler()
                        .setInputCols(Arrays.copyOf(columns, columns.length - 1))
                        .setOutputCol("features");
                Transformer model = new GBTRegressor()
                        .setMaxIter(100)
                        .setMaxDepth(6)
                        .setMaxBins(64)
                        .setSeed(seed)
                        .setLabelCol(columns[columns.length - 1])
                        .fit(assembler.transform(train).repartition(Sessions.CORES));
                double fitSeconds = watch.lap();
                List<Row> predicted = model.transform(
                                assembler.transform(Split.csv(spark, Path.of(arguments.get(0), "test.csv.gz"))))
                        .select("prediction")
                        .collectAsList();
                Files.write(
                        Path.of(arguments.get(1), seed + ".csv"),
                        Stream.concat(
                                        Stream.of("prediction"),
                                        predicted.stream().map(Row::mkString))
                                .toList());
                System.out.println(Json.toText(Map.of("fit", fitSeconds, "predict", watch.lap())));
            }
        }
    }
}
