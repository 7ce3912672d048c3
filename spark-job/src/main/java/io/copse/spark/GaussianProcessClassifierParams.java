package io.copse.spark;

import io.copse.training.Choices;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.Param;

/**
 * The params that {@link GaussianProcessClassifier} and its model share. Not for implementing: later releases add to it.
 *
 * @since 0.2.0
 */
@SuppressWarnings("MissingSummary") // Accessors carry only their version.
public interface GaussianProcessClassifierParams extends ExpertParams {
    /** @since 0.2.0 */
    @Override
    default Param<String> expert() {
        return new Param<>(
                uid(),
                "expert",
                "the method: " + String.join(", ", Choices.EXPERTS_FOR_CLASSES),
                ParamChecks.oneOf("expert", Choices.EXPERTS_FOR_CLASSES));
    }

    /** @since 0.2.0 */
    Param<String> rawPredictionCol();

    /** @since 0.2.0 */
    Param<String> probabilityCol();

    /** @since 0.2.0 */
    DoubleArrayParam thresholds();

    /** @since 0.2.0 */
    double[] getThresholds();

    /** @since 0.2.0 */
    default Param<String> uncertaintyCol() {
        return new Param<>(
                uid(),
                "uncertaintyCol",
                "output column of how unsure the model is of the probabilities, as their typical standard deviation; empty for none");
    }

    /** @since 0.2.0 */
    default String getUncertaintyCol() {
        return getOrDefault(uncertaintyCol());
    }
}
