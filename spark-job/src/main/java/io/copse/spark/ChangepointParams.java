package io.copse.spark;

import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/**
 * The params that {@link ChangepointDetector} and its model share. Not for implementing: later releases add to it.
 *
 * @since 0.1.0
 */
@SuppressWarnings("MissingSummary") // Accessors carry only their version.
public interface ChangepointParams extends Params {
    /** @since 0.1.0 */
    default Param<String> timeCol() {
        return new Param<>(uid(), "timeCol", "column of times: numbers, dates or timestamps");
    }

    /** @since 0.1.0 */
    default String getTimeCol() {
        return getOrDefault(timeCol());
    }

    /** @since 0.1.0 */
    default Param<String> labelCol() {
        return new Param<>(uid(), "labelCol", "column of the values to watch; a row that lacks one is passed over");
    }

    /** @since 0.1.0 */
    default String getLabelCol() {
        return getOrDefault(labelCol());
    }

    /** @since 0.1.0 */
    default Param<String> seriesCol() {
        return new Param<>(uid(), "seriesCol", "column of keys that tell series apart; empty for one series");
    }

    /** @since 0.1.0 */
    default String getSeriesCol() {
        return getOrDefault(seriesCol());
    }
}
