package io.copse.kernels.specialist.exactmatern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Points;
import io.copse.kernels.gp.SpatialOracle;
import io.copse.kernels.linalg.Matrix;
import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class FastProductTest {
    /** Points that are hard in different ways. */
    enum Layout {
        UNIFORM,
        TIED,
        OFFSET,
        WIDE;

        Points of(int count, int dimensions, long seed) {
            Points points = SpatialOracle.uniform(count, dimensions, seed);
            double[] values = points.values();
            Arrays.setAll(values, i -> switch (this) {
                case UNIFORM -> values[i];
                case TIED -> Math.rint(4 * values[i]) / 4;
                case OFFSET -> 1000 + values[i];
                case WIDE -> values[i] + 1000 * (i / dimensions % 3);
            });
            return points;
        }
    }

    private static ProductMatern kernel(int degree, int dimensions) {
        return new ProductMatern(degree, 1, Arrays.copyOf(new double[] {0.2, 0.5, 0.35}, dimensions), 1);
    }

    private static Matrix weights(int count, long seed) {
        return new Matrix(new SplittableRandom(seed).doubles(2L * count, -1, 1).toArray(), 2, count);
    }

    /** Every combination is tried, for the kernel and for its derivative by each length scale. */
    @Property
    void equalsTheDenseProduct(
            @ForAll @IntRange(min = 1, max = 3) int dimensions,
            @ForAll @IntRange(min = 0, max = 2) int degree,
            @ForAll Layout layout,
            @ForAll boolean atSources) {
        ProductMatern kernel = kernel(degree, dimensions);
        Points sources = layout.of(150, dimensions, 1);
        Points targets = atSources ? sources : layout.of(40, dimensions, 2);
        Matrix weights = weights(sources.count(), 3);
        for (int axis = -1; axis < dimensions; axis++) {
            int slopeAxis = axis;
            RealMatrix dense = SpatialOracle.between(
                    (x, z) -> Definitions.correlation(kernel, slopeAxis, x, z),
                    SpatialOracle.arrays(targets),
                    SpatialOracle.arrays(sources));
            Matrix found = new FastProduct(sources)
                    .times(axis < 0 ? kernel.axes() : kernel.axesByLogLength(axis), weights, targets);
            for (int vector = 0; vector < weights.rows(); vector++) {
                assertThat(found.transposed().column(vector))
                        .containsExactly(dense.operate(weights.transposed().column(vector)), within(1e-10));
            }
        }
    }

    @Test
    void aTargetsSumDoesNotDependOnTheOthers() {
        FastProduct product = new FastProduct(Layout.UNIFORM.of(200, 3, 1));
        Points targets = Layout.UNIFORM.of(20, 3, 2);
        AxisKernel[] axes = kernel(1, 3).axes();
        Matrix together = product.times(axes, weights(200, 3), targets);
        for (int target = 0; target < targets.count(); target++) {
            assertThat(product.times(axes, weights(200, 3), targets.select(new int[] {target}))
                            .values())
                    .isEqualTo(together.column(target));
        }
    }
}
