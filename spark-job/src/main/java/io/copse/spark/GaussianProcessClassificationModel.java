package io.copse.spark;

import io.copse.TrainingSummary;
import io.copse.kernels.likelihood.ClassDistribution;
import io.copse.partitioning.settings.Decision;
import io.copse.partitioning.table.Feature;
import io.copse.python.Questions;
import io.copse.scorer.Scorer;
import io.copse.spark.runtime.FittedModel;
import io.copse.spark.runtime.OutputRows;
import io.copse.spark.runtime.RowReader;
import io.copse.spark.runtime.Scoring;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.spark.ml.classification.ProbabilisticClassificationModel;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Tuple3;

/**
 * A fitted {@link GaussianProcessClassifier}. It contains its training rows. The raw prediction is the logarithm of each
 * probability.
 *
 * @since 0.2.0
 */
@SuppressWarnings("MissingSummary") // Accessors carry only their version.
public final class GaussianProcessClassificationModel
        extends ProbabilisticClassificationModel<Vector, GaussianProcessClassificationModel>
        implements GaussianProcessClassifierParams, MLWritable {
    private static final long serialVersionUID = 1L;

    private final String uid;
    private final @Nullable FittedModel fitted;

    /** Internal: Spark Connect finds only classes that have such a constructor. The model that it makes cannot predict. */
    public GaussianProcessClassificationModel() {
        this(Uids.announce("gpc"), null);
    }

    GaussianProcessClassificationModel(String uid, FittedModel fitted) {
        this(Uids.announce(uid), fitted);
    }

    private GaussianProcessClassificationModel(Uids.Announced announced, @Nullable FittedModel fitted) {
        uid = announced.settle();
        this.fitted = fitted;
        ParamDefaults.applyTo(this);
    }

    /** @since 0.2.0 */
    public static MLReader<GaussianProcessClassificationModel> read() {
        return new ModelReader<>(GaussianProcessClassificationModel::new, true);
    }

    /** @since 0.2.0 */
    public static GaussianProcessClassificationModel load(String path) {
        return read().load(path);
    }

    /** @since 0.2.0 */
    public GaussianProcessClassificationModel setInputCols(String... value) {
        return Stages.with(this, inputCols(), value.clone());
    }

    /** @since 0.2.0 */
    public GaussianProcessClassificationModel setHandleInvalid(String value) {
        return Stages.with(this, handleInvalid(), value);
    }

    /** @since 0.2.0 */
    public GaussianProcessClassificationModel setUncertaintyCol(String value) {
        return Stages.with(this, uncertaintyCol(), value);
    }

    /** @since 0.3.0 */
    public GaussianProcessClassificationModel setSimilarRowsCol(String value) {
        return Stages.with(this, similarRowsCol(), value);
    }

    /** @since 0.3.0 */
    public GaussianProcessClassificationModel setUnfamiliarCol(String value) {
        return Stages.with(this, unfamiliarCol(), value);
    }

    /** @since 0.3.0 */
    public GaussianProcessClassificationModel setNoiseShareCol(String value) {
        return Stages.with(this, noiseShareCol(), value);
    }

    /** @since 0.3.0 */
    public GaussianProcessClassificationModel setContributionsCol(String value) {
        return Stages.with(this, contributionsCol(), value);
    }

    /** @since 0.2.0 */
    public TrainingSummary summary() {
        return fitted().model().summary();
    }

    /**
     * The vector's elements or the {@code inputCols}.
     *
     * @since 0.2.0
     */
    public String[] featureNames() {
        return fitted().model().features().stream().map(Feature::name).toArray(String[]::new);
    }

    /**
     * Each feature's share of what the model explains, in the order of {@link #featureNames}.
     *
     * @since 0.2.0
     */
    public Vector featureImportances() {
        return Vectors.dense(fitted().model().importances().clone());
    }

    /**
     * Classifies on the driver from named values, which may be categories and times.
     *
     * @since 0.2.0
     */
    public Scorer scorer() {
        return new Scorer(fitted().model(), fitted()::shard, OutputParams.thresholds(this, numClasses()));
    }

    /**
     * Frees what the executors hold of this model. It stays usable.
     *
     * @since 0.2.0
     */
    public void unpersist() {
        fitted().unpersist();
    }

    /** Internal. Scala narrows this method's type in a way that Java inherits only through a raw override. */
    @Override
    @SuppressWarnings({"rawtypes", "unchecked"})
    public Tuple3 findSummaryModel() {
        return super.findSummaryModel();
    }

    @Override
    public int numClasses() {
        return fitted().model().classes().size();
    }

    @Override
    public int numFeatures() {
        return fitted().model().features().size();
    }

    @Override
    public Vector predictRaw(Vector features) {
        return Vectors.dense(Arrays.stream(scorer().classify(
                                Stages.namedValues(features, fitted().model().features(), this))
                        .probabilities())
                .map(probability -> Math.log(Math.max(ClassDistribution.LEAST_PROBABILITY, probability)))
                .toArray());
    }

    @Override
    public Vector raw2probabilityInPlace(Vector raw) {
        double[] values = raw.toDense().values();
        Arrays.setAll(values, index -> Math.exp(values[index]));
        return Vectors.dense(values);
    }

    /**
     * Adds the output columns that are set. It works on a stream too. A large model does not keep the rows' order.
     *
     * @since 0.2.0
     */
    @Override
    public Dataset<Row> transform(Dataset<?> dataset) {
        if (Requests.isIn(dataset.schema())) {
            return Requests.answer(dataset, fitted());
        }
        transformSchema(dataset.schema());
        RowReader reader = FeatureColumns.readerOf(this, dataset, fitted().model());
        return Scoring.transform(
                dataset.toDF(), fitted(), reader, outputs(), getHandleInvalid().equals("skip"));
    }

    /**
     * Sets {@code thresholds} so that, of two classes, class 1 is predicted when its probability is above this.
     *
     * @since 0.3.0
     */
    public GaussianProcessClassificationModel setThreshold(double value) {
        return Stages.with(this, thresholds(), Decision.above("", value).thresholds(List.of("0", "1")));
    }

    /**
     * Sets {@code thresholds} so that the class of least expected cost is predicted, given what it costs to miss each class.
     *
     * @since 0.3.0
     */
    public GaussianProcessClassificationModel setCosts(double... values) {
        return Stages.with(this, thresholds(), Decision.thresholdsOf(values));
    }

    @Override
    public StructType transformSchema(StructType schema) {
        FeatureColumns.forScoring(this, schema, fitted().model().features());
        return outputs().appendTo(schema);
    }

    @Override
    public GaussianProcessClassificationModel copy(ParamMap extra) {
        return copyValues(new GaussianProcessClassificationModel(uid, fitted()), extra)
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
        return "GaussianProcessClassificationModel: uid=" + uid + ", expert="
                + summary().expert() + ", numClasses=" + numClasses() + ", numFeatures=" + numFeatures();
    }

    private FittedModel fitted() {
        return Stages.requireFitted(fitted);
    }

    private OutputRows outputs() {
        return OutputParams.explained(OutputParams.of(this, summary().classes()), this, Optional.of(fitted().model()));
    }
}
