package io.copse.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvaluatorTest {
    private static final String COLUMNS = "label int, prediction double, variance double, w double";
    private static final Dataset<Row> ROWS =
            TestSpark.table(COLUMNS, RowFactory.create(1, 0.0, 4.0, 3.0), RowFactory.create(5, 2.0, 1.0, 1.0));

    private final ProbabilisticRegressionEvaluator evaluator = new ProbabilisticRegressionEvaluator().setWeightCol("w");

    /** The definition: the integral of the squared gap between the forecast's distribution and the label's step. */
    private static double crps(NormalDistribution forecast, int label) {
        double sum = 0;
        double step = 1e-3;
        for (int i = -20_000; i < 20_000; i++) {
            double at = (i + 0.5) * step;
            sum += step * Math.pow(forecast.cumulativeProbability(at) - (at > label ? 1 : 0), 2);
        }
        return sum;
    }

    @Test
    void metricsMatchTheirDefinitions() {
        NormalDistribution first = new NormalDistribution(0, 2);
        NormalDistribution second = new NormalDistribution(2, 1);
        assertThat(evaluator.evaluate(ROWS))
                .isCloseTo(-(3 * first.logDensity(1) + second.logDensity(5)) / 4, within(1e-12));
        assertThat(evaluator.setMetricName("crps").evaluate(ROWS))
                .isCloseTo((3 * crps(first, 1) + crps(second, 5)) / 4, within(1e-6));
        assertThat(evaluator.setMetricName("coverage").evaluate(ROWS)).isEqualTo(0.75);
        assertThat(evaluator.setMetricName("coverageError").evaluate(ROWS)).isCloseTo(0.2, within(1e-12));
        assertThat(evaluator.setMetricName("rmse").evaluate(ROWS.drop("variance")))
                .isCloseTo(Math.sqrt(3), within(1e-12));
        assertThat(evaluator.setMetricName("normalisedGini").evaluate(ROWS)).isCloseTo(1, within(1e-12));
        assertThatThrownBy(() -> evaluator.setMetricName("poissonDeviance").evaluate(ROWS))
                .hasMessageContaining("positive predictions");
    }

    @Test
    void badRowsAndAMissingVarianceAreRefused() {
        assertThatThrownBy(() -> evaluator.evaluate(TestSpark.table(COLUMNS, RowFactory.create(1, 0.0, 0.0, 1.0))))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("'variance' holds 0.0");
        assertThatThrownBy(() -> evaluator.evaluate(ROWS.drop("variance"))).hasMessageContaining("setVarianceCol");
    }

    @Test
    void savesAndLoads(@TempDir Path folder) throws IOException {
        evaluator.setMetricName("coverage").save(folder + "/evaluator");
        assertThat(ProbabilisticRegressionEvaluator.load(folder + "/evaluator").isLargerBetter())
                .isTrue();
    }
}
