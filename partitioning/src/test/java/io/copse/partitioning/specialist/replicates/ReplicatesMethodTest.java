package io.copse.partitioning.specialist.replicates;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.MethodCase;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Feature;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class ReplicatesMethodTest {
    private static final MethodCase TRIALS = MethodCase.of("replicates", 400);

    @Test
    void aNewTrialGetsTheSharedCurveAndMoreDoubt() {
        ResidentModel model = TRIALS.fit();
        Model.Answers answers =
                model.model().answer(new Points(new double[] {0.3, 0, 0.3, Feature.UNSEEN}, 2, 2), model::shard, true);

        assertThat(answers.total().mean(0)).isCloseTo(Math.sin(1.5) + Math.cos(0.4) / 2, within(0.15));
        assertThat(answers.total().mean(1))
                .isCloseTo(answers.components().get(0).mean()[0], within(1e-9))
                .isCloseTo(Math.sin(1.5), within(0.15));
        assertThat(answers.total().variance(1))
                .isGreaterThan(4 * answers.total().variance(0));
    }

    @Test
    void shardsChangeNothing() {
        assertThat(TRIALS.fit(TRIALS.table(), TRIALS.settings().withCells(60, 0))
                        .predict(TRIALS.queries())
                        .mean())
                .containsExactly(TRIALS.fit().predict(TRIALS.queries()).mean(), within(1e-6));
    }

    /** Animals start alike and grow apart. Every other one is fed, and every third leaves the study early. */
    private static ResidentModel growth(Settings settings, DoubleUnaryOperator recorded) {
        SplittableRandom random = new SplittableRandom(3);
        List<double[]> rows = new ArrayList<>();
        for (int animal = 0; animal < 30; animal++) {
            double birth = 41 + random.nextGaussian();
            double pace = 0.08 + animal % 2 * 0.02 + 0.006 * random.nextGaussian();
            for (int day = 0; day <= (animal % 3 == 0 ? 12 : 20); day += 4) {
                rows.add(new double[] {
                    day,
                    animal,
                    animal % 2,
                    recorded.applyAsDouble(birth * Math.exp(pace * day) + random.nextGaussian() / 3)
                });
            }
        }
        return new TestTable(rows)
                .fit(
                        MethodCase.columns(
                                MethodCase.time(),
                                MethodCase.category("animal", Feature.Role.SERIES),
                                Feature.category("fed")),
                        settings,
                        1000,
                        2);
    }

    @Test
    void theSpreadGrowsAndTreatmentsCount() {
        ResidentModel model = growth(TRIALS.settings(), weight -> weight);
        Points queries = new Points(
                new double[] {
                    0,
                    -1,
                    0,
                    20,
                    -1,
                    0,
                    20,
                    -1,
                    1,
                    20,
                    -1,
                    Double.NaN,
                    20,
                    model.model().features().get(1).codeOf("3"),
                    Double.NaN
                },
                5,
                3);
        PredictiveDistribution predicted = model.predict(queries);
        PredictiveDistribution whole = growth(TRIALS.settings().withOption("bands", "simultaneous"), weight -> weight)
                .predict(queries);

        assertThat(List.of(predicted.lower(0, 0.95), predicted.upper(0, 0.95)))
                .allSatisfy(end -> assertThat(end).isBetween(35.0, 47.0));
        assertThat(predicted.variance(1)).isGreaterThan(100 * predicted.variance(0));
        assertThat(predicted.mean(1)).isCloseTo(41 * Math.exp(1.6), withinPercentage(10));
        assertThat(predicted.mean(2)).isCloseTo(41 * Math.exp(2), withinPercentage(10));
        assertThat(predicted.variance(3)).isGreaterThan(2 * predicted.variance(2));
        assertThat(predicted.variance(4)).as("an animal that left early").isLessThan(predicted.variance(2) / 3);
        assertThat(whole.variance(1) / predicted.variance(1)).isBetween(1.1, 1.8);
        assertThat(model.model().head().componentNames()).containsExactly("shared", "treatment", "own");
    }

    @Test
    void countsTakeTreatmentsAndGapsToo() {
        PredictiveDistribution predicted = growth(TRIALS.settings(), weight -> Math.rint(weight / 5))
                .predict(new Points(new double[] {20, -1, 0, 20, -1, 1}, 2, 3));

        assertThat(predicted.mean(0)).isCloseTo(41 * Math.exp(1.6) / 5, withinPercentage(12));
        assertThat(predicted.mean(1)).isCloseTo(41 * Math.exp(2) / 5, withinPercentage(12));
    }

    @Test
    void tooManyDistinctTimesAreRefused() {
        assertThatThrownBy(() -> TRIALS.fit(
                        MethodCase.numbered(2001, row -> new double[] {row, row % 9, Math.sin(row)}),
                        TRIALS.settings()))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("2,000 distinct times", "'time'", "Round");
    }
}
