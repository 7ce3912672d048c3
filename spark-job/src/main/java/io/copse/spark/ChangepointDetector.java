package io.copse.spark;

import io.copse.kernels.specialist.changepoint.Detector;
import io.copse.spark.runtime.SparkEngine;
import io.copse.training.ChangepointSearch;
import java.io.IOException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds changes in the level or variance of correlated series. Fitting learns how the series wander when nothing changes,
 * from rows that may hold changes, and sets the threshold that gives the false-alarm rate asked for. The model then
 * watches a table or a stream.
 *
 * @since 0.1.0
 */
@SuppressWarnings("MissingSummary") // Accessors carry only their version.
public final class ChangepointDetector extends Estimator<ChangepointModel>
        implements ChangepointParams, DefaultParamsWritable {
    private static final long serialVersionUID = 1L;
    private static final Logger LOG = LoggerFactory.getLogger(ChangepointDetector.class);

    private final String uid;

    /** @since 0.1.0 */
    public ChangepointDetector() {
        this(Identifiable.randomUID("changepoints"));
    }

    /** @since 0.1.0 */
    public ChangepointDetector(String uid) {
        this.uid = uid;
        ChangeColumns.applyDefaults(this);
        setDefault(falseAlarmRate(), Detector.DEFAULT_RATE);
        setDefault(seed(), 0L);
    }

    /** @since 0.1.0 */
    public static MLReader<ChangepointDetector> read() {
        return new DefaultParamsReader<>();
    }

    /** @since 0.1.0 */
    public static ChangepointDetector load(String path) {
        return read().load(path);
    }

    /** @since 0.1.0 */
    public DoubleParam falseAlarmRate() {
        return new DoubleParam(
                uid,
                "falseAlarmRate",
                "alarms per row of a series that does not change; a lower rate finds changes later",
                ParamChecks.between("falseAlarmRate", Detector.LEAST_RATE, Detector.MOST_RATE));
    }

    /** @since 0.1.0 */
    public LongParam seed() {
        return new LongParam(uid, "seed", "of the simulation that sets the threshold");
    }

    /** @since 0.1.0 */
    public double getFalseAlarmRate() {
        return (Double) getOrDefault(falseAlarmRate());
    }

    /** @since 0.1.0 */
    public long getSeed() {
        return (Long) getOrDefault(seed());
    }

    /** @since 0.1.0 */
    public ChangepointDetector setFalseAlarmRate(double value) {
        return Stages.with(this, falseAlarmRate(), value);
    }

    /** @since 0.1.0 */
    public ChangepointDetector setSeed(long value) {
        return Stages.with(this, seed(), value);
    }

    /** @since 0.1.0 */
    public ChangepointDetector setTimeCol(String value) {
        return Stages.with(this, timeCol(), value);
    }

    /** @since 0.1.0 */
    public ChangepointDetector setLabelCol(String value) {
        return Stages.with(this, labelCol(), value);
    }

    /** @since 0.1.0 */
    public ChangepointDetector setSeriesCol(String value) {
        return Stages.with(this, seriesCol(), value);
    }

    @Override
    public ChangepointModel fit(Dataset<?> dataset) {
        transformSchema(dataset.schema());
        TrainingInput input = TrainingInput.of(
                dataset,
                new GaussianProcessRegressor()
                        .setInputCols()
                        .setTimeCol(getTimeCol())
                        .setSeriesCol(getSeriesCol())
                        .setHandleInvalid("skip")
                        .setLabelCol(getLabelCol()));
        try (SparkEngine engine = new SparkEngine(
                JavaSparkContext.fromSparkContext(dataset.sparkSession().sparkContext()))) {
            Detector detector = ChangepointSearch.learn(
                    input.layout(),
                    engine.pin(input.blocks(), input.repeatable()),
                    engine,
                    getFalseAlarmRate(),
                    getSeed(),
                    warning -> LOG.warn("{}: {}", uid, warning));
            return copyValues(new ChangepointModel(uid, detector).setParent(this), ParamMap.empty());
        }
    }

    @Override
    public StructType transformSchema(StructType schema) {
        return ChangeColumns.of(schema, this).output();
    }

    @Override
    public ChangepointDetector copy(ParamMap extra) {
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
}
