package io.copse.kernels.tree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;

class RotationTest {
    private static final Digits DIGITS = new Digits(new int[] {6, 6, 6, 6}, new int[] {0, 1, 3});

    /** The label curves along x0 + x1 / 10, and rises along x3. The second feature has ten times the spread. */
    private static Rows rows(int count, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Points points =
                new Points(Vectors.of(4 * count, at -> random.nextGaussian() * (at % 4 == 1 ? 10 : 1)), count, 4);
        return new Rows(
                points,
                Vectors.of(count, row -> Math.pow(ridge(points, row), 2) / 2 + 2 * points.get(row, 3)),
                random.doubles(count, 0.5, 2).toArray());
    }

    private static double ridge(Points points, int row) {
        return points.get(row, 0) + points.get(row, 1) / 10;
    }

    @Test
    void findsTheSlopeAndTheDirectionOfCurvature() {
        Rows rows = rows(4000, 1);
        Points extended = Rotation.learn(rows, DIGITS.rotated(), true).extend(rows.points());

        assertThat(extended.columns(Indices.range(4)).values())
                .isEqualTo(rows.points().values());
        assertThat(new PearsonsCorrelation()
                        .correlation(extended.column(4), rows.points().column(3)))
                .isGreaterThan(0.99);
        assertThat(Math.abs(new PearsonsCorrelation()
                        .correlation(extended.column(5), Vectors.of(4000, row -> ridge(extended, row)))))
                .isGreaterThan(0.99);
    }

    @Test
    void rowsThatDoNotVaryGiveFiniteDirections() {
        for (int count : new int[] {1, 5}) {
            Rows same = Rows.unweighted(Points.zeros(count, 4), new double[count]);
            assertThat(Rotation.learn(same, DIGITS.rotated(), true).directions())
                    .hasSize(12)
                    .containsOnly(new double[] {0}, within(0.0));
        }
    }

    @Test
    void aRotatedTreeThatWasSavedEqualsTheDenseOneOnItsKeys() {
        Rows rows = rows(60, 2);
        Points queries = rows(20, 3).points();
        byte[] saved = BinaryWriter.bytesOf(TreeFit.of(rows, DIGITS, true, 4, row -> row % 4 > 0, 1e-30)::write);
        BinaryReader in = new BinaryReader(saved);
        BitGrid grid = BitGrid.read(DIGITS, in);
        DenseTreeGp dense = new DenseTreeGp(
                bitsOf(grid, rows.points()),
                rows.labels(),
                rows.weights(),
                TreeKernel.read(grid.totalBits(), in).logs());

        assertThat(grid.features()).isEqualTo(8);
        assertThat(FlatTree.read(rows.points(), DIGITS, new BinaryReader(saved))
                        .estimate(queries)
                        .mean())
                .containsExactly(
                        Arrays.stream(bitsOf(grid, queries))
                                .mapToDouble(bits -> dense.posterior(bits, -1)[0])
                                .toArray(),
                        within(1e-5));
    }

    private static boolean[][] bitsOf(BitGrid grid, Points points) {
        Keys keys = grid.keys(points);
        boolean[][] bits = new boolean[points.count()][grid.totalBits()];
        for (int point = 0; point < bits.length; point++) {
            for (int bit = 0; bit < grid.totalBits(); bit++) {
                bits[point][bit] = keys.bit(point, bit) == 1;
            }
        }
        return bits;
    }
}
