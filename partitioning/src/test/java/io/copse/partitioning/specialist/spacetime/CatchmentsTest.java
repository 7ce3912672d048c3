package io.copse.partitioning.specialist.spacetime;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class CatchmentsTest {
    @Property(tries = 40, seed = "1")
    void aRegionLearnsFromItsOwnPlacesAndAtMostAsManyOthers(
            @ForAll @IntRange(min = 1, max = 200) int count,
            @ForAll @IntRange(min = 1, max = 20) int regions,
            @ForAll long seed) {
        Points places =
                new Points(new SplittableRandom(seed).doubles(2L * count).toArray(), count, 2);
        RegionPlan catchments = RegionPlan.of(places, regions);
        Points stretched = catchments.metric().stretch(places);

        int[][] members = catchments.members(places);

        int[] owners = IntStream.range(0, count)
                .map(place -> catchments.tree().leafOf(stretched, place))
                .toArray();
        int[][] owned = Indices.group(owners, members.length);
        assertThat(members.length).isLessThanOrEqualTo(regions);
        for (int region = 0; region < members.length; region++) {
            assertThat(members[region]).contains(owned[region]).doesNotHaveDuplicates();
            assertThat(members[region].length)
                    .isBetween(Math.min(count - 1, 2 * owned[region].length), 2 * owned[region].length);
        }
    }
}
