package io.copse.spark;

import io.copse.InvalidInputException;
import io.copse.evaluation.Metrics;
import io.copse.spark.runtime.Jobs;
import io.copse.spark.runtime.Parcel;
import io.copse.training.Choices;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.evaluation.Evaluator;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Scores predictions, error bars included, in the label's units. They are taken to be Gaussian unless {@code distributionCol} is set.
 *
 * @since 0.1.0
 */
@SuppressWarnings("MissingSummary") // Accessors carry only their version.
public final class ProbabilisticRegressionEvaluator extends Evaluator implements DefaultParamsWritable {
    private static final long serialVersionUID = 1L;
    private static final List<String> METRICS = List.of(
            "nll",
            "crps",
            "coverage",
            "coverageError",
            "rmse",
            "mae",
            "pinball",
            "missedBelow",
            "missedAbove",
            "poissonDeviance",
            "tweedieDeviance",
            "gammaDeviance",
            "gini",
            "normalisedGini");

    private final String uid;

    /** @since 0.1.0 */
    public ProbabilisticRegressionEvaluator() {
        this(Identifiable.randomUID("probRegEval"));
    }

    /** @since 0.1.0 */
    public ProbabilisticRegressionEvaluator(String uid) {
        this.uid = uid;
        setDefault(metricName(), "nll");
        setDefault(labelCol(), "label");
        setDefault(predictionCol(), "prediction");
        setDefault(varianceCol(), "variance");
        setDefault(weightCol(), "");
        setDefault(exposureCol(), "");
        setDefault(distributionCol(), "");
        setDefault(intervalLevel(), Choices.INTERVAL_LEVEL);
    }

    /** @since 0.1.0 */
    public static MLReader<ProbabilisticRegressionEvaluator> read() {
        return new DefaultParamsReader<>();
    }

    /** @since 0.1.0 */
    public static ProbabilisticRegressionEvaluator load(String path) {
        return read().load(path);
    }

    /** @since 0.1.0 */
    public Param<String> metricName() {
        return new Param<>(
                uid,
                "metricName",
                "nll (mean negative log density), crps (continuous ranked probability score), coverage (the share of"
                        + " labels inside their interval), coverageError (its distance from intervalLevel), missedBelow and missedAbove (the shares outside it on each side), pinball (the mean loss of seven quantiles), rmse, mae, poissonDeviance, tweedieDeviance (of power 1.5), gammaDeviance, gini or normalisedGini",
                ParamChecks.oneOf("metricName", METRICS));
    }

    /** @since 0.1.0 */
    public Param<String> labelCol() {
        return new Param<>(uid, "labelCol", "column of true labels");
    }

    /** @since 0.1.0 */
    public Param<String> predictionCol() {
        return new Param<>(uid, "predictionCol", "column of predicted means");
    }

    /** @since 0.1.0 */
    public Param<String> varianceCol() {
        return new Param<>(uid, "varianceCol", "column of predictive variances, noise included");
    }

    /** @since 0.1.0 */
    public Param<String> weightCol() {
        return new Param<>(uid, "weightCol", "column of each row's weight in the average; empty for equal weights");
    }

    /** @since 0.1.0 */
    public DoubleParam intervalLevel() {
        return new DoubleParam(
                uid,
                "intervalLevel",
                "probability of the central interval whose coverage is counted",
                ParamChecks.probability("intervalLevel"));
    }

    /** @since 0.1.0 */
    public String getMetricName() {
        return getOrDefault(metricName());
    }

    /** @since 0.1.0 */
    public ProbabilisticRegressionEvaluator setMetricName(String value) {
        return Stages.with(this, metricName(), value);
    }

    /** @since 0.1.0 */
    public String getLabelCol() {
        return getOrDefault(labelCol());
    }

    /** @since 0.1.0 */
    public ProbabilisticRegressionEvaluator setLabelCol(String value) {
        return Stages.with(this, labelCol(), value);
    }

    /** @since 0.1.0 */
    public String getPredictionCol() {
        return getOrDefault(predictionCol());
    }

    /** @since 0.1.0 */
    public ProbabilisticRegressionEvaluator setPredictionCol(String value) {
        return Stages.with(this, predictionCol(), value);
    }

    /** @since 0.1.0 */
    public String getVarianceCol() {
        return getOrDefault(varianceCol());
    }

    /** @since 0.1.0 */
    public ProbabilisticRegressionEvaluator setVarianceCol(String value) {
        return Stages.with(this, varianceCol(), value);
    }

    /** @since 0.1.0 */
    public String getWeightCol() {
        return getOrDefault(weightCol());
    }

    /** @since 0.1.0 */
    public ProbabilisticRegressionEvaluator setWeightCol(String value) {
        return Stages.with(this, weightCol(), value);
    }

    /** @since 0.1.0 */
    public double getIntervalLevel() {
        return (Double) getOrDefault(intervalLevel());
    }

    /** @since 0.1.0 */
    public ProbabilisticRegressionEvaluator setIntervalLevel(double value) {
        return Stages.with(this, intervalLevel(), value);
    }

    /** @since 0.2.0 */
    public Param<String> distributionCol() {
        return new Param<>(
                uid,
                "distributionCol",
                "the model's column of that name, in place of the prediction and the variance; empty for a Gaussian of those");
    }

    /** @since 0.2.0 */
    public String getDistributionCol() {
        return getOrDefault(distributionCol());
    }

    /** @since 0.2.0 */
    public ProbabilisticRegressionEvaluator setDistributionCol(String value) {
        return Stages.with(this, distributionCol(), value);
    }

    /** @since 0.3.0 */
    public Param<String> exposureCol() {
        return new Param<>(
                uid, "exposureCol", "column of exposures, so that the Gini index ranks rates; empty for none");
    }

    /** @since 0.3.0 */
    public String getExposureCol() {
        return getOrDefault(exposureCol());
    }

    /** @since 0.3.0 */
    public ProbabilisticRegressionEvaluator setExposureCol(String value) {
        return Stages.with(this, exposureCol(), value);
    }

    @Override
    public double evaluate(Dataset<?> dataset) {
        String metric = getMetricName();
        boolean whole = !getDistributionCol().isEmpty();
        boolean usesVariance = !whole && !metric.matches("rmse|mae|gini|normalisedGini|.*Deviance");
        if (usesVariance && !ColumnLookup.has(dataset.schema(), getVarianceCol())) {
            throw new InvalidInputException("There is no column '" + getVarianceCol() + "' (varianceCol). Call"
                    + " setVarianceCol(\"" + getVarianceCol() + "\") on the regressor or its model.");
        }
        List<String> names = List.of(
                getLabelCol(),
                whole ? getDistributionCol() : getPredictionCol(),
                getVarianceCol(),
                getWeightCol(),
                getExposureCol());
        double level = getIntervalLevel();
        JavaRDD<Parcel<Metrics>> parts = dataset.select(
                        numeric(dataset, labelCol()),
                        whole ? distributions(dataset.schema()) : numeric(dataset, predictionCol()),
                        usesVariance ? numeric(dataset, varianceCol()) : functions.lit(1.0),
                        getWeightCol().isEmpty() ? functions.lit(1.0) : numeric(dataset, weightCol()),
                        getExposureCol().isEmpty() ? functions.lit(1.0) : numeric(dataset, exposureCol()))
                .javaRDD()
                .mapPartitions(
                        rows -> List.of(new Parcel<>(score(rows, names, level))).iterator());
        Metrics scores = new Metrics(level);
        Jobs.run(JavaSparkContext.fromSparkContext(parts.context()), "Evaluating", parts::collect)
                .forEach(part -> scores.merge(part.content()));
        return scores.value(metric);
    }

    /**
     * True for coverage and the Gini indices. To select a model, prefer coverageError: the widest intervals cover the most.
     *
     * @since 0.1.0
     */
    @Override
    public boolean isLargerBetter() {
        return getMetricName().matches("coverage|gini|normalisedGini");
    }

    @Override
    public ProbabilisticRegressionEvaluator copy(ParamMap extra) {
        return defaultCopy(extra);
    }

    @Override
    public void save(String path) throws IOException {
        write().save(path);
    }

    @Override
    public String uid() {
        return uid;
    }

    private Column numeric(Dataset<?> dataset, Param<String> param) {
        int position = ColumnLookup.indexOfNumeric(dataset.schema(), getOrDefault(param), param.name());
        return ColumnLookup.column(dataset.schema().fields()[position]).cast(DataTypes.DoubleType);
    }

    private Column distributions(StructType schema) {
        StructField field = schema.fields()[
                ColumnLookup.indexOf(schema, getDistributionCol(), "distributionCol; set it on the regressor too")];
        if (!SQLDataTypes.VectorType().equals(field.dataType())) {
            throw ColumnLookup.wrongType(field, "distributionCol", "the vector that the model's distributionCol gives");
        }
        return ColumnLookup.column(field);
    }

    /** The columns are the label, the mean or the whole distribution, the variance, the weight and the exposure. */
    private static Metrics score(Iterator<Row> rows, List<String> names, double level) {
        Metrics scores = new Metrics(level);
        rows.forEachRemaining(row -> {
            double label = checked(row, 0, names, -Double.MAX_VALUE, "a finite label");
            double weight = checked(row, 3, names, 0, "a finite weight that is not negative");
            double exposure = checked(row, 4, names, Double.MIN_VALUE, "a finite, positive exposure");
            if (row.get(1) instanceof Vector encoded) {
                scores.addEncoded(encoded.toArray(), names.get(1), label, exposure, weight);
            } else {
                scores.addGaussian(
                        checked(row, 1, names, -Double.MAX_VALUE, "a finite prediction"),
                        checked(row, 2, names, Double.MIN_VALUE, "a finite, positive variance"),
                        label,
                        exposure,
                        weight);
            }
        });
        return scores;
    }

    private static double checked(Row row, int column, List<String> names, double least, String wanted) {
        if (row.get(column) instanceof Double value && value >= least && value <= Double.MAX_VALUE) {
            return value;
        }
        throw new InvalidInputException("Column '" + names.get(column) + "' holds " + row.get(column) + " in place of "
                + wanted + ". Filter such rows out first.");
    }
}
