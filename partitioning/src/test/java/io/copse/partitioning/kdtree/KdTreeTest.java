package io.copse.partitioning.kdtree;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class KdTreeTest {
    private static final Points LINE =
            new Points(Arrays.stream(Indices.range(400)).asDoubleStream().toArray(), 400, 1);

    @Property(tries = 60, seed = "1")
    void cellsAreBoundedAndHoldEveryPointOnceDespiteTies(
            @ForAll @IntRange(min = 1, max = 600) int count,
            @ForAll @IntRange(min = 1, max = 50) int maxRows,
            @ForAll @IntRange(min = 1, max = 30) int distinctValues,
            @ForAll long seed) {
        double[] values = new SplittableRandom(seed)
                .ints(2L * count, 0, distinctValues)
                .asDoubleStream()
                .toArray();
        Points points = new Points(values, count, 2);
        KdTree.Cut cut = KdTree.cut(points, maxRows);
        assertThat(Arrays.stream(cut.members())
                        .flatMapToInt(Arrays::stream)
                        .sorted()
                        .toArray())
                .isEqualTo(Indices.range(count));
        for (int[] members : cut.members()) {
            assertThat(members.length).isBetween(1, maxRows);
            for (int member : members) {
                int[] found = cut.members()[cut.tree().leafOf(points, member)];
                assertThat(Arrays.stream(found))
                        .anyMatch(other -> Cells.squaredDistance(points, member, points, other) == 0);
            }
        }
    }

    @Test
    void aCellBorrowsItsNearestRowsByTheDegree() {
        Overlap overlap = new Overlap(LINE, 400, 100);
        assertThat(overlap.rowsOf(1, 1)).hasSize(100).startsWith(100).endsWith(199);
        int[] rows = overlap.rowsOf(1, 2);
        Arrays.sort(rows);
        assertThat(rows).hasSize(200).startsWith(50).endsWith(249);
    }

    @Test
    void aQueryAsksItsOwnCellAndThenTheNearest() {
        Cells cells = new Overlap(LINE, 400, 100).cells();
        assertThat(cells.nearest(new Points(new double[] {190, -1e9}, 2, 1), 3)).containsExactly(1, 2, 0, 0, 1, 2);
    }

    @Test
    void aHaloReachesJustOverTheBorder() {
        Halos halos = new Halos(KdTree.cut(LINE, 100), LINE, 0.2);
        assertThat(leavesNear(halos, 205)).containsExactlyInAnyOrder(1, 2);
        assertThat(leavesNear(halos, 215)).containsExactly(2);
    }

    private static List<Integer> leavesNear(Halos halos, int point) {
        List<Integer> leaves = new ArrayList<>();
        halos.forEachLeafNear(LINE, point, new double[1], leaves::add);
        return leaves;
    }

    @Test
    void theTreeFindsTheCellsThatAScanOfTheirCentresWould() {
        SplittableRandom random = new SplittableRandom(1);
        // Whole numbers make ties, among distances and among rows.
        Points points = new Points(random.ints(3 * 2000, 0, 5).asDoubleStream().toArray(), 2000, 3);
        Points queries = new Points(
                random.ints(3 * 300, -2, 12).mapToDouble(half -> half / 2.0).toArray(), 300, 3);
        Cells cells = Cells.of(KdTree.cut(points, 12), points);
        int[] found = cells.nearest(queries, 4);
        IntStream.range(0, queries.count())
                .forEach(query -> assertThat(Arrays.copyOfRange(found, 4 * query + 1, 4 * query + 4))
                        .containsExactly(Arrays.stream(Indices.ascending(Vectors.of(
                                        cells.count(),
                                        cell -> Cells.squaredDistance(queries, query, cells.centres(), cell))))
                                .filter(cell -> cell != found[4 * query])
                                .limit(3)
                                .toArray()));
    }
}
