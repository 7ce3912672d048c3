package io.copse.partitioning.specialist.replicates;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.partitioning.MethodCase;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.table.Feature;
import java.util.ArrayList;
import java.util.List;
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

    @Test
    void differingGridsAreNamed() {
        List<double[]> rows = new ArrayList<>(TRIALS.table().rows());
        double[] removed = rows.remove(147);
        assertThatThrownBy(() -> TRIALS.fit(new TestTable(rows), TRIALS.settings()))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("time 0.35", "series '7' has none", "kalman");
        rows.addAll(List.of(removed, removed));
        assertThatThrownBy(() -> TRIALS.fit(new TestTable(rows), TRIALS.settings()))
                .hasMessageContaining("'7' has two rows at time 0.35");
    }
}
