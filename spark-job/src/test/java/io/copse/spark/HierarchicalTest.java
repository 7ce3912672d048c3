package io.copse.spark;

import static io.copse.spark.TestSpark.answers;
import static io.copse.spark.TestSpark.waves;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** Subtrees that exchange messages through Spark. */
class HierarchicalTest {
    /** Leaves of 8 rows make subtrees of 512. */
    private static GaussianProcessRegressionModel fit(int partitions) {
        return new GaussianProcessRegressor()
                .setExpert("hierarchical")
                .setKernel("rbf")
                .setMaxExpertRows(8)
                .setExpertOptions("landmarks=8", "evaluations=3")
                .fit(waves(1200, 1).repartition(partitions));
    }

    @Test
    void anyPartitionCountGivesTheSameNumbers() {
        GaussianProcessRegressionModel one = fit(1);
        GaussianProcessRegressionModel five = fit(5);
        assertThat(answers(five, waves(100, 2))).isEqualTo(answers(one, waves(100, 2)));
        assertThat(five.summary().choices())
                .containsKey("log likelihood")
                .isEqualTo(one.summary().choices());
        assertThat(five.sample(waves(2500, 3), 2, 1)).isEqualTo(one.sample(waves(2500, 3), 2, 1));
    }
}
