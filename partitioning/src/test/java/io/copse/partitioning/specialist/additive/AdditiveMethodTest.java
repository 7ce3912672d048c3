package io.copse.partitioning.specialist.additive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import java.util.List;
import org.junit.jupiter.api.Test;

class AdditiveMethodTest {
    private static final Settings ADDITIVE = Settings.of("additive");
    private static final TestTable TRAIN = TestTable.surface(150, 1);
    private static final Points QUERIES = new Points(new double[] {0.1, 0.2, 0.7, 0.9}, 2, 2);

    @Test
    void recoversEachFeaturesCurve() {
        ResidentModel model = TRAIN.fit(ADDITIVE);
        assertThat(model.model().head().componentNames()).containsExactly("intercept", "effect_x0", "effect_x1");
        List<LatentGaussians> curves =
                model.model().answer(QUERIES, model::shard, true).components();
        assertThat(curves.get(1).mean()[1] - curves.get(1).mean()[0])
                .isCloseTo(Math.sin(3.5) - Math.sin(0.5), within(0.1));
        assertThat(curves.get(2).mean()[1] - curves.get(2).mean()[0]).isCloseTo(0.7, within(0.1));
        assertThat(Math.sqrt(curves.get(2).variance()[0])).isBetween(0.003, 0.05);
    }

    @Test
    void theKnotsAloneAndExactVariancesAgreeWhenEveryValueIsAKnot() {
        PredictiveDistribution exact =
                TRAIN.fit(ADDITIVE.withOption("variance", "exact")).predict(QUERIES);
        ResidentModel coarse = TRAIN.fit(ADDITIVE.withCells(100, 0));
        assertThat(coarse.model().summary().choices().get("solver")).contains("exceed one task");
        assertThat(coarse.predict(QUERIES).mean()).containsExactly(exact.mean(), within(1e-6));
        assertThat(coarse.predict(QUERIES).variance()).containsExactly(exact.variance(), within(1e-6));
    }

    @Test
    void refusesWhatItCannotDo() {
        assertThatThrownBy(() -> TRAIN.fit(ADDITIVE.withKernel("periodic(7)"))).hasMessageContaining("matern52");
        assertThatThrownBy(() -> TRAIN.fit(ADDITIVE.withCells(100, 0).withOption("variance", "exact")))
                .hasMessageContaining("at most 100");
    }
}
