package io.copse.kernels.tree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.linalg.Matrix;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TreeExpertTest {
    private static final int BITS_PER_FEATURE = 5;
    private static final double TOLERANCE = 1e-9;

    /** One row; few bits, so many equal keys; and keys of one, two and three words. */
    static Case[] cases() {
        return new Case[] {
            Case.of(1, 2, false),
            Case.of(2, 1, true),
            Case.of(60, 1, true),
            Case.of(40, 3, false),
            Case.of(40, 15, true),
            Case.of(40, 30, false),
            Case.of(40, 30, true)
        };
    }

    @ParameterizedTest
    @MethodSource("cases")
    void likelihoodEqualsTheDenseOne(Case data) {
        assertThat(data.expert().lossPerRow() * data.rows.count())
                .isCloseTo(data.dense().loss(), within(TOLERANCE));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void predictionsEqualTheDenseOnes(Case data) {
        Posterior posterior = data.expert().predict(data.queries);
        for (int query = 0; query < data.queries.count(); query++) {
            assertThat(new double[] {posterior.mean()[query], posterior.variance()[query]})
                    .containsExactly(data.dense().posterior(bitsOf(data.queries)[query], -1), within(TOLERANCE));
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void covarianceEqualsTheDenseOne(Case data) {
        Matrix covariance = data.expert().covariance(data.queries).orElseThrow();
        boolean[][] bits = bitsOf(data.queries);
        for (int query = 0; query < bits.length; query += 3) {
            assertThat(covariance.column(query))
                    .containsExactly(data.dense().posteriorCovariances(bits[query], bits), within(TOLERANCE));
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void leaveOneOutEqualsRefittingWithoutTheRow(Case data) {
        DenseTreeGp dense = data.dense();
        Posterior posterior = data.expert().leaveOneOut(Indices.range(data.rows.count()));
        for (int row = 0; row < data.rows.count(); row++) {
            assertThat(new double[] {posterior.mean()[row], posterior.variance()[row]})
                    .containsExactly(dense.posterior(dense.bits()[row], row), within(TOLERANCE));
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void gradientEqualsCentralDifferences(Case data) {
        Trie trie = new Trie(data.grid().keys(data.rows.points()), data.rows.labels(), data.rows.weights());
        double[] gradient = new double[data.logs.length];
        double[] scratch = new double[data.logs.length];
        trie.condition(new TreeKernel(data.logs), gradient);
        double step = 1e-6;
        for (int i = 0; i < gradient.length; i++) {
            double[] moved = data.logs.clone();
            moved[i] += step;
            double above = trie.condition(new TreeKernel(moved), scratch);
            moved[i] -= 2 * step;
            double below = trie.condition(new TreeKernel(moved), scratch);
            assertThat(gradient[i]).isCloseTo((above - below) / (2 * step), within(1e-5));
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void aFlatTreeThatCutsNothingEqualsTheDenseOneToItsRounding(Case data) {
        TreeFit fit = data.pruned(1e-30);
        LatentEstimate served = FlatTree.read(
                        data.rows.points(),
                        Digits.ofFeatures(data.bits()),
                        new BinaryReader(BinaryWriter.bytesOf(fit::write)))
                .estimate(data.queries);
        for (int query = 0; query < data.queries.count(); query++) {
            double[] dense = data.dense().posterior(bitsOf(data.queries)[query], -1);
            assertThat(served.mean()[query]).isCloseTo(dense[0], within(1e-6));
            assertThat(served.variance()[query]).isCloseTo(dense[1], withinPercentage(0.5));
        }
        LatentEstimate leftOut = fit.leaveOneOut(Indices.range(data.rows.count()));
        for (int row = 0; row < data.rows.count(); row++) {
            assertThat(new double[] {leftOut.mean()[row], leftOut.variance()[row]})
                    .containsExactly(data.dense().posterior(data.dense().bits()[row], row), within(TOLERANCE));
        }
    }

    @Test
    void aPrunedTreeIsSmallerAndLeavesARowOutOfWhatItServes() {
        Case data = Case.of(60, 3, true);
        assertThat(BinaryWriter.bytesOf(data.pruned(2)::write).length)
                .isLessThan(BinaryWriter.bytesOf(data.pruned(1e-30)::write).length);
        // Cut down to its root, a tree is the same tree without any one row.
        LatentEstimate leftOut = data.pruned(1e30).leaveOneOut(Indices.range(60));
        for (int row = 0; row < 60; row++) {
            int absent = row;
            Case others = new Case(
                    data.rows.select(IntStream.range(0, 60)
                            .filter(other -> other != absent)
                            .toArray()),
                    data.queries,
                    data.logs);
            LatentEstimate served =
                    others.pruned(1e30).estimate(data.rows.points().select(new int[] {row}));
            assertThat(leftOut.mean()[row]).isCloseTo(served.mean()[0], within(1e-6));
            assertThat(leftOut.variance()[row]).isCloseTo(served.variance()[0], withinPercentage(0.5));
        }
    }

    /** Coordinates are whole step numbers, so their binary digits are the bits. */
    private static boolean[][] bitsOf(Points points) {
        boolean[][] bits = new boolean[points.count()][points.dimensions() * BITS_PER_FEATURE];
        for (int point = 0; point < bits.length; point++) {
            for (int bit = 0; bit < bits[point].length; bit++) {
                bits[point][bit] =
                        ((int) points.get(point, bit / BITS_PER_FEATURE) >> (bit % BITS_PER_FEATURE) & 1) == 1;
            }
        }
        return bits;
    }

    record Case(Rows rows, Points queries, double[] logs) {
        static Case of(int count, int features, boolean weighted) {
            SplittableRandom random = new SplittableRandom(31L * count + features);
            Points all = Points.zeros(count + 30, features);
            for (int point = 0; point < all.count(); point++) {
                // Most points copy an earlier one, exactly or but for one feature, so that deep bits decide.
                int source = point > 0 && random.nextInt(4) > 0 ? random.nextInt(point) : -1;
                int changed = random.nextInt(features + features / 2 + 1);
                for (int feature = 0; feature < features; feature++) {
                    boolean fresh = source < 0 || feature == changed;
                    all.set(point, feature, fresh ? random.nextInt(1 << BITS_PER_FEATURE) : all.get(source, feature));
                }
            }
            Rows rows = new Rows(
                    all.select(Indices.range(count)),
                    random.doubles(count, -1, 2).toArray(),
                    random.doubles(count, 0.2, 3)
                            .map(weight -> weighted ? weight : 1)
                            .toArray());
            return new Case(
                    rows,
                    all,
                    random.doubles(features * BITS_PER_FEATURE + 2, -3, 1).toArray());
        }

        int[] bits() {
            return IntStream.range(0, rows.dimensions())
                    .map(feature -> BITS_PER_FEATURE)
                    .toArray();
        }

        BitGrid grid() {
            return new BitGrid(bits(), new double[rows.dimensions()], Vectors.filled(rows.dimensions(), 1));
        }

        TreeFit pruned(double tolerance) {
            return new TreeFit(rows, grid(), grid().keys(rows.points()), new TreeKernel(logs), row -> false, tolerance);
        }

        TreeExpert expert() {
            return new TreeExpert(rows, grid(), grid().keys(rows.points()), new TreeKernel(logs));
        }

        DenseTreeGp dense() {
            return new DenseTreeGp(bitsOf(rows.points()), rows.labels(), rows.weights(), logs);
        }
    }
}
