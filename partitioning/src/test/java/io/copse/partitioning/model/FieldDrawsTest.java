package io.copse.partitioning.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.covariance.Factor;
import io.copse.kernels.covariance.Form;
import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import org.junit.jupiter.api.Test;

class FieldDrawsTest {
    private static final int SIDE = 70;
    private static final double LENGTH = 6;

    @Test
    void theDrawsHaveTheCorrelationAtEveryLag() {
        Points grid = new Points(
                Vectors.of(
                        2 * SIDE * SIDE, at -> at % 2 == 0 ? Math.floorDiv(at, 2) % SIDE : Math.floorDiv(at, 2 * SIDE)),
                SIDE * SIDE,
                2);

        Matrix scores = FieldDraws.of(grid, rows -> exponential(grid.select(rows)), 200, 1);

        for (int lag : new int[] {0, 1, 5, 20}) {
            int pairs = SIDE * (SIDE - lag);
            double sum = 0;
            for (int draw = 0; draw < scores.columns(); draw++) {
                for (int row = 0; row < pairs; row++) {
                    sum += scores.get(row, draw) * scores.get(row + lag * SIDE, draw);
                }
            }
            assertThat(sum / pairs / scores.columns())
                    .as("lag %d", lag)
                    .isCloseTo(Math.exp(-lag / LENGTH), within(0.035));
        }
    }

    private static Matrix exponential(Points points) {
        return Kernel.of(Factor.of(Form.MATERN12, new int[] {0, 1}, Vectors.filled(2, Math.log(LENGTH))), 1, 1)
                .at(points)
                .covariance()
                .toSymmetric();
    }
}
