package io.copse.spark;

import io.copse.InvalidInputException;
import io.copse.TrainingSummary;
import io.copse.kernels.data.Points;
import io.copse.partitioning.model.JointSamples;
import io.copse.partitioning.series.Horizon;
import io.copse.partitioning.table.Feature;
import io.copse.python.Questions;
import io.copse.scorer.Plan;
import io.copse.scorer.Prediction;
import io.copse.scorer.Scorer;
import io.copse.scorer.Search;
import io.copse.scorer.Suggestion;
import io.copse.spark.runtime.FittedModel;
import io.copse.spark.runtime.Forecasting;
import io.copse.spark.runtime.OutputRows;
import io.copse.spark.runtime.RowReader;
import io.copse.spark.runtime.Scoring;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.spark.ml.linalg.Matrices;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.RegressionModel;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A fitted {@link GaussianProcessRegressor}. It contains its training rows. A small model lives on the driver and is
 * broadcast; a large one stays on the executors, and rows are shuffled to it.
 *
 * @since 0.1.0
 */
@SuppressWarnings("MissingSummary") // Accessors carry only their version.
public final class GaussianProcessRegressionModel extends RegressionModel<Vector, GaussianProcessRegressionModel>
        implements GaussianProcessParams, MLWritable {
    private static final long serialVersionUID = 1L;

    private final String uid;
    private final @Nullable FittedModel fitted;

    /** Internal: Spark Connect finds only classes that have such a constructor. The model that it makes cannot predict. */
    public GaussianProcessRegressionModel() {
        this(Uids.announce("gpr"), null);
    }

    GaussianProcessRegressionModel(String uid, FittedModel fitted) {
        this(Uids.announce(uid), fitted);
    }

    private GaussianProcessRegressionModel(Uids.Announced announced, @Nullable FittedModel fitted) {
        uid = announced.settle();
        this.fitted = fitted;
        ParamDefaults.applyTo(this);
    }

    /** @since 0.1.0 */
    public static MLReader<GaussianProcessRegressionModel> read() {
        return new ModelReader<>(GaussianProcessRegressionModel::new, false);
    }

    /** @since 0.1.0 */
    public static GaussianProcessRegressionModel load(String path) {
        return read().load(path);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressionModel setInputCols(String... value) {
        return Stages.with(this, inputCols(), value.clone());
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressionModel setTimeCol(String value) {
        return Stages.with(this, timeCol(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressionModel setSpaceCols(String... value) {
        return Stages.with(this, spaceCols(), value.clone());
    }

    /** @since 0.2.0 */
    public GaussianProcessRegressionModel setExposureCol(String value) {
        return Stages.with(this, exposureCol(), value);
    }

    /** @since 0.2.0 */
    public GaussianProcessRegressionModel setNodeCol(String value) {
        return Stages.with(this, nodeCol(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressionModel setSeriesCol(String value) {
        return Stages.with(this, seriesCol(), value);
    }

    /** @since 0.3.0 */
    public GaussianProcessRegressionModel setSeriesCols(String... value) {
        return Stages.with(this, seriesCols(), value.clone());
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressionModel setHandleInvalid(String value) {
        return Stages.with(this, handleInvalid(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressionModel setVarianceCol(String value) {
        return Stages.with(this, varianceCol(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressionModel setLatentVarianceCol(String value) {
        return Stages.with(this, latentVarianceCol(), value);
    }

    /** @since 0.3.0 */
    public GaussianProcessRegressionModel setSimilarRowsCol(String value) {
        return Stages.with(this, similarRowsCol(), value);
    }

    /** @since 0.3.0 */
    public GaussianProcessRegressionModel setUnfamiliarCol(String value) {
        return Stages.with(this, unfamiliarCol(), value);
    }

    /** @since 0.3.0 */
    public GaussianProcessRegressionModel setNoiseShareCol(String value) {
        return Stages.with(this, noiseShareCol(), value);
    }

    /** @since 0.3.0 */
    public GaussianProcessRegressionModel setContributionsCol(String value) {
        return Stages.with(this, contributionsCol(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressionModel setLowerCol(String value) {
        return Stages.with(this, lowerCol(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressionModel setUpperCol(String value) {
        return Stages.with(this, upperCol(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressionModel setIntervalLevel(double value) {
        return Stages.with(this, intervalLevel(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressionModel setQuantilesCol(String value) {
        return Stages.with(this, quantilesCol(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressionModel setQuantileProbabilities(double... value) {
        return Stages.with(this, quantileProbabilities(), value.clone());
    }

    /** @since 0.2.0 */
    public GaussianProcessRegressionModel setExceedanceCol(String value) {
        return Stages.with(this, exceedanceCol(), value);
    }

    /** @since 0.2.0 */
    public GaussianProcessRegressionModel setExceedanceThreshold(double value) {
        return Stages.with(this, exceedanceThreshold(), value);
    }

    /** @since 0.2.0 */
    public GaussianProcessRegressionModel setDistributionCol(String value) {
        return Stages.with(this, distributionCol(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressionModel setComponentsCol(String value) {
        return Stages.with(this, componentsCol(), value);
    }

    /** @since 0.1.0 */
    public TrainingSummary summary() {
        return fitted().model().summary();
    }

    /**
     * The vector's elements or the {@code inputCols}, and then the space, time and series columns.
     *
     * @since 0.1.0
     */
    public String[] featureNames() {
        return features().stream().map(Feature::name).toArray(String[]::new);
    }

    /**
     * Each feature's share of what the model explains, in the order of {@link #featureNames}.
     *
     * @since 0.1.0
     */
    public Vector featureImportances() {
        return Vectors.dense(fitted().model().importances().clone());
    }

    @Override
    public int numFeatures() {
        return features().size();
    }

    /**
     * The predicted mean for one row, computed on the driver.
     *
     * @since 0.1.0
     */
    @Override
    public double predict(Vector features) {
        return predictDistribution(features).mean();
    }

    /**
     * The predictive variance for one row, noise included.
     *
     * @since 0.1.0
     */
    public double predictVariance(Vector features) {
        return predictDistribution(features).variance();
    }

    /**
     * Mean, variances, intervals and quantiles for one row, whose values are in the order of {@link #featureNames}.
     *
     * @since 0.1.0
     */
    public Prediction predictDistribution(Vector features) {
        return scorer().predict(Stages.namedValues(features, features(), this));
    }

    /**
     * Draws the underlying function at a bounded number of rows jointly, on the driver, as {@link Scorer#sample} describes.
     *
     * @return a row for each of the dataset's, in the order in which they are collected, and a column for each draw
     * @since 0.1.0
     */
    public Matrix sample(Dataset<?> dataset, int draws, long seed) {
        RowReader reader = FeatureColumns.readerOf(this, dataset, fitted().model());
        // One row more than the limit is enough to refuse a dataset of any size.
        Points queries = reader.encodeAll(
                dataset.toDF().takeAsList(fitted().model().head().mostJointRows() + 1),
                fitted().model().encoder());
        double[][] samples = JointSamples.draw(fitted().model(), queries, fitted()::shard, draws, seed);
        return Matrices.dense(
                queries.count(),
                draws,
                Arrays.stream(samples).flatMapToDouble(Arrays::stream).toArray());
    }

    /**
     * Predicts on the driver from named values, which may be categories and times.
     *
     * @since 0.1.0
     */
    public Scorer scorer() {
        return new Scorer(fitted().model(), fitted()::shard);
    }

    /**
     * The rows that are most worth trying next, found on the driver, as {@link Scorer#suggest} describes.
     *
     * @since 0.2.0
     */
    public List<Suggestion> suggest(int count, Search search) {
        return scorer().suggest(count, search);
    }

    /**
     * Adds the output columns that are set. It works on a stream too. A large model does not keep the rows' order.
     *
     * @since 0.1.0
     */
    @Override
    public Dataset<Row> transform(Dataset<?> dataset) {
        if (Requests.isForPlanning(dataset.schema())) {
            return Requests.answer(dataset, planning());
        }
        if (Requests.isIn(dataset.schema())) {
            return Requests.answer(
                    dataset, fitted(), (horizon, step) -> forecast(dataset.sparkSession(), horizon, step));
        }
        transformSchema(dataset.schema());
        return VectorLabels.areAllAsked(this, dataset.schema())
                ? VectorLabels.transform(dataset.toDF(), this, fitted())
                : score(dataset.toDF(), 0);
    }

    /** @param labels as in {@link OutputRows} */
    Dataset<Row> score(Dataset<Row> given, int labels) {
        StructField[] absent = FeatureColumns.absent(this, given.schema(), fitted().model());
        Dataset<Row> rows = given;
        for (StructField field : absent) {
            rows = rows.withColumn(field.name(), functions.lit(null).cast(field.dataType()));
        }
        Dataset<Row> scored = scoreComplete(rows, labels);
        return absent.length == 0
                ? scored
                : scored.drop(Arrays.stream(absent).map(StructField::name).toArray(String[]::new));
    }

    private Dataset<Row> scoreComplete(Dataset<Row> rows, int labels) {
        RowReader reader = FeatureColumns.readerOf(this, rows, fitted().model());
        boolean weighted = fitted().model().weights().areUsed() && ColumnLookup.has(rows.schema(), getWeightCol());
        return Scoring.transform(
                rows,
                fitted(),
                weighted
                        ? reader.weighted(ColumnLookup.indexOfNumeric(rows.schema(), getWeightCol(), "weightCol"))
                        : reader,
                outputs(labels),
                getHandleInvalid().equals("skip"));
    }

    OutputRows outputs(int labels) {
        return OutputParams.explained(
                OutputParams.of(this, fitted().model().head().componentNames(), labels),
                this,
                Optional.of(fitted().model()));
    }

    @Override
    public StructType transformSchema(StructType schema) {
        boolean allLabels = VectorLabels.areAllAsked(this, schema);
        StructType complete = allLabels ? schema.add(Feature.LABEL_NAME, DataTypes.StringType) : schema;
        for (StructField field : FeatureColumns.absent(this, schema, fitted().model())) {
            complete = complete.add(field);
        }
        FeatureColumns.forScoring(this, complete, features());
        if (componentNames().length == 0 && !getComponentsCol().isEmpty()) {
            throw new InvalidInputException("Param componentsCol is set, but this '"
                    + summary().expert() + "' model is not a sum of components. Set it to the empty text.");
        }
        return outputs(allLabels ? labels().size() : 0).appendTo(schema);
    }

    /**
     * {@link #forecast(String, String)} at each series' own step.
     *
     * @since 0.1.0
     */
    public Dataset<Row> forecast(String horizon) {
        return forecast(horizon, "");
    }

    /**
     * Predicts every series from its last training row on, in the active session. The result has each series column as
     * text, the time column, and the output columns that are set. The model must be one of series. If it has
     * covariates, transform rows that hold their future values instead.
     *
     * @param horizon how far to go, such as "14d" or "18mo"; a plain number counts steps on dates and timestamps
     * @param step the time between forecasts, in the same form; empty for each series' own rhythm
     * @since 0.1.0
     */
    public Dataset<Row> forecast(String horizon, String step) {
        return forecast(SparkSession.active(), horizon, step);
    }

    private Dataset<Row> forecast(SparkSession spark, String horizon, String step) {
        return Forecasting.forecast(spark, fitted(), new Horizon(fitted().model(), horizon, step), outputs(0));
    }

    /**
     * Possible futures of a model without covariates, in the active session. The columns are those of {@link io.copse.api.GaussianProcess#paths}.
     *
     * @since 0.3.0
     */
    public Dataset<Row> paths(Plan plan) {
        return planning().paths(SparkSession.active(), plan, Optional.empty(), false);
    }

    /**
     * As {@link #paths(Plan)}, with future rows that hold the covariates.
     *
     * @since 0.3.0
     */
    public Dataset<Row> paths(Plan plan, Dataset<?> future) {
        return planning().paths(future.sparkSession(), plan, Optional.of(future), false);
    }

    /**
     * Sums over steps and totals over series, for a model without covariates, in the active session. The columns are those of {@link
     * io.copse.api.GaussianProcess#totals}, whatever the output params say.
     *
     * @since 0.3.0
     */
    public Dataset<Row> totals(Plan plan) {
        return planning().paths(SparkSession.active(), plan, Optional.empty(), true);
    }

    /**
     * As {@link #totals(Plan)}, with future rows that hold the covariates.
     *
     * @since 0.3.0
     */
    public Dataset<Row> totals(Plan plan, Dataset<?> future) {
        return planning().paths(future.sparkSession(), plan, Optional.of(future), true);
    }

    /**
     * A score and a flag for every row that a model of series holds, in the active session, as {@link io.copse.api.GaussianProcess#anomalies} describes.
     *
     * @since 0.3.0
     */
    public Dataset<Row> anomalies() {
        return planning().anomalies(SparkSession.active());
    }

    /**
     * A model that has taken in more rows, as {@link io.copse.api.GaussianProcess#update} describes. This one stays as it is.
     *
     * @since 0.3.0
     */
    public GaussianProcessRegressionModel update(Dataset<?> rows) {
        return copyValues(new GaussianProcessRegressionModel(uid, planning().update(rows)), ParamMap.empty())
                .setParent(parent());
    }

    private StagePlanning planning() {
        return new StagePlanning(this, fitted());
    }

    /**
     * The fields of the {@code componentsCol} struct; none unless the model is a sum of components.
     *
     * @since 0.1.0
     */
    public String[] componentNames() {
        return fitted().model().head().componentNames().toArray(String[]::new);
    }

    /**
     * Frees what the executors hold of this model, as Spark also does once it is unreachable. It stays usable.
     *
     * @since 0.1.0
     */
    public void unpersist() {
        fitted().unpersist();
    }

    @Override
    public GaussianProcessRegressionModel copy(ParamMap extra) {
        return copyValues(new GaussianProcessRegressionModel(uid, fitted()), extra)
                .setParent(parent());
    }

    /** Internal: Spark Connect's cache asks, and would otherwise measure all of Spark that the model can reach. */
    @SuppressWarnings("MissingOverride") // Spark 3.5 lacks it.
    public long estimatedSize() {
        return fitted().bytesOnDriver();
    }

    /** Internal: for the Python package. */
    public String answer(String question) {
        return new Questions(fitted().model(), fitted()::shard).answer(question);
    }

    @Override
    public MLWriter write() {
        return new ModelWriter(this, fitted());
    }

    @Override
    public void save(String path) throws IOException {
        write().save(path);
    }

    @Override
    public String uid() {
        return uid != null ? uid : Uids.pending();
    }

    @Override
    public String toString() {
        return "GaussianProcessRegressionModel: uid=" + uid + ", expert="
                + summary().expert() + ", numFeatures=" + numFeatures() + ", cells="
                + summary().cells();
    }

    List<String> labels() {
        return fitted().model().labels();
    }

    private List<Feature> features() {
        return fitted().model().features();
    }

    private FittedModel fitted() {
        return Stages.requireFitted(fitted);
    }
}
