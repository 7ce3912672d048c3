package io.copse.partitioning.specialist.deep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.copse.partitioning.MethodCase;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.Trainer;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.series.Readings;
import io.copse.partitioning.settings.Settings;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeepMethodTest {
    private static final double[] LEVELS = {0, 1, 0, 0.6, 0, 0.4};

    @Test
    void aSmoothSignalIsNotTakenForJumps() {
        SplittableRandom random = new SplittableRandom(1);
        IntToDoubleFunction chirp = row -> Math.sin(50 * Math.pow(row / 300.0, 3));

        ResidentModel model = MethodCase.numbered(300, row ->
                        new double[] {row, chirp.applyAsDouble(row) + 0.1 * random.nextGaussian()})
                .fit(MethodCase.columns(MethodCase.time()), Settings.of("deep"), 100, 2);

        assertThat(MethodCase.numbered(300, row -> new double[] {row, chirp.applyAsDouble(row)})
                        .score(model)
                        .rmse())
                .isLessThan(0.052);
    }

    @ParameterizedTest
    @CsvSource({"0, 2", "100, 2", "0, 3"})
    void stepsStaySharpInOneWindowOrSeveral(int window, String layers) {
        SplittableRandom random = new SplittableRandom(1);
        TestTable truth = MethodCase.numbered(180, row -> new double[] {row, LEVELS[row / 30]});
        ResidentModel model = MethodCase.numbered(180, row ->
                        new double[] {row, LEVELS[row / 30] + 0.045 * random.nextGaussian()})
                .fit(
                        MethodCase.columns(MethodCase.time()),
                        Settings.of("deep").withCells(window, 0).withOption("layers", layers),
                        100,
                        2);
        double[] lengths = model.model()
                .answer(Readings.at(15.5, 29.5), model::shard, true)
                .components()
                .get(0)
                .mean();

        assertThat(truth.score(model).rmse()).isLessThan(0.022);
        assertThat(lengths[0]).isGreaterThan(20 * lengths[1]);
    }

    @Test
    void intervalsHoldBetweenTheRowsOfASpikySignal() {
        SplittableRandom random = new SplittableRandom(1);
        double[] logs = new double[500];
        Arrays.setAll(logs, row -> (row == 0 ? 0 : 0.6 * logs[row - 1]) + 0.8 * random.nextGaussian());
        ResidentModel model = MethodCase.numbered(250, row -> new double[] {2 * row, Math.exp(logs[2 * row])})
                .fit(MethodCase.columns(MethodCase.time()), Settings.of("deep"), 100, 2);

        assertThat(MethodCase.numbered(250, row -> new double[] {2 * row + 1, Math.exp(logs[2 * row + 1])})
                        .score(model)
                        .coverage())
                .isGreaterThan(0.9);
        assertThatThrownBy(() -> new Trainer(
                        Settings.of("deep").withOption("layers", "3").withOption("solver", "cubature")))
                .hasMessageContaining("map or particles");
    }
}
