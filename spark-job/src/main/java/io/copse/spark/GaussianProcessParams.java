package io.copse.spark;

import io.copse.training.Choices;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.StringArrayParam;

/**
 * The params that {@link GaussianProcessRegressor} and its model share; {@code explainParams()} adds their defaults. An
 * accessor makes a new object each time, which is equal to the last, as params are equal by owner and name. Not for
 * implementing: later releases add to it.
 *
 * @since 0.1.0
 */
@SuppressWarnings("MissingSummary") // Accessors carry only their version.
public interface GaussianProcessParams extends ExpertParams {
    /** @since 0.1.0 */
    default Param<String> timeCol() {
        return new Param<>(
                uid(),
                "timeCol",
                "column of numbers, dates or timestamps that makes the rows a time series; empty for none");
    }

    /** @since 0.1.0 */
    default String getTimeCol() {
        return getOrDefault(timeCol());
    }

    /** @since 0.1.0 */
    default StringArrayParam spaceCols() {
        return new StringArrayParam(
                this,
                "spaceCols",
                "numeric columns that hold a row's place, such as lon and lat; without a time they make a map");
    }

    /** @since 0.1.0 */
    default String[] getSpaceCols() {
        return getOrDefault(spaceCols()).clone();
    }

    /** @since 0.1.0 */
    default Param<String> seriesCol() {
        return new Param<>(
                uid(), "seriesCol", "column whose values tell separate time series apart; empty for one series");
    }

    /** @since 0.1.0 */
    default String getSeriesCol() {
        return getOrDefault(seriesCol());
    }

    /** @since 0.3.0 */
    default StringArrayParam seriesCols() {
        return new StringArrayParam(
                this,
                "seriesCols",
                "columns that together tell the series apart, such as store and item; in place of seriesCol");
    }

    /** @since 0.3.0 */
    default String[] getSeriesCols() {
        return getOrDefault(seriesCols()).clone();
    }

    /** @since 0.1.0 */
    default Param<String> varianceCol() {
        return new Param<>(
                uid(),
                "varianceCol",
                "output column of the variance of a new observation, noise included, in the label's units"
                        + " squared; empty for none");
    }

    /** @since 0.1.0 */
    default String getVarianceCol() {
        return getOrDefault(varianceCol());
    }

    /** @since 0.1.0 */
    default Param<String> latentVarianceCol() {
        return new Param<>(
                uid(),
                "latentVarianceCol",
                "output column of the variance of the underlying function, without noise; empty for none");
    }

    /** @since 0.1.0 */
    default String getLatentVarianceCol() {
        return getOrDefault(latentVarianceCol());
    }

    /** @since 0.1.0 */
    default Param<String> lowerCol() {
        return new Param<>(
                uid(), "lowerCol", "output column of the lower end of the prediction interval; empty for none");
    }

    /** @since 0.1.0 */
    default String getLowerCol() {
        return getOrDefault(lowerCol());
    }

    /** @since 0.1.0 */
    default Param<String> upperCol() {
        return new Param<>(
                uid(), "upperCol", "output column of the upper end of the prediction interval; empty for none");
    }

    /** @since 0.1.0 */
    default String getUpperCol() {
        return getOrDefault(upperCol());
    }

    /** @since 0.1.0 */
    default DoubleParam intervalLevel() {
        return new DoubleParam(
                uid(),
                "intervalLevel",
                "probability that a new observation lies between lowerCol and upperCol",
                ParamChecks.probability("intervalLevel"));
    }

    /** @since 0.1.0 */
    default double getIntervalLevel() {
        return (Double) getOrDefault(intervalLevel());
    }

    /** @since 0.1.0 */
    default Param<String> quantilesCol() {
        return new Param<>(
                uid(),
                "quantilesCol",
                "output column of a vector of the quantiles at quantileProbabilities; empty for none");
    }

    /** @since 0.1.0 */
    default String getQuantilesCol() {
        return getOrDefault(quantilesCol());
    }

    /** @since 0.1.0 */
    default DoubleArrayParam quantileProbabilities() {
        return new DoubleArrayParam(
                this,
                "quantileProbabilities",
                "probabilities of the quantiles in quantilesCol",
                ParamChecks.probabilities("quantileProbabilities"));
    }

    /** @since 0.1.0 */
    default double[] getQuantileProbabilities() {
        return getOrDefault(quantileProbabilities()).clone();
    }

    /** @since 0.1.0 */
    default Param<String> componentsCol() {
        return new Param<>(
                uid(),
                "componentsCol",
                "output column of a struct with the mean and variance of each additive component, such as trend"
                        + " and seasons, for models that have them; empty for none");
    }

    /** @since 0.1.0 */
    default String getComponentsCol() {
        return getOrDefault(componentsCol());
    }

    /** @since 0.2.0 */
    default Param<String> likelihood() {
        return new Param<>(
                uid(),
                "likelihood",
                "the label's distribution about the prediction: " + String.join(", ", Choices.LIKELIHOODS)
                        + ". With auto, its shape and support are learned from held-out rows where they can be",
                ParamChecks.oneOf("likelihood", Choices.LIKELIHOODS));
    }

    /** @since 0.2.0 */
    default String getLikelihood() {
        return getOrDefault(likelihood());
    }

    /** @since 0.2.0 */
    default Param<String> exceedanceCol() {
        return new Param<>(
                uid(),
                "exceedanceCol",
                "output column of the probability that a new observation is above exceedanceThreshold; empty for none");
    }

    /** @since 0.2.0 */
    default String getExceedanceCol() {
        return getOrDefault(exceedanceCol());
    }

    /** @since 0.2.0 */
    default DoubleParam exceedanceThreshold() {
        return new DoubleParam(
                uid(),
                "exceedanceThreshold",
                "the label that exceedanceCol is about",
                ParamChecks.between("exceedanceThreshold", -Double.MAX_VALUE, Double.MAX_VALUE));
    }

    /** @since 0.2.0 */
    default double getExceedanceThreshold() {
        return (Double) getOrDefault(exceedanceThreshold());
    }

    /** @since 0.2.0 */
    default Param<String> distributionCol() {
        return new Param<>(
                uid(),
                "distributionCol",
                "output column of a vector that holds the whole predictive distribution, for the evaluator; empty for none");
    }

    /** @since 0.2.0 */
    default String getDistributionCol() {
        return getOrDefault(distributionCol());
    }

    /** @since 0.2.0 */
    default Param<String> nodeCol() {
        return new Param<>(uid(), "nodeCol", "column of each row's node in the network of the param edges");
    }

    /** @since 0.2.0 */
    default String getNodeCol() {
        return getOrDefault(nodeCol());
    }

    /** @since 0.2.0 */
    default Param<String> edges() {
        return new Param<>(
                uid(),
                "edges",
                "the network's edges, with the columns from, to and perhaps length: the name of a table or view, or the path of a Parquet or CSV file");
    }

    /** @since 0.2.0 */
    default String getEdges() {
        return getOrDefault(edges());
    }

    /** @since 0.2.0 */
    default Param<String> exposureCol() {
        return new Param<>(
                uid(),
                "exposureCol",
                "numeric column of what a count or an amount is per, such as hours or people; a missing one is 1 when predicting");
    }

    /** @since 0.2.0 */
    default String getExposureCol() {
        return getOrDefault(exposureCol());
    }

    /** @since 0.3.0 */
    default DoubleArrayParam bounds() {
        return new DoubleArrayParam(
                this,
                "bounds",
                "the least and the greatest value of the label, which no prediction, quantile or sample goes beyond. An infinite side is open; empty to judge by the labels",
                ParamChecks.bounds());
    }

    /** @since 0.3.0 */
    default double[] getBounds() {
        return getOrDefault(bounds()).clone();
    }

    /** @since 0.3.0 */
    default Param<String> timeZone() {
        return new Param<>(
                uid(),
                "timeZone",
                "the wall clock that the seasons and forecast times of series follow, such as Europe/Berlin; empty for UTC");
    }

    /** @since 0.3.0 */
    default String getTimeZone() {
        return getOrDefault(timeZone());
    }

    /** @since 0.3.0 */
    default Param<String> holidays() {
        return new Param<>(
                uid(),
                "holidays",
                "the country or region whose public holidays series keep, such as DE or US-NY; empty for none");
    }

    /** @since 0.3.0 */
    default String getHolidays() {
        return getOrDefault(holidays());
    }
}
