package io.copse.partitioning.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.settings.Settings;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class JointSamplesTest {
    private static final TestTable TRAIN = TestTable.surface(500, 1);
    private static final int DRAWS = 5000;

    static List<Settings> models() {
        return List.of(
                Settings.of("auto").withCells(60, 2),
                Settings.of("tree"),
                Settings.of("matern").withOption("form", "exact").withCells(40, 2));
    }

    private static double[][] draw(ResidentModel model, Points queries, int draws, long seed) {
        return JointSamples.draw(model.model(), queries, model::shard, draws, seed);
    }

    private static double[] column(double[][] samples, int query) {
        return Arrays.stream(samples).mapToDouble(sample -> sample[query]).toArray();
    }

    private static double correlation(double[][] samples, int query, int other) {
        return new PearsonsCorrelation().correlation(column(samples, query), column(samples, other));
    }

    @ParameterizedTest
    @MethodSource("models")
    void marginalsAreThePredictionsAndNeighboursMoveTogether(Settings settings) {
        ResidentModel model = TRAIN.fit(settings);
        Points queries = new Points(new double[] {0.2, 0.2, 0.2, 0.2, 0.2001, 0.2, 0.9, 0.9}, 4, 2);
        PredictiveDistribution predictions = model.predict(queries);
        double[][] samples = draw(model, queries, DRAWS, 1);
        for (int query = 0; query < queries.count(); query++) {
            double variance = predictions.latentVariance()[query];
            assertThat(StatUtils.mean(column(samples, query)))
                    .isCloseTo(predictions.mean()[query], within(4 * Math.sqrt(variance / DRAWS)));
            assertThat(StatUtils.variance(column(samples, query))).isCloseTo(variance, withinPercentage(8));
        }
        assertThat(correlation(samples, 0, 1)).isGreaterThan(0.9999);
        assertThat(correlation(samples, 0, 2)).isGreaterThan(0.8);
        assertThat(correlation(samples, 0, 3)).isCloseTo(0, within(0.1));
        assertThat(draw(model, queries, 1, 1)[0]).containsExactly(samples[0], within(1e-12));
        assertThat(draw(model, queries, 1, 2)[0]).isNotEqualTo(samples[0]);
    }

    @Test
    void aDenseLineOfQueriesStaysCorrelatedAcrossCells() {
        ResidentModel model = TRAIN.fit(Settings.of("matern").withCells(60, 3));
        Points line = Points.zeros(400, 2);
        Arrays.setAll(line.values(), i -> Math.floorDiv(i, 2) / 400.0);
        double[][] samples = draw(model, line, 500, 1);
        double[] withNext = new double[line.count() - 1];
        Arrays.setAll(withNext, query -> correlation(samples, query, query + 1));
        assertThat(StatUtils.min(withNext)).isGreaterThan(0.5);
        assertThat(StatUtils.mean(withNext)).isGreaterThan(0.98);
    }

    @Test
    void theRequestIsBounded() {
        ResidentModel model = TestTable.surface(20, 1).fit(Settings.of("matern"));
        assertThat(draw(model, Points.zeros(0, 2), 3, 1)).hasDimensions(3, 0);
        assertThatThrownBy(() -> draw(model, Points.zeros(2001, 2), 1, 1))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("2000 rows");
        assertThatThrownBy(() -> draw(model, Points.zeros(1, 2), 0, 1))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("draws");
    }
}
