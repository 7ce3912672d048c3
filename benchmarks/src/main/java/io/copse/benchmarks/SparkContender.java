package io.copse.benchmarks;

import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.format.Json;
import io.copse.spark.GaussianProcessRegressionModel;
import io.copse.spark.GaussianProcessRegressor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.regression.GBTRegressor;
import org.apache.spark.sql.SparkSession;

/**
 * The side of the peer comparison that runs on Spark: Copse with the named expert, or Spark's boosted trees. It speaks
 * the protocol that {@code benchmarks/peers/contender.py} describes.
 */
final class SparkContender {
    private static final String BOOSTED_TREES = "gbt";

    private SparkContender() {}

    static void run(List<String> arguments) throws IOException {
        try (SparkSession spark = Sessions.local()) {
            for (String set : arguments.subList(2, arguments.size())) {
                try (Split split = Split.named(spark, Path.of(arguments.get(1)), set)) {
                    System.out.println(Json.toText(Map.of("version", "Spark " + spark.version())));
                    System.out.println(Json.toText(measure(arguments.get(0), split)));
                }
            }
        }
    }

    private static Map<String, Object> measure(String method, Split split) throws IOException {
        Map<String, Object> figures = new LinkedHashMap<>();
        Stopwatch watch = new Stopwatch();
        Transformer model = method.equals(BOOSTED_TREES) ? boost(split) : fitCopse(method, split);
        figures.put("fit_seconds", watch.lap());
        model.transform(split.test()).write().format("noop").mode("overwrite").save();
        figures.put("predict_seconds", watch.lap());
        figures.put("finished_at", System.currentTimeMillis() / 1e3);
        if (model instanceof GaussianProcessRegressionModel copse) {
            Scores scores = AccuracyBenchmark.score(copse, split);
            figures.put("rmse", scores.rmse());
            figures.put("nll", scores.nll());
            figures.put("coverage", scores.coverage());
            double tableBytes = (double) Double.BYTES * copse.summary().rows() * (copse.numFeatures() + 1);
            figures.put("size_ratio", Scratch.savedBytes(copse) / tableBytes);
        } else {
            figures.put("rmse", new RegressionEvaluator().evaluate(model.transform(split.scored())));
        }
        return figures;
    }

    private static Transformer fitCopse(String expert, Split split) {
        return new GaussianProcessRegressor()
                .setExpert(expert)
                // A learned distribution gives some labels a probability, which does not compare with the peers'
                // densities.
                .setLikelihood("gaussian")
                .setInputCols(split.features())
                .setVarianceCol("variance")
                .fit(split.train());
    }

    private static Transformer boost(Split split) {
        return new Pipeline()
                .setStages(new PipelineStage[] {
                    new VectorAssembler().setInputCols(split.features()).setOutputCol("features"),
                    new GBTRegressor().setMaxIter(100).setMaxDepth(6).setMaxBins(64)
                })
                .fit(split.train());
    }
}
