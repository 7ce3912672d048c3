package io.copse.spark;

import io.copse.partitioning.settings.Decision;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.spark.ml.classification.ProbabilisticClassifier;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.shared.HasWeightCol;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;

/**
 * Classification into two or more classes, numbered from 0, with calibrated probabilities. It runs on the experts of
 * {@link GaussianProcessRegressor}; {@link GaussianProcessClassifierParams} documents the params.
 *
 * @since 0.2.0
 */
@SuppressWarnings("MissingSummary") // Accessors carry only their version.
public final class GaussianProcessClassifier
        extends ProbabilisticClassifier<Vector, GaussianProcessClassifier, GaussianProcessClassificationModel>
        implements GaussianProcessClassifierParams, HasWeightCol, DefaultParamsWritable {
    private static final long serialVersionUID = 1L;

    private final String uid;

    /** @since 0.2.0 */
    public GaussianProcessClassifier() {
        this(Identifiable.randomUID("gpc"));
    }

    /** @since 0.2.0 */
    public GaussianProcessClassifier(String uid) {
        this(Uids.announce(uid));
    }

    private GaussianProcessClassifier(Uids.Announced announced) {
        uid = announced.settle();
        ParamDefaults.applyTo(this);
    }

    /** @since 0.2.0 */
    public static MLReader<GaussianProcessClassifier> read() {
        return new DefaultParamsReader<>();
    }

    /** @since 0.2.0 */
    public static GaussianProcessClassifier load(String path) {
        return read().load(path);
    }

    /** @since 0.2.0 */
    public GaussianProcessClassifier setInputCols(String... value) {
        return Stages.with(this, inputCols(), value.clone());
    }

    /** @since 0.2.0 */
    public GaussianProcessClassifier setWeightCol(String value) {
        return Stages.with(this, weightCol(), value);
    }

    /** @since 0.2.0 */
    public GaussianProcessClassifier setGroupCol(String value) {
        return Stages.with(this, groupCol(), value);
    }

    /** @since 0.3.0 */
    public GaussianProcessClassifier setOrderedByCol(String value) {
        return Stages.with(this, orderedByCol(), value);
    }

    /** @since 0.3.0 */
    public GaussianProcessClassifier setTextCols(String... values) {
        return Stages.with(this, textCols(), values.clone());
    }

    /** @since 0.3.0 */
    public GaussianProcessClassifier setIncreasingCols(String... values) {
        return Stages.with(this, increasingCols(), values.clone());
    }

    /** @since 0.3.0 */
    public GaussianProcessClassifier setDecreasingCols(String... values) {
        return Stages.with(this, decreasingCols(), values.clone());
    }

    /** @since 0.3.0 */
    public GaussianProcessClassifier setSaveRows(boolean value) {
        return Stages.with(this, saveRows(), value);
    }

    /** @since 0.3.0 */
    public GaussianProcessClassifier setTimeLimit(double value) {
        return Stages.with(this, timeLimit(), value);
    }

    /** @since 0.2.0 */
    public GaussianProcessClassifier setHandleInvalid(String value) {
        return Stages.with(this, handleInvalid(), value);
    }

    /** @since 0.2.0 */
    public GaussianProcessClassifier setExpert(String value) {
        return Stages.with(this, expert(), value);
    }

    /** @since 0.2.0 */
    public GaussianProcessClassifier setKernel(String value) {
        return Stages.with(this, kernel(), value);
    }

    /** @since 0.2.0 */
    public GaussianProcessClassifier setExpertOptions(String... value) {
        return Stages.with(this, expertOptions(), value.clone());
    }

    /** @since 0.2.0 */
    public GaussianProcessClassifier setMaxExpertRows(int value) {
        return Stages.with(this, maxExpertRows(), value);
    }

    /** @since 0.2.0 */
    public GaussianProcessClassifier setCorrelationDegree(int value) {
        return Stages.with(this, correlationDegree(), value);
    }

    /** @since 0.2.0 */
    public GaussianProcessClassifier setFusion(String value) {
        return Stages.with(this, fusion(), value);
    }

    /** @since 0.2.0 */
    public GaussianProcessClassifier setCalibrate(boolean value) {
        return Stages.with(this, calibrate(), value);
    }

    /** @since 0.2.0 */
    public GaussianProcessClassifier setSeed(long value) {
        return Stages.with(this, seed(), value);
    }

    /** @since 0.2.0 */
    public GaussianProcessClassifier setUncertaintyCol(String value) {
        return Stages.with(this, uncertaintyCol(), value);
    }

    /** @since 0.3.0 */
    public GaussianProcessClassifier setSimilarRowsCol(String value) {
        return Stages.with(this, similarRowsCol(), value);
    }

    /** @since 0.3.0 */
    public GaussianProcessClassifier setUnfamiliarCol(String value) {
        return Stages.with(this, unfamiliarCol(), value);
    }

    /** @since 0.3.0 */
    public GaussianProcessClassifier setNoiseShareCol(String value) {
        return Stages.with(this, noiseShareCol(), value);
    }

    /** @since 0.3.0 */
    public GaussianProcessClassifier setContributionsCol(String value) {
        return Stages.with(this, contributionsCol(), value);
    }

    /**
     * Replaces MLlib's own, which resolves column names as expressions.
     *
     * @since 0.2.0
     */
    @Override
    public GaussianProcessClassificationModel fit(Dataset<?> dataset) {
        transformSchema(dataset.schema());
        return copyValues(train(dataset).setParent(this), ParamMap.empty());
    }

    /** Internal: call {@link #fit}. */
    @Override
    public GaussianProcessClassificationModel train(Dataset<?> dataset) {
        return new GaussianProcessClassificationModel(uid, StageFit.run(dataset, this, StageFit.settings(this)));
    }

    @Override
    public Param<String> weightCol() {
        return GaussianProcessClassifierParams.super.weightCol();
    }

    @Override
    public String getWeightCol() {
        return getOrDefault(weightCol());
    }

    /** Internal: Scala's trait, which {@code OneVsRest} looks for, asks for this although nothing calls it. */
    @Override
    public void org$apache$spark$ml$param$shared$HasWeightCol$_setter_$weightCol_$eq(Param<String> unused) {}

    /**
     * Sets {@code thresholds} so that, of two classes, class 1 is predicted when its probability is above this.
     *
     * @since 0.3.0
     */
    public GaussianProcessClassifier setThreshold(double value) {
        return Stages.with(this, thresholds(), Decision.above("", value).thresholds(List.of("0", "1")));
    }

    /**
     * Sets {@code thresholds} so that the class of least expected cost is predicted, given what it costs to miss each class.
     *
     * @since 0.3.0
     */
    public GaussianProcessClassifier setCosts(double... values) {
        return Stages.with(this, thresholds(), Decision.thresholdsOf(values));
    }

    @Override
    public StructType transformSchema(StructType schema) {
        TrainingInput.positionsIn(schema, this);
        return OutputParams.explained(OutputParams.of(this, List.of()), this, Optional.empty())
                .appendTo(schema);
    }

    @Override
    public GaussianProcessClassifier copy(ParamMap extra) {
        return defaultCopy(extra);
    }

    @Override
    public void save(String path) throws IOException {
        write().save(path);
    }

    @Override
    public String uid() {
        return uid != null ? uid : Uids.pending();
    }
}
