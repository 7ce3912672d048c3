package io.copse.partitioning;

import io.copse.TrainingSummary;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.format.ModelSaver;
import io.copse.partitioning.format.SavedModel;
import io.copse.partitioning.format.StageState;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.registry.Methods;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.WholeFeatures;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What must hold of every saved model of a table, however small and odd. */
class AwkwardTablesTest {
    private static final int TABLES = 200;

    static List<String> experts() {
        return Methods.generalNames();
    }

    @ParameterizedTest
    @MethodSource("experts")
    void aReloadedModelIsNoWorseThanTheMeanAndAgreesWithItsSummary(String expert, @TempDir Path folder)
            throws IOException {
        SoftAssertions softly = new SoftAssertions();
        double logRatios = 0;
        for (int seed = 0; seed < TABLES; seed++) {
            AwkwardTable table = AwkwardTable.draw(seed);
            ModelFolder saved = ModelFolder.local(folder.resolve("model" + seed).toString());
            new ModelSaver(saved, false, "")
                    .save(table.fit(expert), StageState.of(table.train().columns(), Settings.of(expert)));
            logRatios += check(table, SavedModel.open(saved).load(), softly);
        }
        softly.assertThat(Math.exp(logRatios / TABLES))
                .as("fresh rows' loss over the summary's")
                .isBetween(0.75, 1.1);
        softly.assertAll();
    }

    /** Returns the logarithm of the fresh rows' loss over the summary's. */
    private static double check(AwkwardTable table, ResidentModel model, SoftAssertions softly) {
        TrainingSummary summary = model.model().summary();
        PredictiveDistribution predicted = model.predict(table.fresh().points());
        double[] labels = labelsOf(table.fresh());
        double[] losses = Vectors.of(
                labels.length,
                row -> table.classes()
                        ? -predicted.logDensity(row, labels[row])
                        : Math.pow(labels[row] - predicted.mean(row), 2));
        double loss = Spread.of(losses).mean();
        double guessing = lossOfGuessing(table, labels);
        // The relative standard error of a mean of so many squared Gaussian errors.
        double chance = Math.sqrt(
                2.0 / Math.min(table.train().rows().stream().distinct().count() * meanCount(table), labels.length));
        softly.assertThat(loss).as("loss on %s", table.description()).isLessThan(guessing * (1 + 3 * chance));
        double promised = table.classes() ? summary.leaveOneOutNll() : Math.pow(summary.leaveOneOutRmse(), 2);
        // A few rows of classes may be separable by chance, and promise no loss at all.
        double floor = (table.classes() ? 0.3 : 0.1) * guessing;
        double logRatio = Math.log((loss + floor) / (promised + floor));
        softly.assertThat(logRatio)
                .as("against the summary on %s", table.description())
                .isBetween(-5 * chance, 4 * chance);
        softly.assertThat(IntStream.range(0, labels.length)
                        .filter(row -> !(predicted.lower(row, 0.95) <= predicted.quantile(row, 0.5)
                                && predicted.quantile(row, 0.5) <= predicted.upper(row, 0.95)))
                        .count())
                .as("intervals without their median on %s", table.description())
                .isZero();
        return logRatio;
    }

    /** The rows that each of a tally's stands for. */
    private static double meanCount(AwkwardTable table) {
        return Arrays.stream(table.weights()).allMatch(WholeFeatures::isWhole)
                ? Spread.of(table.weights()).mean()
                : 1;
    }

    /** Of the training rows' mean, without a wild label, or of their shares of the classes. */
    private static double lossOfGuessing(AwkwardTable table, double[] fresh) {
        double[] labels = labelsOf(table.train());
        double[] weights = Vectors.of(labels.length, row -> labels[row] > 100 ? 0 : table.weights()[row]);
        double total = Arrays.stream(weights).sum();
        return Arrays.stream(fresh)
                .map(label -> table.classes()
                        ? -Math.log(Vectors.dot(weights, Vectors.of(labels.length, row -> labels[row] == label ? 1 : 0))
                                / total)
                        : Math.pow(label - Vectors.dot(weights, labels) / total, 2))
                .average()
                .orElseThrow();
    }

    private static double[] labelsOf(TestTable table) {
        return table.rows().stream().mapToDouble(row -> row[table.features()]).toArray();
    }
}
