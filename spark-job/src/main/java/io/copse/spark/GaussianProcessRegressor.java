package io.copse.spark;

import io.copse.scorer.Origins;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.Regressor;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;

/**
 * Gaussian-process regression by local experts: a prediction and a calibrated variance for every row. The same rows and
 * seed give the same model, however the rows are ordered or partitioned. {@link GaussianProcessParams} documents the
 * params.
 *
 * @since 0.1.0
 */
@SuppressWarnings("MissingSummary") // Accessors carry only their version.
public final class GaussianProcessRegressor
        extends Regressor<Vector, GaussianProcessRegressor, GaussianProcessRegressionModel>
        implements GaussianProcessParams, DefaultParamsWritable {
    private static final long serialVersionUID = 1L;

    private final String uid;

    /** @since 0.1.0 */
    public GaussianProcessRegressor() {
        this(Identifiable.randomUID("gpr"));
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressor(String uid) {
        this(Uids.announce(uid));
    }

    private GaussianProcessRegressor(Uids.Announced announced) {
        uid = announced.settle();
        ParamDefaults.applyTo(this);
    }

    /** @since 0.1.0 */
    public static MLReader<GaussianProcessRegressor> read() {
        return new DefaultParamsReader<>();
    }

    /** @since 0.1.0 */
    public static GaussianProcessRegressor load(String path) {
        return read().load(path);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressor setInputCols(String... value) {
        return Stages.with(this, inputCols(), value.clone());
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressor setWeightCol(String value) {
        return Stages.with(this, weightCol(), value);
    }

    /** @since 0.2.0 */
    public GaussianProcessRegressor setGroupCol(String value) {
        return Stages.with(this, groupCol(), value);
    }

    /** @since 0.3.0 */
    public GaussianProcessRegressor setOrderedByCol(String value) {
        return Stages.with(this, orderedByCol(), value);
    }

    /** @since 0.3.0 */
    public GaussianProcessRegressor setTextCols(String... values) {
        return Stages.with(this, textCols(), values.clone());
    }

    /** @since 0.3.0 */
    public GaussianProcessRegressor setIncreasingCols(String... values) {
        return Stages.with(this, increasingCols(), values.clone());
    }

    /** @since 0.3.0 */
    public GaussianProcessRegressor setDecreasingCols(String... values) {
        return Stages.with(this, decreasingCols(), values.clone());
    }

    /** @since 0.3.0 */
    public GaussianProcessRegressor setSaveRows(boolean value) {
        return Stages.with(this, saveRows(), value);
    }

    /** @since 0.3.0 */
    public GaussianProcessRegressor setTimeLimit(double value) {
        return Stages.with(this, timeLimit(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressor setTimeCol(String value) {
        return Stages.with(this, timeCol(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressor setSpaceCols(String... value) {
        return Stages.with(this, spaceCols(), value.clone());
    }

    /** @since 0.2.0 */
    public GaussianProcessRegressor setExposureCol(String value) {
        return Stages.with(this, exposureCol(), value);
    }

    /** @since 0.2.0 */
    public GaussianProcessRegressor setEdges(String value) {
        return Stages.with(this, edges(), value);
    }

    /** @since 0.2.0 */
    public GaussianProcessRegressor setNodeCol(String value) {
        return Stages.with(this, nodeCol(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressor setSeriesCol(String value) {
        return Stages.with(this, seriesCol(), value);
    }

    /** @since 0.3.0 */
    public GaussianProcessRegressor setSeriesCols(String... value) {
        return Stages.with(this, seriesCols(), value.clone());
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressor setHandleInvalid(String value) {
        return Stages.with(this, handleInvalid(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressor setExpert(String value) {
        return Stages.with(this, expert(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressor setKernel(String value) {
        return Stages.with(this, kernel(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressor setExpertOptions(String... value) {
        return Stages.with(this, expertOptions(), value.clone());
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressor setMaxExpertRows(int value) {
        return Stages.with(this, maxExpertRows(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressor setCorrelationDegree(int value) {
        return Stages.with(this, correlationDegree(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressor setFusion(String value) {
        return Stages.with(this, fusion(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressor setCalibrate(boolean value) {
        return Stages.with(this, calibrate(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressor setSeed(long value) {
        return Stages.with(this, seed(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressor setVarianceCol(String value) {
        return Stages.with(this, varianceCol(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressor setLatentVarianceCol(String value) {
        return Stages.with(this, latentVarianceCol(), value);
    }

    /** @since 0.3.0 */
    public GaussianProcessRegressor setSimilarRowsCol(String value) {
        return Stages.with(this, similarRowsCol(), value);
    }

    /** @since 0.3.0 */
    public GaussianProcessRegressor setUnfamiliarCol(String value) {
        return Stages.with(this, unfamiliarCol(), value);
    }

    /** @since 0.3.0 */
    public GaussianProcessRegressor setNoiseShareCol(String value) {
        return Stages.with(this, noiseShareCol(), value);
    }

    /** @since 0.3.0 */
    public GaussianProcessRegressor setContributionsCol(String value) {
        return Stages.with(this, contributionsCol(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressor setLowerCol(String value) {
        return Stages.with(this, lowerCol(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressor setUpperCol(String value) {
        return Stages.with(this, upperCol(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressor setIntervalLevel(double value) {
        return Stages.with(this, intervalLevel(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressor setQuantilesCol(String value) {
        return Stages.with(this, quantilesCol(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressor setQuantileProbabilities(double... value) {
        return Stages.with(this, quantileProbabilities(), value.clone());
    }

    /** @since 0.2.0 */
    public GaussianProcessRegressor setLikelihood(String value) {
        return Stages.with(this, likelihood(), value);
    }

    /** @since 0.3.0 */
    public GaussianProcessRegressor setBounds(double... value) {
        return Stages.with(this, bounds(), value.clone());
    }

    /** @since 0.3.0 */
    public GaussianProcessRegressor setTimeZone(String value) {
        return Stages.with(this, timeZone(), value);
    }

    /** @since 0.3.0 */
    public GaussianProcessRegressor setHolidays(String value) {
        return Stages.with(this, holidays(), value);
    }

    /** @since 0.2.0 */
    public GaussianProcessRegressor setExceedanceCol(String value) {
        return Stages.with(this, exceedanceCol(), value);
    }

    /** @since 0.2.0 */
    public GaussianProcessRegressor setExceedanceThreshold(double value) {
        return Stages.with(this, exceedanceThreshold(), value);
    }

    /** @since 0.2.0 */
    public GaussianProcessRegressor setDistributionCol(String value) {
        return Stages.with(this, distributionCol(), value);
    }

    /** @since 0.1.0 */
    public GaussianProcessRegressor setComponentsCol(String value) {
        return Stages.with(this, componentsCol(), value);
    }

    /**
     * Replaces MLlib's own, which resolves column names as expressions.
     *
     * @since 0.1.0
     */
    @Override
    public GaussianProcessRegressionModel fit(Dataset<?> dataset) {
        transformSchema(dataset.schema());
        if (VectorLabels.areIn(dataset.schema(), this)) {
            return VectorLabels.fit(dataset, this).setParent(this);
        }
        return copyValues(train(dataset).setParent(this), ParamMap.empty());
    }

    /**
     * Fits a model to the rows up to each origin, and scores its forecasts of the rows after it.
     *
     * @since 0.3.0
     */
    public Backtest backtest(Dataset<?> dataset, Origins origins) {
        return Backtest.run(dataset, this, StageFit.regressionSettings(this), origins);
    }

    /** Internal: call {@link #fit}. */
    @Override
    public GaussianProcessRegressionModel train(Dataset<?> dataset) {
        return new GaussianProcessRegressionModel(uid, StageFit.run(dataset, this, StageFit.regressionSettings(this)));
    }

    @Override
    public StructType transformSchema(StructType schema) {
        boolean several = VectorLabels.areIn(schema, this);
        TrainingInput.positionsIn(
                several ? VectorLabels.stacked(schema, this) : schema, several ? VectorLabels.stacking(this) : this);
        return OutputParams.explained(OutputParams.of(this, List.of(), several ? 1 : 0), this, Optional.empty())
                .appendTo(schema);
    }

    @Override
    public GaussianProcessRegressor copy(ParamMap extra) {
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
