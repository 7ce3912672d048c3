package io.copse.partitioning.specialist.epidemic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.partitioning.MethodCase;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.ResidentModel;
import org.junit.jupiter.api.Test;

class EpidemicMethodTest {
    private static final MethodCase WAVE = MethodCase.of("epidemic", 200);

    @Test
    void deathsFollowTheCasesAsTheWaveEbbs() {
        ResidentModel model = WAVE.fit();
        Model.Answers answers =
                model.model().answer(new Points(new double[] {10, 0, 0, 56, 0, 0}, 2, 3), model::shard, true);

        assertThat(answers.total().mean(1)).isCloseTo(300 / (1 + Math.exp(5.5 - 7)), withinPercentage(4));
        assertThat(answers.components().get(1).mean()[0]).isGreaterThan(1.2);
        assertThat(answers.components().get(1).mean()[1]).isLessThan(1);
        assertThatThrownBy(() -> model.predict(new Points(new double[] {62, 0, 0}, 1, 3)))
                .hasMessageContainingAll("3 days beyond", "option days");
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
