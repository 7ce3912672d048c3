package io.copse.kernels.specialist.shared.acquisition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ConfidenceBoundTest {
    private static final ConfidenceBound HIGHEST = new ConfidenceBound(true, 2, 0.05);

    /** A function that is known exactly, so that only the spacing parts the points. */
    private record KnownFunction(ToDoubleFunction<double[]> function) implements Surrogate {
        @Override
        public List<Posterior> at(Points points) {
            Posterior known = Posterior.zeros(points.count());
            Arrays.setAll(
                    known.mean(),
                    point -> function.applyAsDouble(
                            points.select(new int[] {point}).values()));
            return List.of(known);
        }

        @Override
        public Surrogate awaiting(Points point) {
            return this;
        }
    }

    @Test
    void theClimbFindsThePeakOfADomainTooLargeToEnumerate() {
        List<SearchAxis> axes = List.of(
                SearchAxis.continuous(-1, 1),
                SearchAxis.whole(0, 40),
                SearchAxis.among(0, 1, 2, 3),
                SearchAxis.continuous(0.5, 2));
        Surrogate bowl = new KnownFunction(
                at -> Math.pow(at[0] - 0.3, 2) + Math.pow((at[1] - 17) / 20, 2) + (at[2] == 2 ? 0 : 1) + at[3]);

        Points found = new ConfidenceBound(false, 2, 0.05).choose(bowl, axes, Points.zeros(0, 4), 1, 1);

        assertThat(found.values()).containsExactly(new double[] {0.3, 17, 2, 0.5}, within(0.01));
    }

    @Test
    void pointsKeepTheirSpacingUntilNoneIsLeft() {
        Surrogate rising = new KnownFunction(at -> at[0]);
        List<SearchAxis> axes = List.of(SearchAxis.whole(0, 8));

        Points found =
                new ConfidenceBound(true, 2, 0.5).choose(rising, axes, new Points(new double[] {5}, 1, 1), 20, 1);

        assertThat(found.values()).containsExactly(8, 4, 0, 6, 2, 7, 3, 1);
    }

    @Test
    void theLastPointOfALargeDomainIsFound() {
        Points tried = new Points(
                IntStream.range(0, 9000)
                        .filter(value -> value != 1234)
                        .asDoubleStream()
                        .toArray(),
                8999,
                1);

        assertThat(HIGHEST.choose(new KnownFunction(at -> at[0]), List.of(SearchAxis.whole(0, 8999)), tried, 2, 1)
                        .values())
                .containsExactly(1234);
    }

    @Test
    void axesOfAnySizeKeepTheirBounds() {
        for (double[] ends :
                new double[][] {{1e-9, 3e-9}, {-1e140, 1e140}, {1, Math.nextUp(1.0)}, {0.123456789, 0.987654321}, {2, 2}
                }) {
            SearchAxis axis = SearchAxis.continuous(ends[0], ends[1]);

            assertThat(new double[] {axis.value(0), axis.value(axis.size() - 1)})
                    .isEqualTo(ends);
        }
        SearchAxis wide = SearchAxis.whole(-1e12, 1e12);
        assertThat(wide.value(wide.size() - 1)).isEqualTo(1e12);
        assertThat(wide.value(12_345) % 1).isZero();
    }
}
