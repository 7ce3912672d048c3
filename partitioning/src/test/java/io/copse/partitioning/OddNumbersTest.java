package io.copse.partitioning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OddNumbersTest {
    private static final Settings AUTO =
            Settings.of("auto").withOption("stages", "100").withOption("members", "8");
    private static final TestTable TEST = TestTable.surface(500, 2);

    private static TestTable relabelled(DoubleUnaryOperator change) {
        TestTable table = TestTable.surface(150, 1);
        table.rows().forEach(row -> row[2] = change.applyAsDouble(row[2]));
        return table;
    }

    @ParameterizedTest
    @CsvSource({"999999999, 1, 999999999", "1e30, 1, 1E+30", "-9999, 12, -9999"})
    void aSentinelIsNamedAndReadAsMissing(double sentinel, int rows, String named) {
        TestTable table = TestTable.surface(150, 1);
        // What several rows lack cannot be made up for.
        table.rows().subList(1, rows).forEach(row -> row[0] = Double.NaN);
        double clean = TEST.score(table.fit(AUTO)).rmse();
        table.rows().subList(0, rows).forEach(row -> row[0] = sentinel);
        ResidentModel model = table.fit(AUTO);
        assertThat(TEST.score(model).rmse()).isLessThan(1.1 * clean);
        assertThat(model.model().summary().warnings()).anyMatch(warning -> warning.contains(named + " in 'x0'"));
        Coordinates reread = Coordinates.read(new BinaryReader(
                BinaryWriter.bytesOf(((EncodingHead) model.model().head()).coordinates()::write)));
        double[] placed =
                reread.ofQueries(new Points(new double[] {sentinel, 0.5}, 1, 2)).values();
        assertThat(placed)
                .isEqualTo(reread.ofQueries(new Points(new double[] {Double.NaN, 0.5}, 1, 2))
                        .values());
    }

    @Test
    void aGiantWhoseLabelIsGiantTooIsKept() {
        TestTable table = TestTable.surface(150, 1);
        Arrays.fill(table.rows().get(0), 1, 3, 1000);
        assertThat(table.fit(Settings.of("matern")).model().summary().warnings())
                .isEmpty();
    }

    @Test
    void aLabelFarFromZeroGetsTheSameIntervalsShifted() {
        PredictiveDistribution near =
                relabelled(label -> label).fit(Settings.of("matern")).predict(TEST.points());
        PredictiveDistribution far =
                relabelled(label -> label + 1e12).fit(Settings.of("matern")).predict(TEST.points());
        assertThat(Vectors.of(50, row -> far.upper(row, 0.95) - 1e12))
                .containsExactly(Vectors.of(50, row -> near.upper(row, 0.95)), within(0.03));
        assertThat(Vectors.of(50, row -> far.lower(row, 0.95) - 1e12))
                .containsExactly(Vectors.of(50, row -> near.lower(row, 0.95)), within(0.03));
    }

    @Test
    void aLabelTooSmallForAVarianceIsRefused() {
        assertThatThrownBy(() -> relabelled(label -> label * 1e-170).fit(AUTO))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("'y'", "smaller units");
    }
}
