package io.copse.partitioning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.ClassDistribution;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lookups and tallies, in which a new row repeats an old one. */
class RecurringRowsTest {
    private static final Settings AUTO = Settings.of("auto");
    private static final double[] LOOKED_UP = {10, 50, 20, 80};
    private static final Points KEYS = new Points(new double[] {0, 1, 2, 3}, 4, 1);

    private static TestTable lookup(int rows) {
        return MethodCase.numbered(rows, row -> new double[] {row % 4, LOOKED_UP[row % 4]});
    }

    @Test
    void aLookupOfClassesIsLearnedAsTheSummarySays() {
        TestTable table = lookup(400);
        ResidentModel model = table.fit(table.classColumns(), AUTO, 400, 2);
        ClassDistribution predicted = (ClassDistribution) model.predict(KEYS);
        assertThat(model.model().summary().leaveOneOutAccuracy()).isEqualTo(1);
        assertThat(IntStream.range(0, 4)
                        .mapToObj(row -> model.model().classes().get(predicted.choose(row, new double[0]))))
                .containsExactly("10", "50", "20", "80");
    }

    @ParameterizedTest
    @CsvSource({"auto, 1000", "boosted, 1000", "boosted, 140000"})
    void aLookupOfNumbersIsLearnedAtAnySize(String expert, int rows) {
        ResidentModel model =
                lookup(rows).fit(Settings.of(expert).withOption("rate", "0.5").withOption("stages", "30"), 9000, 2);
        assertThat(model.predict(KEYS).mean()).containsExactly(LOOKED_UP, within(1.0));
        assertThat(model.model().summary().rows()).isEqualTo(rows);
    }

    /** As counts of 200 customers a cell, and as shares. */
    @ParameterizedTest
    @CsvSource({"true, 200", "false, 200", "true, 1"})
    void aTallyGivesEachCellItsShare(boolean classes, double total) {
        double[] shares = {0.08, 0.11, 0.23, 0.12, 0.3, 0.42, 0.37, 0.48, 0.7, 0.68, 0.82, 0.89};
        TestTable tally = MethodCase.numbered(24, row ->
                new double[] {Math.floor(row / 6.0), Math.floor(row / 2.0) % 3, row % 2});
        ResidentModel model = tally.fitWeighted(
                classes,
                AUTO,
                row -> Math.rint(200 * (row % 2 == 1 ? shares[row / 2] : 1 - shares[row / 2])) * total / 200);
        assertThat(model.predict(tally.points()).mean())
                .containsExactly(Vectors.of(24, row -> shares[row / 2]), within(0.08));
        assertThat(model.model().weights().areUsed()).isFalse();
    }

    @Test
    void theWeightsOfAveragesAreNoTally() {
        ResidentModel model = MethodCase.numbered(40, row -> new double[] {row % 20, Math.sin(row)})
                .fitWeighted(false, Settings.of("matern"), row -> 50 + row);
        assertThat(model.model().weights().areUsed()).isTrue();
    }
}
