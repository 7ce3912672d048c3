package io.copse.kernels.specialist.shared.acquisition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FeasibleSetTest {
    private static final double ANY = Double.NEGATIVE_INFINITY;

    @Test
    void everyWishBecomesARoundMixtureWithinItsBudget() {
        double[] prices = {10, 10.5, 11, 12, 9.5, 13};
        SplittableRandom random = new SplittableRandom(1);
        Points found = new FeasibleSet(
                        Collections.nCopies(6, SearchAxis.continuous(0, 0.6)),
                        List.of(new LinearLimit(prices, ANY, 10.2), new LinearLimit(Vectors.filled(6, 1), 1, 1)))
                .nearest(new Points(random.doubles(6 * 200, 0, 0.6).toArray(), 200, 6));

        for (int point = 0; point < found.count(); point++) {
            double[] shares = found.select(new int[] {point}).values();
            assertThat(Arrays.stream(shares).sum()).isCloseTo(1, within(1e-9));
            assertThat(Vectors.dot(shares, prices)).isLessThan(10.2 + 1e-9);
            assertThat(Arrays.stream(shares)).allMatch(share -> share >= 0 && share <= 0.6);
        }
    }

    @Test
    void wholeNumbersFindEverySolutionOfAnEquation() {
        Points found = new FeasibleSet(
                        Collections.nCopies(2, SearchAxis.whole(0, 19)),
                        List.of(new LinearLimit(new double[] {7, 11}, 150, 150)))
                .nearest(new Points(Vectors.of(800, at -> at % 2 == 0 ? at / 40 : at / 2 % 20), 400, 2));

        assertThat(IntStream.range(0, 400)
                        .mapToObj(point -> List.of(found.get(point, 0), found.get(point, 1)))
                        .distinct())
                .containsExactlyInAnyOrder(List.of(1.0, 13.0), List.of(12.0, 6.0));
    }
}
