package io.copse.kernels.specialist.shared.neighbours;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.kernels.data.Points;
import io.copse.kernels.gp.SpatialOracle;
import java.util.Arrays;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class PointTreeTest {
    @Property(tries = 60, seed = "1")
    void findsWhatAScanFinds(
            @ForAll @IntRange(min = 1, max = 200) int count,
            @ForAll @IntRange(min = 1, max = 4) int dimensions,
            @ForAll long seed) {
        Points points = SpatialOracle.uniform(count, dimensions, seed);
        Arrays.setAll(points.values(), i -> Math.rint(8 * points.values()[i]) / 8);
        Points query = SpatialOracle.uniform(1, dimensions, ~seed);
        PointTree tree = new PointTree(points);

        assertThat(tree.within(query, 0, 0.3))
                .isEqualTo(IntStream.range(0, count)
                        .filter(point -> tree.distance(point, query, 0) < 0.3)
                        .toArray());
        int among = count / 2;
        int[] nearest = tree.nearest(query, 0, 10, among);
        assertThat(Arrays.stream(nearest).allMatch(point -> point < among)).isTrue();
        assertThat(Arrays.stream(nearest)
                        .distinct()
                        .mapToDouble(point -> tree.distance(point, query, 0))
                        .toArray())
                .isEqualTo(IntStream.range(0, among)
                        .mapToDouble(point -> tree.distance(point, query, 0))
                        .sorted()
                        .limit(10)
                        .toArray());
    }
}
