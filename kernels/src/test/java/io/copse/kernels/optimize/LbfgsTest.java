package io.copse.kernels.optimize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class LbfgsTest {
    private static double rosenbrock(double[] point, double[] gradient) {
        double valley = point[1] - point[0] * point[0];
        gradient[0] = -400 * valley * point[0] - 2 * (1 - point[0]);
        gradient[1] = 200 * valley;
        return 100 * valley * valley + (1 - point[0]) * (1 - point[0]);
    }

    @Test
    void followsACurvedValley() {
        double[] start = {-1.2, 1};
        Minimum minimum = Lbfgs.minimize(LbfgsTest::rosenbrock, start, 100, 1e-14);
        assertThat(minimum.point()).containsExactly(new double[] {1, 1}, within(1e-5));
        assertThat(start).containsExactly(-1.2, 1);
    }

    @Test
    void returnsTheBestPointSeenWithinItsBudget() {
        List<Double> seen = new ArrayList<>();
        Objective recorded = (point, gradient) -> {
            seen.add(rosenbrock(point, gradient));
            return seen.get(seen.size() - 1);
        };
        Minimum minimum = Lbfgs.minimize(recorded, new double[] {-1.2, 1}, 9, 0);
        assertThat(seen).hasSize(9);
        assertThat(minimum.value()).isEqualTo(Collections.min(seen));
    }

    @Test
    void stepsBackFromValuesThatAreNotFinite() {
        Objective barrier = (point, gradient) -> {
            gradient[0] = 100 - 1 / point[0];
            return 100 * point[0] - Math.log(point[0]);
        };
        assertThat(Lbfgs.minimize(barrier, new double[] {0.5}, 100, 1e-14).point()[0])
                .isCloseTo(0.01, within(1e-7));
    }

    @Test
    void staysAtAStartThatIsNotFinite() {
        Minimum minimum = Lbfgs.minimize((point, gradient) -> Double.NaN, new double[] {3}, 100, 0);
        assertThat(minimum.point()).containsExactly(3);
        assertThat(minimum.value()).isInfinite();
        assertThat(minimum.evaluations()).isEqualTo(1);
    }

    @Test
    void givesUpWhenTheGradientPointsUphill() {
        Objective misleading = (point, gradient) -> {
            gradient[0] = -1;
            return point[0];
        };
        Minimum minimum = Lbfgs.minimize(misleading, new double[] {0}, 1000, 0);
        assertThat(minimum.point()).containsExactly(0);
        assertThat(minimum.evaluations()).isLessThan(30);
    }

    @Test
    void acceptsAFunctionOfNoParameters() {
        assertThat(Lbfgs.minimize((point, gradient) -> 7, new double[0], 10, 0).value())
                .isEqualTo(7);
    }

    @Test
    void neverLeapsFarFromTheBestPoint() {
        List<Double> tried = new ArrayList<>();
        Objective distant = (point, gradient) -> {
            tried.add(point[0]);
            gradient[0] = 2 * (point[0] - 1000);
            return Math.pow(point[0] - 1000, 2);
        };
        Lbfgs.minimize(distant, new double[] {0}, 12, 0);
        assertThat(tried).hasSize(12).startsWith(0.0, 1.0);
        for (int i = 1; i < tried.size(); i++) {
            assertThat(tried.get(i) - tried.get(i - 1)).isBetween(0.1, 2.000001);
        }
    }
}
