package io.copse.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.likelihood.ClassDistribution;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ClassEvaluationTest {
    @Test
    void theFiguresAreThoseWorkedOutByHand() {
        double[] second = {0.15, 0.45, 0.35, 0.85};
        double[] actual = {0, 0, 1, 1};
        ClassEvaluation[] halves = {
            new ClassEvaluation(List.of("no", "yes"), 1), new ClassEvaluation(List.of("no", "yes"), 1)
        };
        for (int row = 0; row < 4; row++) {
            halves[row % 2].add(new Observation(
                    new double[0],
                    actual[row],
                    new ClassDistribution(new double[][] {{1 - second[row], second[row]}}, new double[1])));
        }
        Map<String, Object> figures = halves[0].merge(halves[1]).figures();
        assertThat(Stream.of("logLoss", "accuracy", "auc", "calibrationError")
                        .mapToDouble(name -> (Double) figures.get(name))
                        .toArray())
                .containsExactly(
                        new double[] {
                            -Math.log(0.85 * 0.55 * 0.35 * 0.85) / 4, 0.75, 0.75, (0.15 + 0.45 + 0.65 + 0.15) / 4
                        },
                        within(1e-12));
        assertThat(figures.get("confusion")).isEqualTo(new long[][] {{2, 0}, {1, 1}});
    }
}
