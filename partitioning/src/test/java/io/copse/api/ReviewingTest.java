package io.copse.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.scorer.Assessment;
import io.copse.scorer.ClassPrediction;
import io.copse.scorer.Scorer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReviewingTest {
    private static final GaussianProcess FRAUD = GaussianProcess.fit(
            payments(600, 1, 0),
            Params.label("y").features("amount", "channel", "age").expert("boosted"));
    private static final Table NEW = payments(1000, 2, 0);

    private static Table payments(int count, long seed, double shift) {
        return Tables.of(count, seed, (row, random) -> {
            double amount = Math.exp(shift + random.nextGaussian());
            return Map.of(
                    "amount",
                    amount,
                    "channel",
                    random.nextBoolean() ? "web" : shift > 0 ? "app" : "shop",
                    "age",
                    random.nextInt(18, 80),
                    "day",
                    LocalDate.of(2025, 1, 1).plusDays(row % 365),
                    "w",
                    row % 3,
                    "y",
                    random.nextDouble() < 1 / (1 + 40 / (amount * amount)) ? "fraud" : "ok");
        });
    }

    @Test
    void noiseGainsNothingOverTheAverageRate() {
        Tables.RowMaker counts = (row, random) -> {
            int months = random.nextInt(1, 120);
            return Map.of(
                    "x",
                    random.nextDouble(),
                    "years",
                    months / 12.0,
                    "y",
                    random.doubles(10L * months).filter(draw -> draw < 0.025).count());
        };

        Assessment found = GaussianProcess.fit(
                        Tables.of(300, 1, counts), Params.label("y").exposure("years"))
                .evaluate(Tables.of(300, 2, counts), "years");

        assertThat(found.figure("rmse") / found.figure("baselineRmse")).isBetween(0.97, 1.03);
        assertThat(found.figure("poissonDeviance")).isCloseTo(found.figure("deviance"), within(1e-12));
        assertThat(found.figure("deviance") / found.figure("baselineDeviance")).isBetween(0.95, 1.05);
        assertThat(found.figure("gini")).isBetween(-0.05, 0.05);
        assertThat(found.table("segments")).hasSize(10);
    }

    @Test
    void costsGiveTheThresholdAndAreSaved(@TempDir Path folder) throws IOException {
        GaussianProcess model = Tables.reopened(FRAUD.withCosts(Map.of("fraud", 9, "ok", 1)), folder);
        List<ClassPrediction> predicted = Scorer.load(folder.resolve("model")).classifyAll(NEW.rows());
        List<?> flagged = IntStream.range(0, predicted.size())
                .filter(row -> predicted.get(row).prediction().equals("fraud"))
                .mapToObj(NEW.column("y")::get)
                .toList();
        double caught = Collections.frequency(flagged, "fraud");

        Assessment found = model.evaluate(NEW);

        assertThat(predicted).allMatch(row -> row.prediction().equals("fraud") == (row.probability("fraud") > 0.1));
        assertThat(found.figure("precision")).isCloseTo(caught / flagged.size(), within(1e-12));
        assertThat(found.figure("recall"))
                .isCloseTo(caught / Collections.frequency(NEW.column("y"), "fraud"), within(1e-12))
                .isGreaterThan(FRAUD.evaluate(NEW).figure("recall"))
                .isEqualTo(FRAUD.withThreshold("fraud", 0.1).evaluate(NEW).figure("recall"));
        assertThat(found.table("thresholds"))
                .filteredOn(row -> Objects.equals(row.get("threshold"), 0.1))
                .singleElement()
                .satisfies(
                        row -> assertThat((Double) row.get("recall")).isCloseTo(found.figure("recall"), within(0.02)));
        assertThat(found.toString()).containsSubsequence("Precision", "Recall", "Lift", "Accuracy");
        assertThatThrownBy(() -> FRAUD.withThreshold("frad", 0.1)).hasMessageContaining("'fraud'");
        assertThatThrownBy(() -> FRAUD.withCosts(Map.of("fraud", 0, "ok", 1))).hasMessageContaining("above 0");
    }

    @Test
    void aWeightCountsAsThatManyRows() {
        List<Map<String, @Nullable Object>> rows = NEW.rows();
        Assessment repeated = FRAUD.evaluate(
                Table.ofRows(IntStream.range(0, rows.size())
                        .boxed()
                        .flatMap(row -> Collections.nCopies(row % 3, rows.get(row)).stream())
                        .toList()),
                "day");

        Assessment weighted = FRAUD.scorer().evaluate(rows, "y", "w", "day");

        for (String name : List.of("logLoss", "accuracy", "auc", "calibrationError", "averagePrecision", "baseRate")) {
            assertThat(weighted.figure(name)).as(name).isCloseTo(repeated.figure(name), within(1e-9));
        }
        assertThat(weighted.table("segments"))
                .hasSize(12)
                .first()
                .satisfies(january -> assertThat(january)
                        .containsEntry("segment", "2025-01")
                        .containsEntry(
                                "actual", repeated.table("segments").get(0).get("actual")));
        assertThatThrownBy(() -> FRAUD.scorer().evaluate(rows, "y", "channel", ""))
                .hasMessageContaining("in place of a weight");
    }

    @Test
    void driftNamesWhatMovedAndNotWhatChanceExplains(@TempDir Path folder) throws IOException {
        assertThat(Tables.reopened(FRAUD, folder).drift(payments(500, 3, 0.7)).figures())
                .containsEntry("moved", List.of("channel", "amount"));
        for (int count : new int[] {1, 5, 20, 100, 2000}) {
            assertThat(FRAUD.drift(payments(count, count + 10, 0)).figures()).containsEntry("moved", List.of());
        }
    }
}
