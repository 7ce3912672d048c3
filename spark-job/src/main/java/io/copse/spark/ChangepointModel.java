package io.copse.spark;

import io.copse.kernels.specialist.changepoint.Baseline;
import io.copse.kernels.specialist.changepoint.Detector;
import java.io.IOException;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/**
 * A fitted {@link ChangepointDetector}. All that it learned is in its params, and it holds no training data.
 *
 * @since 0.1.0
 */
@SuppressWarnings("MissingSummary") // Accessors carry only their version.
public final class ChangepointModel extends Model<ChangepointModel>
        implements ChangepointParams, DefaultParamsWritable {
    private static final long serialVersionUID = 1L;

    private final String uid;

    /** Internal: Spark Connect finds only classes that have such a constructor. */
    public ChangepointModel() {
        this("changepoints");
    }

    /** Internal: Spark's reader calls it, and then sets the params. */
    public ChangepointModel(String uid) {
        this.uid = uid;
        ChangeColumns.applyDefaults(this);
        // A detector saved by 0.1.0 has neither, and goes on as it was.
        setDefault(slopeDeviation(), 0.0);
        setDefault(outlierLimit(), 0.0);
    }

    ChangepointModel(String uid, Detector detector) {
        this(uid);
        set(states(), detector.baseline().states());
        set(lengthScale(), detector.baseline().length());
        set(noiseRatio(), detector.baseline().noiseRatio());
        set(hazard(), detector.hazard());
        set(slopeDeviation(), detector.baseline().slopeDeviation());
        set(outlierLimit(), detector.outlierLimit());
    }

    /** @since 0.1.0 */
    public static MLReader<ChangepointModel> read() {
        return new DefaultParamsReader<>();
    }

    /** @since 0.1.0 */
    public static ChangepointModel load(String path) {
        return read().load(path);
    }

    /** @since 0.1.0 */
    public IntParam states() {
        return new IntParam(uid, "states", "learned: 1, 2 or 3, for Matérn 1/2, 3/2 or 5/2");
    }

    /** @since 0.1.0 */
    public DoubleParam lengthScale() {
        return new DoubleParam(
                uid, "lengthScale", "learned: in the time column's units, or seconds for dates and timestamps");
    }

    /** @since 0.1.0 */
    public DoubleParam noiseRatio() {
        return new DoubleParam(uid, "noiseRatio", "learned: the variance of the noise over that of the wandering");
    }

    /** @since 0.1.0 */
    public DoubleParam hazard() {
        return new DoubleParam(
                uid, "hazard", "learned: the prior probability of a change that gives the false-alarm rate");
    }

    /** @since 0.2.0 */
    public DoubleParam slopeDeviation() {
        return new DoubleParam(
                uid,
                "slopeDeviation",
                "learned: how steep a segment may be, in deviations of the wandering per unit of time; 0 for level segments");
    }

    /** @since 0.2.0 */
    public DoubleParam outlierLimit() {
        return new DoubleParam(
                uid,
                "outlierLimit",
                "one or two rows beyond so many deviations are passed over if the series comes back; 0 for none");
    }

    /** @since 0.2.0 */
    public double getSlopeDeviation() {
        return (Double) getOrDefault(slopeDeviation());
    }

    /** @since 0.2.0 */
    public double getOutlierLimit() {
        return (Double) getOrDefault(outlierLimit());
    }

    /** @since 0.1.0 */
    public int getStates() {
        return (Integer) getOrDefault(states());
    }

    /** @since 0.1.0 */
    public double getLengthScale() {
        return (Double) getOrDefault(lengthScale());
    }

    /** @since 0.1.0 */
    public double getNoiseRatio() {
        return (Double) getOrDefault(noiseRatio());
    }

    /** @since 0.1.0 */
    public double getHazard() {
        return (Double) getOrDefault(hazard());
    }

    /** @since 0.1.0 */
    public ChangepointModel setTimeCol(String value) {
        return Stages.with(this, timeCol(), value);
    }

    /** @since 0.1.0 */
    public ChangepointModel setLabelCol(String value) {
        return Stages.with(this, labelCol(), value);
    }

    /** @since 0.1.0 */
    public ChangepointModel setSeriesCol(String value) {
        return Stages.with(this, seriesCol(), value);
    }

    /**
     * One row per change: the series column if there is one, the time column with the time at which the change began,
     * then {@code detected}, {@code level_before} and {@code level_after}. Keys need not have been seen in fitting.
     *
     * <p>A stream gives the same rows in append mode, provided that no row arrives in a later batch than a later row of
     * its series. Such a row is passed over.
     *
     * @since 0.1.0
     */
    @Override
    public Dataset<Row> transform(Dataset<?> dataset) {
        ChangeColumns columns = ChangeColumns.of(dataset.schema(), this);
        Detector detector = new Detector(
                new Baseline(getStates(), getLengthScale(), getNoiseRatio(), getSlopeDeviation()),
                getHazard(),
                getOutlierLimit());
        return columns.restore(new OnlineDetection(detector).changesIn(columns.readings(dataset)));
    }

    @Override
    public StructType transformSchema(StructType schema) {
        return ChangeColumns.of(schema, this).output();
    }

    @Override
    public ChangepointModel copy(ParamMap extra) {
        return copyValues(new ChangepointModel(uid), extra).setParent(parent());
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
