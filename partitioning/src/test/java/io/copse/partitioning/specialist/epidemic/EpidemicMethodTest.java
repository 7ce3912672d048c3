package io.copse.partitioning.specialist.epidemic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.Distributions;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.MethodCase;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.series.Horizon;
import org.junit.jupiter.api.Test;

class EpidemicMethodTest {
    private static final MethodCase WAVE = MethodCase.of("epidemic", 200);

    @Test
    void deathsFollowTheCasesAsTheWaveEbbs() {
        ResidentModel model = WAVE.fit();
        Model.Answers answers =
                model.model().answer(new Points(new double[] {10, 0, 0, 56, 0, 0}, 2, 3), model::shard, true);

        assertThat(answers.total().mean(1)).isCloseTo(300 / (1 + Math.exp(5.5 - 7)), withinPercentage(6));
        assertThat(answers.components().get(1).mean()[0]).isGreaterThan(1.2);
        assertThat(answers.components().get(1).mean()[1]).isLessThan(1);
        assertThatThrownBy(() -> model.predict(new Points(new double[] {62, 0, 0}, 1, 3)))
                .hasMessageContainingAll("3 days beyond", "option days");
    }

    @Test
    void aTotalNeverFallsAndNeedsNoFutureCases() {
        // Tests grow tenfold, so that the cases soar while three people die each day.
        TestTable testing = MethodCase.numbered(70, day ->
                new double[] {day, 1e6, Math.rint(3000 * Math.exp(day / 30.0)), 3 * day + day % 2});
        ResidentModel model = WAVE.fit(testing, WAVE.settings());
        PredictiveDistribution ahead =
                model.predict(new Points(Vectors.of(33, at -> at % 3 == 0 ? 69 + at / 3.0 : Double.NaN), 11, 3));

        assertThat(ahead.mean(0)).isCloseTo(208, within(1e-3));
        assertThat(ahead.mean()).isSorted();
        assertThat(Vectors.of(11, day -> ahead.lower(day, 0.95))).isSorted().startsWith(208);
        assertThat(ahead.mean(10)).isCloseTo(238, within(10.0));
        assertThat(ahead.covers(10, 0.95, 238)).isTrue();
        assertThat(Distributions.decode(ahead.encode(10)).orElseThrow().upper(0, 0.95))
                .isEqualTo(ahead.upper(10, 0.95));
        assertThat(Horizon.attributesOf(model.model())).containsExactlyInAnyOrder("cases", "population");
    }

    @Test
    void aRegionWithoutDeathsExpectsFew() {
        PredictiveDistribution ahead = WAVE.fit(
                        MethodCase.numbered(40, day -> new double[] {day, 1e6, 10 + day, 0}), WAVE.settings())
                .predict(new Points(new double[] {49, 0, 0}, 1, 3));

        assertThat(ahead.mean(0)).isBetween(0.0, 0.5);
        assertThat(ahead.upper(0, 0.95)).isBetween(0.0, 3.0);
    }

    @Test
    void refusesDailyCountsAndMissingColumns() {
        TestTable daily = MethodCase.numbered(50, day -> new double[] {day, 1e6, 100 + day % 3 * 20, day % 2});
        assertThatThrownBy(() -> WAVE.fit(daily, WAVE.settings()))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("running totals");
        assertThatThrownBy(() -> WAVE.fit(WAVE.table(), WAVE.settings().withOption("cases", "ill")))
                .hasMessageContainingAll("'ill'", "cases=COLUMN");
    }
}
