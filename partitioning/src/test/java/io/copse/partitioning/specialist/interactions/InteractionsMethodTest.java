package io.copse.partitioning.specialist.interactions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.partitioning.MethodCase;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.Trainer;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.table.RawValues;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class InteractionsMethodTest {
    private static final MethodCase FLOCK = MethodCase.of("interactions", 300);
    private static final ResidentModel MODEL = FLOCK.fit();

    private static Model.Answers answer(ResidentModel model, double place, double time, double particle) {
        return model.model().answer(new Points(new double[] {place, time, particle}, 1, 3), model::shard, true);
    }

    private static ResidentModel fit(Stream<double[]> rows) {
        return FLOCK.fit(new TestTable(rows.toList()), FLOCK.settings().withOption("radius", "1"));
    }

    @Test
    void aRowWithoutAParticleReadsTheLaws() {
        List<LatentGaussians> laws = answer(MODEL, 0.6, Double.NaN, Double.NaN).components();

        assertThat(MODEL.model().head().componentNames()).containsExactly("persistence", "attraction");
        assertThat(laws.get(0).mean()[0]).isCloseTo(0.3, within(0.02));
        assertThat(laws.get(1).mean()[0]).isCloseTo(Flock.attraction(0.6), within(0.01));
        assertThat(laws.get(1).variance()[0]).isBetween(1e-8, 1e-4);
        assertThat(answer(MODEL, 1.1, Double.NaN, Double.NaN)
                        .components()
                        .get(1)
                        .mean())
                .containsExactly(0);
    }

    @Test
    void theNextFrameIsPredictedAndItsVelocityIsTheSumOfTheComponents() {
        List<double[]> rows = Flock.tracks(16, 0.02).rows();
        for (int at = 300; at < rows.size(); at++) {
            double[] row = rows.get(at);
            double particle = MODEL.model().features().get(2).codeOf(RawValues.level(row[2]));
            Model.Answers answers = answer(MODEL, Double.NaN, row[1], particle);
            double velocity = answers.components().stream()
                    .mapToDouble(part -> part.mean()[0])
                    .sum();

            assertThat(answers.total().mean(0))
                    .isCloseTo(row[3], within(0.02))
                    .isCloseTo(rows.get(at - 20)[3] + velocity / 4, within(1e-9));
            assertThat(Math.sqrt(answers.total().variance(0))).isCloseTo(0.005, within(0.001));
            assertThat(answer(MODEL, 0, row[1] + 1, particle).total().variance(0))
                    .isGreaterThan(100 * answers.total().variance(0));
        }
    }

    @Test
    void stepsAcrossASkippedFrameAreNotLearnedFrom() {
        ResidentModel model = fit(FLOCK.table().rows().stream().filter(row -> row[1] != 1.75));

        assertThat(model.model().summary().choices().get("steps")).startsWith("200 of 200");
    }

    @Test
    void tracksWithoutNoiseGiveTheLawClosely() {
        assertThat(answer(fit(Flock.tracks(8, 0).rows().stream()), 0.6, 0, Double.NaN)
                        .components()
                        .get(1)
                        .mean()[0])
                .isCloseTo(Flock.attraction(0.6), within(1e-4));
    }

    @Test
    void manyShardsAnswerAsOneDoes() {
        ResidentModel sharded = FLOCK.fit(FLOCK.table(), FLOCK.settings().withCells(10, 0));

        assertThat(sharded.savedShards()).hasSize(30);
        assertThat(sharded.predict(FLOCK.queries()))
                .usingRecursiveComparison()
                .isEqualTo(MODEL.predict(FLOCK.queries()));
    }

    @Test
    void fewerStepsCanBeAskedFor() {
        ResidentModel model = FLOCK.fit(
                FLOCK.table(), FLOCK.settings().withOption("steps", "10").withOption("radius", "2"));

        assertThat(model.model().summary().choices().get("steps")).startsWith("10 of 260");
    }

    @Test
    void unusableTracksAreRefused() {
        List<double[]> rows = FLOCK.table().rows();

        assertRefused(Stream.concat(rows.stream(), Stream.of(rows.get(23))), "Particle '3'", "several rows", "0.25");
        assertRefused(rows.stream().limit(40), "three frames", "found 0");
        assertRefused(rows.stream().limit(20), "three frames", "found 0");
        assertRefused(
                rows.stream().map(row -> new double[] {row[0], row[1] + row[2] / 1000, row[2], row[3]}),
                "No two particles",
                "radius");
        assertRefused(rows.stream().map(row -> new double[] {0, row[1], row[2], row[2] / 10}), "No particle moves");
        assertRefused(
                Stream.concat(rows.stream(), Stream.of(new double[] {Double.NaN, 9, 1, 1})), "'z'", "1 rows lack it");
        assertRefused(Stream.concat(rows.stream(), Stream.of(new double[] {1, 9, Double.NaN, 1})), "'particle'");
        assertThatThrownBy(() -> new Trainer(FLOCK.settings().withOption("attraction", "none")))
                .hasMessageContaining("both none");
    }

    private static void assertRefused(Stream<double[]> rows, String... words) {
        assertThatThrownBy(() -> fit(rows))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll(words);
    }
}
