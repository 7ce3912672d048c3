package example;

import io.copse.spark.GaussianProcessRegressor;
import io.copse.spark.ProbabilisticRegressionEvaluator;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.feature.StringIndexer;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Copse as the last stage of a pipeline. The argument is the path of the diamonds table. */
public final class DiamondsPipeline {
    private DiamondsPipeline() {}

    public static void main(String[] arguments) {
        SparkSession spark = SparkSession.builder().appName("diamonds").getOrCreate();
        Dataset<Row>[] parts = spark.read()
                .option("header", true)
                .option("inferSchema", true)
                .csv(arguments[0])
                .randomSplit(new double[] {0.8, 0.2}, 1);
        Pipeline pipeline = new Pipeline().setStages(new PipelineStage[] {
            new StringIndexer()
                    .setInputCols(new String[] {"color", "clarity"})
                    .setOutputCols(new String[] {"colorCode", "clarityCode"}),
            new VectorAssembler()
                    .setInputCols(new String[] {"carat", "y", "colorCode", "clarityCode"})
                    .setOutputCol("features"),
            new GaussianProcessRegressor().setLabelCol("price").setVarianceCol("variance")
        });
        Dataset<Row> scored = pipeline.fit(parts[0]).transform(parts[1]).cache();
        ProbabilisticRegressionEvaluator evaluator = new ProbabilisticRegressionEvaluator().setLabelCol("price");
        System.out.printf(
                "RMSE %.0f, 95%% coverage %.3f%n",
                evaluator.setMetricName("rmse").evaluate(scored),
                evaluator.setMetricName("coverage").evaluate(scored));
        spark.stop();
    }
}
