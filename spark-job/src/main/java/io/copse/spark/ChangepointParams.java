package io.copse.spark;

import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/** The params that {@link ChangepointDetector} and its model share. Not for implementing: later releases add to it. */
public interface ChangepointParams extends Params {
    default Param<String> timeCol() {
        return new Param<>(uid(), "timeCol", "column of times: numbers, dates or timestamps");
    }

    default String getTimeCol() {
        return getOrDefault(timeCol());
    }

    default Param<String> labelCol() {
        return new Param<>(uid(), "labelCol", "column of the values to watch; a row that lacks one is passed over");
    }

    default String getLabelCol() {
        return getOrDefault(labelCol());
    }

    default Param<String> seriesCol() {
        return new Param<>(uid(), "seriesCol", "column of keys that tell series apart; empty for one series");
    }

    default String getSeriesCol() {
        return getOrDefault(seriesCol());
    }
}
