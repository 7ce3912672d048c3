package io.copse.spark;

import static io.copse.spark.TestSpark.answers;
import static io.copse.spark.TestSpark.waves;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.scorer.Prediction;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class RegressorTest {
    private static final Dataset<Row> TRAIN = waves(600, 1);
    private static final Dataset<Row> TEST = waves(400, 2);
    private static final GaussianProcessRegressor REGRESSOR = new GaussianProcessRegressor();
    private static final GaussianProcessRegressionModel MODEL = REGRESSOR.fit(TRAIN);

    private static GaussianProcessRegressionModel model() {
        return MODEL.copy(ParamMap.empty());
    }

    @Test
    void predictsInTheLabelsUnitsWithHonestIntervals() {
        Dataset<Row> scored = model().setVarianceCol("variance").transform(TEST);
        ProbabilisticRegressionEvaluator evaluator = new ProbabilisticRegressionEvaluator();
        assertThat(evaluator.setMetricName("rmse").evaluate(scored)).isBetween(0.08, 0.125);
        assertThat(evaluator.setMetricName("coverage").evaluate(scored)).isBetween(0.9, 0.99);
        assertThat(MODEL.summary().leaveOneOutRmse()).isBetween(0.08, 0.125);
        assertThat(MODEL.summary().rows()).isEqualTo(600);
        assertThat(MODEL.featureImportances().apply(0)).isGreaterThan(0.9);
    }

    @Test
    void jointSamplesOfADatasetEqualTheScorers() {
        Dataset<Row> few = TEST.limit(3);
        String[] names = MODEL.featureNames();
        List<Map<String, Double>> rows = few.collectAsList().stream()
                .map(row -> Map.of(names[0], row.getDouble(1), names[1], row.getDouble(2)))
                .toList();
        double[][] byDraw = MODEL.scorer().sample(rows, 2, 7);
        Matrix samples = MODEL.sample(few, 2, 7);
        assertThat(samples.numRows()).isEqualTo(3);
        assertThat(samples.apply(2, 1)).isEqualTo(byDraw[1][2]).isBetween(8.5, 11.5);
    }

    @Test
    void addsOnlyTheColumnsThatAreSetAndAgreesWithSingleRows() {
        assertThat(model().transform(TEST).columns()).endsWith("label", "prediction");
        GaussianProcessRegressionModel model = model().setVarianceCol("v")
                .setLatentVarianceCol("latent")
                .setLowerCol("low")
                .setUpperCol("high")
                .setIntervalLevel(0.9)
                .setQuantilesCol("q")
                .setQuantileProbabilities(0.05, 0.5);
        Dataset<Row> scored = model.transform(TEST);
        assertThat(scored.schema()).isEqualTo(model.transformSchema(TEST.schema()));
        assertThat(scored.javaRDD().map(row -> row.<Double>getAs("v")).first()).isPositive();
        for (Row row : scored.takeAsList(20)) {
            Vector features = row.getAs("features");
            Prediction single = model.predictDistribution(features.toSparse());
            assertThat(row.<Double>getAs("prediction")).isCloseTo(model.predict(features), within(1e-10));
            assertThat(row.<Double>getAs("v")).isCloseTo(single.variance(), within(1e-10));
            assertThat(row.<Double>getAs("latent")).isStrictlyBetween(0.0, single.variance());

            assertThat(row.<Double>getAs("high")).isCloseTo(single.upper(0.9), within(1e-9));
            assertThat(row.<Double>getAs("low")).isCloseTo(single.lower(0.9), within(1e-9));
            assertThat(row.<Vector>getAs("q").toArray())
                    .containsExactly(new double[] {single.lower(0.9), single.quantile(0.5)}, within(1e-9));
        }
    }

    @Test
    void shufflingAndRepartitioningChangeNothing() {
        GaussianProcessRegressionModel again = REGRESSOR.fit(TRAIN.orderBy("z").repartition(7));
        assertThat(answers(again, TEST)).isEqualTo(answers(model(), TEST));
    }

    @Test
    void rowsOfWeightZeroHaveNoInfluence() {
        Dataset<Row> padded = TRAIN.withColumn("w", lit(1))
                .union(TEST.withColumn("label", lit(-50.0)).withColumn("w", lit(0)));
        GaussianProcessRegressionModel model =
                new GaussianProcessRegressor().setWeightCol("w").fit(padded);
        assertThat(answers(model, TEST)).isEqualTo(answers(model(), TEST));
    }

    @Test
    void plainColumnsAreMatchedByNameAndAnUnseenCategoryWidens() {
        Dataset<Row> train = TRAIN.withColumnRenamed("x", "größe in.m")
                .withColumn(
                        "label",
                        col("label").plus(when(col("kind").equalTo("oak"), 3).otherwise(0)));
        GaussianProcessRegressionModel model = new GaussianProcessRegressor()
                .setInputCols("größe in.m", "kind")
                .setVarianceCol("variance")
                .fit(train);
        Dataset<Row> queries = TestSpark.table(
                "KIND string, note string, `größe in.m` float",
                org.apache.spark.sql.RowFactory.create("oak", "a", 1f),
                org.apache.spark.sql.RowFactory.create("elm", null, 1f));
        List<Row> scored = model.transform(queries).collectAsList();
        assertThat(scored.get(0).getString(1)).isEqualTo("a");
        assertThat(scored.get(0).getDouble(3)).isCloseTo(13 + Math.sin(1), within(0.2));
        assertThat(scored.get(1).getDouble(4)).isGreaterThan(20 * scored.get(0).getDouble(4));
        assertThat(model.scorer()
                        .predict(Map.of("kind", "oak", "größe in.m", 1))
                        .mean())
                .isCloseTo(scored.get(0).getDouble(3), within(1e-10));
    }

    @Test
    void nominalAttributesOfAVectorAreCategories() {
        PipelineModel pipeline = new Pipeline()
                .setStages(new PipelineStage[] {
                    new VectorAssembler()
                            .setInputCols(new String[] {"x", "code"})
                            .setOutputCol("both"),
                    new GaussianProcessRegressor().setFeaturesCol("both")
                })
                .fit(TRAIN.withColumn("code", col("id").mod(2).cast("double"))
                        .withMetadata(
                                "code",
                                NominalAttribute.defaultAttr().withNumValues(2).toMetadata()));
        GaussianProcessRegressionModel model = (GaussianProcessRegressionModel) pipeline.stages()[1];
        assertThat(model.featureNames()).containsExactly("x", "code");
        // A number halfway between 0 and 1 would be no stranger than they are.
        assertThat(model.predictVariance(Vectors.dense(new double[] {1, 0.5})))
                .isGreaterThan(1.05 * model.predictVariance(Vectors.dense(new double[] {1, 0})));
    }

    @Test
    void crossValidationPicksTheInformativeColumn() {
        GaussianProcessRegressor regressor = new GaussianProcessRegressor()
                .setExpert("tree")
                .setInputCols("z")
                .setVarianceCol("variance");
        CrossValidatorModel chosen = new CrossValidator()
                .setEstimator(regressor)
                .setEvaluator(new ProbabilisticRegressionEvaluator())
                .setEstimatorParamMaps(new ParamMap[] {
                    new ParamMap(), new ParamMap().put(regressor.inputCols(), new String[] {"x"})
                })
                .setNumFolds(2)
                .fit(TRAIN);
        assertThat(((GaussianProcessRegressionModel) chosen.bestModel()).featureNames())
                .containsExactly("x");
    }

    @Test
    void paramsAreExplainedCopiedAndOwned() {
        GaussianProcessRegressor regressor = new GaussianProcessRegressor("mine").setSeed(5);
        assertThat(regressor.params()).allMatch(param -> param.parent().equals("mine"));
        assertThat(regressor.explainParams()).contains("seed: random seed", "(default: 0, current: 5)");
        GaussianProcessRegressor copy = regressor.copy(new ParamMap().put(regressor.fusion(), "gpoe"));
        assertThat(List.of(copy.uid(), copy.getSeed(), copy.getFusion())).isEqualTo(List.of("mine", 5L, "gpoe"));
        assertThat(model().parent()).isSameAs(REGRESSOR);
        assertThat(model().uid()).isEqualTo(REGRESSOR.uid());
    }
}
