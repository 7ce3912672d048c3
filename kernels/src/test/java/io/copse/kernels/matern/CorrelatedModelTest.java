package io.copse.kernels.matern;

import static io.copse.kernels.gp.TextbookGp.covariance;
import static io.copse.kernels.gp.TextbookGp.inverse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.covariance.Factor;
import io.copse.kernels.covariance.Form;
import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.TextbookGp;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CorrelatedModelTest {
    /** The nugget, which the oracles lack, moves results by about this much. */
    private static final double TOLERANCE = 2e-5;

    private static final int SIDE = 3;
    private static final int BLOCKS = SIDE * SIDE;
    private static final int BLOCK_ROWS = 6;
    private static final Kernel KERNEL =
            Kernel.of(Factor.of(Form.MATERN32, new int[] {0, 1}, new double[] {-0.2, 0.1}), 1.3, 0.2);

    /** Block b fills one square of a 3 by 3 grid, and holds the rows from 6b on. */
    private static final Rows ROWS = TextbookGp.randomRows(BLOCKS * BLOCK_ROWS, 2, 1);

    private static final Points CENTRES = Points.zeros(BLOCKS, 2);
    private static final Points QUERIES = ROWS.points().select(Indices.range(7));

    static {
        for (int row = 0; row < ROWS.count(); row++) {
            int block = row / BLOCK_ROWS;
            int[] corner = {block % SIDE, block / SIDE};
            for (int axis = 0; axis < 2; axis++) {
                ROWS.points().set(row, axis, ROWS.points().get(row, axis) + corner[axis]);
                CENTRES.set(block, axis, corner[axis] + 0.5);
            }
        }
        Arrays.setAll(QUERIES.values(), i -> SIDE * QUERIES.values()[i]);
    }

    private static int[] rowsOf(int... blocks) {
        return IntStream.of(blocks)
                .flatMap(block -> IntStream.range(block * BLOCK_ROWS, (block + 1) * BLOCK_ROWS))
                .toArray();
    }

    private static CorrelatedModel model(int degree, double sparsity) {
        int[][] blocks =
                IntStream.range(0, BLOCKS).mapToObj(CorrelatedModelTest::rowsOf).toArray(int[][]::new);
        return new CorrelatedModel(KERNEL, ROWS, blocks, CENTRES, degree, sparsity);
    }

    private static void assertEqual(Posterior actual, Posterior expected) {
        assertThat(actual.mean()).containsExactly(expected.mean(), within(TOLERANCE));
        assertThat(actual.variance()).containsExactly(expected.variance(), within(TOLERANCE));
    }

    /** Checks the likelihood and leave-one-out against a GP whose rows have this latent covariance. */
    private static void assertSameRows(CorrelatedModel model, RealMatrix latent) {
        RealMatrix noisy = TextbookGp.withNoise(latent, KERNEL, ROWS);
        assertThat(model.loss()).isCloseTo(TextbookGp.loss(noisy, ROWS.labels()), within(TOLERANCE));
        for (int row = 0; row < ROWS.count(); row += 11) {
            int[] one = {row};
            int[] others =
                    IntStream.range(0, ROWS.count()).filter(i -> i != one[0]).toArray();
            assertEqual(
                    model.leaveOneOut(one),
                    TextbookGp.posterior(
                            noisy.getSubMatrix(others, others),
                            Indices.select(ROWS.labels(), others),
                            latent.getSubMatrix(one, others),
                            latent.getSubMatrix(one, one)));
        }
    }

    /** The covariance that the chain of conditionals implies, built up block by block. */
    private static RealMatrix impliedPrior(int degree) {
        RealMatrix exact = covariance(KERNEL, ROWS.points(), ROWS.points());
        RealMatrix implied = new Array2DRowRealMatrix(ROWS.count(), ROWS.count());
        int[][] regions = BlockGraph.of(CENTRES, degree).regions();
        int[] all = Indices.range(ROWS.count());
        place(
                implied,
                rowsOf(regions[0]),
                rowsOf(regions[0]),
                exact.getSubMatrix(rowsOf(regions[0]), rowsOf(regions[0])));
        for (int[] region : Arrays.copyOfRange(regions, 1, regions.length)) {
            int[] own = rowsOf(region[degree - 1]);
            RealMatrix diagonal = exact.getSubMatrix(own, own);
            if (degree > 1) {
                int[] given = rowsOf(Arrays.copyOf(region, degree - 1));
                RealMatrix gain = exact.getSubMatrix(own, given).multiply(inverse(exact.getSubMatrix(given, given)));
                RealMatrix drift = implied.getSubMatrix(given, given).subtract(exact.getSubMatrix(given, given));
                diagonal = diagonal.add(gain.multiply(drift).multiply(gain.transpose()));
                place(implied, own, all, gain.multiply(implied.getSubMatrix(given, all)));
            }
            place(implied, own, own, diagonal);
        }
        return implied;
    }

    private static void place(RealMatrix symmetric, int[] rows, int[] columns, RealMatrix block) {
        for (int i = 0; i < rows.length; i++) {
            for (int j = 0; j < columns.length; j++) {
                symmetric.setEntry(rows[i], columns[j], block.getEntry(i, j));
                symmetric.setEntry(columns[j], rows[i], block.getEntry(i, j));
            }
        }
    }

    @Test
    void fullCorrelationIsTheExactGp() {
        CorrelatedModel model = model(BLOCKS, 1);
        assertThat(model.regions()).hasSize(1);
        assertEqual(model.regions().get(0).predict(QUERIES), TextbookGp.posterior(KERNEL, ROWS, QUERIES));
        assertThat(model.regions().get(0).covariance(QUERIES).values())
                .containsExactly(TextbookGp.posteriorCovariance(KERNEL, ROWS, QUERIES), within(TOLERANCE));
        assertSameRows(model, covariance(KERNEL, ROWS.points(), ROWS.points()));
    }

    @Test
    void fullCorrelationWithFewerInducingInputsIsFitc() {
        Points inducing = ROWS.points()
                .select(IntStream.range(0, ROWS.count() / 2).map(i -> 2 * i).toArray());
        RealMatrix projection =
                inverse(covariance(KERNEL, inducing, inducing)).multiply(covariance(KERNEL, inducing, ROWS.points()));
        RealMatrix latent = covariance(KERNEL, ROWS.points(), inducing).multiply(projection);
        for (int row = 0; row < ROWS.count(); row++) {
            latent.setEntry(row, row, 1.3);
        }
        CorrelatedModel model = model(BLOCKS, 0.5);
        assertEqual(
                model.regions().get(0).predict(QUERIES),
                TextbookGp.posterior(
                        TextbookGp.withNoise(latent, KERNEL, ROWS),
                        ROWS.labels(),
                        covariance(KERNEL, QUERIES, inducing).multiply(projection),
                        covariance(KERNEL, QUERIES, QUERIES)));
        assertSameRows(model, latent);
    }

    @Test
    void noCorrelationIsIndependentExperts() {
        CorrelatedModel model = model(1, 1);
        for (int block = 0; block < BLOCKS; block++) {
            int own = block;
            Region region = model.regions().stream()
                    .filter(candidate -> candidate.holds(own))
                    .findFirst()
                    .orElseThrow();
            assertEqual(region.predict(QUERIES), TextbookGp.posterior(KERNEL, ROWS.select(rowsOf(block)), QUERIES));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 6})
    void theSparseSolveEqualsTheDenseOneOnTheImpliedPrior(int degree) {
        CorrelatedModel model = model(degree, 1);
        RealMatrix prior = impliedPrior(degree);
        assertSameRows(model, prior);
        RealMatrix posterior = prior.subtract(prior.multiply(inverse(TextbookGp.withNoise(prior, KERNEL, ROWS)))
                .multiply(prior));
        int[][] regions = BlockGraph.of(CENTRES, degree).regions();
        for (int region = 0; region < regions.length; region++) {
            int[] rows = rowsOf(regions[region]);
            assertThat(model.regions()
                            .get(region)
                            .covariance(ROWS.points().select(rows))
                            .values())
                    .containsExactly(TextbookGp.flat(posterior.getSubMatrix(rows, rows)), within(TOLERANCE));
        }
    }

    @Test
    void theDivergenceFromTheExactPriorFallsWithTheDegree() {
        RealMatrix exact = covariance(KERNEL, ROWS.points(), ROWS.points());
        double previous = Double.POSITIVE_INFINITY;
        for (int degree = 1; degree <= BLOCKS; degree++) {
            RealMatrix ratio = inverse(impliedPrior(degree)).multiply(exact);
            double divergence =
                    (ratio.getTrace() - ROWS.count() - Math.log(new LUDecomposition(ratio).getDeterminant())) / 2;
            assertThat(divergence).isLessThan(previous);
            previous = divergence;
        }
        assertThat(previous).isCloseTo(0, within(1e-8));
    }
}
