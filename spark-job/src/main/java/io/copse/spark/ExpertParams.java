package io.copse.spark;

import io.copse.partitioning.settings.Limits;
import io.copse.training.Choices;
import java.util.List;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;

/**
 * The params that regression and classification share: which columns to read, and which experts to fit. Not for
 * implementing: later releases add to it.
 *
 * @since 0.2.0
 */
@SuppressWarnings("MissingSummary") // Accessors carry only their version.
public interface ExpertParams extends Params {
    /** @since 0.1.0 */
    Param<String> featuresCol();

    /** @since 0.1.0 */
    String getFeaturesCol();

    /** @since 0.1.0 */
    Param<String> labelCol();

    /** @since 0.1.0 */
    String getLabelCol();

    /** @since 0.1.0 */
    Param<String> predictionCol();

    /** @since 0.1.0 */
    default StringArrayParam inputCols() {
        return new StringArrayParam(
                this,
                "inputCols",
                "plain feature columns, in place of featuresCol. Strings and booleans are categories; null and"
                        + " NaN are missing values");
    }

    /** @since 0.1.0 */
    default String[] getInputCols() {
        return getOrDefault(inputCols()).clone();
    }

    /** @since 0.1.0 */
    default Param<String> weightCol() {
        return new Param<>(
                uid(),
                "weightCol",
                "column of row weights: a row of weight w has 1/w of the noise variance, and one of weight 0 is"
                        + " left out. A regression also reads it, if it is there, to set the noise of a row that it predicts. Empty for equal weights");
    }

    /** @since 0.1.0 */
    default String getWeightCol() {
        return getOrDefault(weightCol());
    }

    /** @since 0.2.0 */
    default Param<String> groupCol() {
        return new Param<>(
                uid(),
                "groupCol",
                "column of each row's subject, whose rows are held out together so that scores and intervals hold for"
                        + " new subjects. Not a feature, and not needed to predict. Empty for independent rows");
    }

    /** @since 0.2.0 */
    default String getGroupCol() {
        return getOrDefault(groupCol());
    }

    /** @since 0.3.0 */
    default Param<String> orderedByCol() {
        return new Param<>(
                uid(),
                "orderedByCol",
                "column of numbers or times by which the rows to predict will come later, such as a year. It is a feature too, and the model is also validated forward along it. Empty to use a date or timestamp among the features, if there is one");
    }

    /** @since 0.3.0 */
    default String getOrderedByCol() {
        return getOrDefault(orderedByCol());
    }

    /** @since 0.3.0 */
    default StringArrayParam textCols() {
        return new StringArrayParam(
                this,
                "textCols",
                "string columns that are features by their words. Those of inputCols that look like text need not be named");
    }

    /** @since 0.3.0 */
    default String[] getTextCols() {
        return getOrDefault(textCols()).clone();
    }

    /** @since 0.3.0 */
    default StringArrayParam increasingCols() {
        return new StringArrayParam(
                this,
                "increasingCols",
                "features whose rise never lowers the prediction, or the probability of the second of two classes. The model is then made of boosted trees alone");
    }

    /** @since 0.3.0 */
    default String[] getIncreasingCols() {
        return getOrDefault(increasingCols()).clone();
    }

    /** @since 0.3.0 */
    default StringArrayParam decreasingCols() {
        return new StringArrayParam(
                this,
                "decreasingCols",
                "features whose rise never raises the prediction, or the probability of the second of two classes. The model is then made of boosted trees alone");
    }

    /** @since 0.3.0 */
    default String[] getDecreasingCols() {
        return getOrDefault(decreasingCols()).clone();
    }

    /** @since 0.3.0 */
    default BooleanParam saveRows() {
        return new BooleanParam(
                this,
                "saveRows",
                "whether the model may hold training rows. If not, it is made of boosted trees alone");
    }

    /** @since 0.3.0 */
    default boolean getSaveRows() {
        return (Boolean) getOrDefault(saveRows());
    }

    /** @since 0.1.0 */
    default Param<String> handleInvalid() {
        return new Param<>(
                uid(),
                "handleInvalid",
                "what to do with a row whose label or weight is missing or invalid, whose feature is infinite in"
                        + " training, or whose vector is null or of the wrong length: error, or skip",
                ParamChecks.oneOf("handleInvalid", List.of("error", "skip")));
    }

    /** @since 0.1.0 */
    default String getHandleInvalid() {
        return getOrDefault(handleInvalid());
    }

    /** @since 0.1.0 */
    default Param<String> expert() {
        return new Param<>(
                uid(),
                "expert",
                "the method: " + String.join(", ", Choices.EXPERTS),
                ParamChecks.oneOf("expert", Choices.EXPERTS));
    }

    /** @since 0.1.0 */
    default String getExpert() {
        return getOrDefault(expert());
    }

    /** @since 0.1.0 */
    default Param<String> kernel() {
        return new Param<>(
                uid(),
                "kernel",
                "the covariance in text form, such as 'trend + periodic(365.25d) + matern32', for experts that"
                        + " take one; empty to have it chosen from the data");
    }

    /** @since 0.1.0 */
    default String getKernel() {
        return getOrDefault(kernel());
    }

    /** @since 0.1.0 */
    default StringArrayParam expertOptions() {
        return new StringArrayParam(
                this,
                "expertOptions",
                "choices that only one family understands, each as key=value, by expert:\n  "
                        + String.join("\n  ", Choices.help(true)) + "\nand for the specialists:\n  "
                        + String.join("\n  ", Choices.help(false)),
                ParamChecks.assignments("expertOptions"));
    }

    /** @since 0.1.0 */
    default String[] getExpertOptions() {
        return getOrDefault(expertOptions()).clone();
    }

    /** @since 0.3.0 */
    default DoubleParam timeLimit() {
        return new DoubleParam(
                uid(),
                "timeLimit",
                "fit the best model that takes about so many seconds, which then depends on the machines' speed; 0 is no limit",
                ParamValidators.gtEq(0));
    }

    /** @since 0.3.0 */
    default double getTimeLimit() {
        return (Double) getOrDefault(timeLimit());
    }

    /** @since 0.1.0 */
    default IntParam maxExpertRows() {
        return new IntParam(
                uid(),
                "maxExpertRows",
                "the most rows that one cell owns. Smaller cells need less memory and see less of the data; 0"
                        + " lets the expert choose",
                ParamChecks.fromZeroTo("maxExpertRows", Limits.EXPERT_ROWS));
    }

    /** @since 0.1.0 */
    default int getMaxExpertRows() {
        return (Integer) getOrDefault(maxExpertRows());
    }

    /** @since 0.1.0 */
    default IntParam correlationDegree() {
        return new IntParam(
                uid(),
                "correlationDegree",
                "C: each cell also borrows up to C - 1 times as many nearby rows. Higher is smoother across cells"
                        + " and slower; 0 lets the expert choose",
                ParamChecks.fromZeroTo("correlationDegree", Limits.CORRELATION_DEGREE));
    }

    /** @since 0.1.0 */
    default int getCorrelationDegree() {
        return (Integer) getOrDefault(correlationDegree());
    }

    /** @since 0.1.0 */
    default Param<String> fusion() {
        return new Param<>(
                uid(),
                "fusion",
                "how experts' predictions are combined: cpoe (correlated product), gpoe (generalised product),"
                        + " rbcm (robust committee), minvar (least variance) or mixture",
                ParamChecks.oneOf("fusion", Choices.FUSIONS));
    }

    /** @since 0.1.0 */
    default String getFusion() {
        return getOrDefault(fusion());
    }

    /** @since 0.1.0 */
    default BooleanParam calibrate() {
        return new BooleanParam(uid(), "calibrate", "whether to correct the variances by leave-one-out errors");
    }

    /** @since 0.1.0 */
    default boolean getCalibrate() {
        return (Boolean) getOrDefault(calibrate());
    }

    /** @since 0.1.0 */
    default LongParam seed() {
        return new LongParam(uid(), "seed", "random seed; the same rows and seed give the same model");
    }

    /** @since 0.1.0 */
    default long getSeed() {
        return (Long) getOrDefault(seed());
    }

    /** @since 0.3.0 */
    default Param<String> contributionsCol() {
        return new Param<>(
                uid(),
                "contributionsCol",
                "output column of each feature's contribution and then the baseline, as a vector that sums to the prediction or the log odds; of three or more classes, for each in turn; empty for none");
    }

    /** @since 0.3.0 */
    default String getContributionsCol() {
        return getOrDefault(contributionsCol());
    }

    /** @since 0.3.0 */
    default Param<String> noiseShareCol() {
        return new Param<>(
                uid(),
                "noiseShareCol",
                "output column of the share of the interval's width that is noise, and not lack of data; empty for none");
    }

    /** @since 0.3.0 */
    default String getNoiseShareCol() {
        return getOrDefault(noiseShareCol());
    }

    /** @since 0.3.0 */
    default Param<String> unfamiliarCol() {
        return new Param<>(
                uid(),
                "unfamiliarCol",
                "output column of the feature that makes the row unfamiliar, or the empty text; empty for none");
    }

    /** @since 0.3.0 */
    default String getUnfamiliarCol() {
        return getOrDefault(unfamiliarCol());
    }

    /** @since 0.3.0 */
    default Param<String> similarRowsCol() {
        return new Param<>(
                uid(),
                "similarRowsCol",
                "output column of the three most similar training rows, as text; empty for none");
    }

    /** @since 0.3.0 */
    default String getSimilarRowsCol() {
        return getOrDefault(similarRowsCol());
    }
}
