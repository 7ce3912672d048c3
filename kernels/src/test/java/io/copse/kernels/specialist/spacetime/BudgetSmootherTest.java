package io.copse.kernels.specialist.spacetime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.JointGaussian;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class BudgetSmootherTest {
    private static final int PLACES = 14;
    private static final double[] TIMES = {0, 0.7, 1, 2.5, 3, 3.2, 4.4};

    /** For each term: variance, length in time, two in space, the detail's odds and its shrinkage less 1. */
    private static final double[][] TERMS = {{0.8, 2, 0.6, 0.9, 0.25, 3}, {0.3, 9, 1.5, 0.4, 0.5, 1}};

    private static final double EFFECT_VARIANCE = 0.4;
    private static final FieldKernel KERNEL = new FieldKernel(
            2,
            new int[] {3, 1},
            1,
            Arrays.stream(SiteStrip.joined(List.of(TERMS[0], TERMS[1], new double[] {EFFECT_VARIANCE, 0.02})))
                    .map(Math::log)
                    .toArray());

    private final SplittableRandom random = new SplittableRandom(1);
    private final SiteReadings readings = readings();
    private final Points queries = queries();

    /** Weighted rows with a covariate, of which some are missing and some share a time and a place. */
    private SiteReadings readings() {
        double[] places = random.doubles(2 * PLACES).toArray();
        Points points = Points.zeros(80, 4);
        for (int row = 0; row < points.count(); row++) {
            int place = random.nextInt(PLACES);
            double[] point = {
                TIMES[random.nextInt(TIMES.length)], places[2 * place], places[2 * place + 1], random.nextGaussian()
            };
            System.arraycopy(point, 0, points.values(), 4 * row, 4);
        }
        double[] labels = Vectors.of(
                80,
                row -> Math.sin(3 * points.get(row, 1) - points.get(row, 0))
                        + points.get(row, 3) / 2
                        + random.nextGaussian() / 7);
        return SiteReadings.of(
                new Rows(points, labels, random.doubles(80, 0.5, 2).toArray()), 2);
    }

    /** At old and new places, and before, at, between and after the times. */
    private Points queries() {
        Points points = readings.rows().points().select(Indices.sample(80, 40, random));
        for (int query = 0; query < points.count(); query++) {
            if (query % 2 == 0) {
                points.set(query, 0, -1 + query / 6.0);
            }
            if (query % 4 < 2) {
                points.set(query, 1, random.nextDouble());
            }
        }
        return points;
    }

    private static double covariance(Points left, int one, Points right, int other) {
        double sum = EFFECT_VARIANCE * left.get(one, 3) * right.get(other, 3);
        for (int term = 0; term < 2; term++) {
            double[] own = TERMS[term];
            double gap = Math.abs(left.get(one, 0) - right.get(other, 0)) / own[1];
            double inTime = term == 1
                    ? Math.exp(-gap)
                    : (1 + Math.sqrt(5) * gap + 5 * gap * gap / 3) * Math.exp(-Math.sqrt(5) * gap);
            double distance = Math.hypot(
                    (left.get(one, 1) - right.get(other, 1)) / own[2],
                    (left.get(one, 2) - right.get(other, 2)) / own[3]);
            sum += own[0]
                    * inTime
                    * (JointGaussian.matern32(distance) + own[4] * JointGaussian.matern32((1 + own[5]) * distance))
                    / (1 + own[4]);
        }
        return sum;
    }

    /** The dense posterior at the queries, given some sums of the rows, one in each column. */
    private JointGaussian dense(Rows rows, RealMatrix sums) {
        int count = sums.getColumnDimension();
        Points points = rows.points();
        RealMatrix among = sums.transpose()
                .multiply(JointGaussian.matrix(
                        rows.count(),
                        rows.count(),
                        (i, j) -> covariance(points, i, points, j)
                                + (i == j ? KERNEL.noiseVariance() / rows.weights()[i] : 0)))
                .multiply(sums);
        RealMatrix across = sums.transpose()
                .multiply(JointGaussian.matrix(
                        rows.count(), queries.count(), (i, j) -> covariance(points, i, queries, j)));
        return JointGaussian.condition(
                        count + queries.count(),
                        (i, j) -> i >= count
                                ? covariance(queries, i - count, queries, j - count)
                                : j >= count ? across.getEntry(i, j - count) : among.getEntry(i, j),
                        sums.preMultiply(rows.labels()),
                        new double[count])
                .from(count, queries.count());
    }

    private JointGaussian exact() {
        return dense(readings.rows(), JointGaussian.matrix(80, 80, (i, j) -> i == j ? 1 : 0));
    }

    private static BudgetPosterior fit(SiteReadings rows, int budget, int rank, SiteStrip... strips) {
        List<SiteStrip> used = strips.length > 0
                ? List.of(strips)
                : List.of(SiteStrip.unstored(0, rows.sites().count()));
        return new BudgetSmoother(
                        KERNEL,
                        rows.sites(),
                        budget,
                        rank,
                        (description, task) -> used.stream()
                                .map(strip -> task.apply(strip, KERNEL, rows.sites()))
                                .toList())
                .condition(rows);
    }

    private static void assertSame(Posterior found, JointGaussian expected, double tolerance) {
        assertThat(found.mean()).containsExactly(expected.mean(), within(tolerance));
        assertThat(found.variance()).containsExactly(expected.variance(), within(tolerance));
    }

    @Test
    void aFullBudgetIsTheDenseGpAtAnyPlaceAndTime() {
        assertSame(fit(readings, 30, 60).predict(queries), exact(), 1e-8);
    }

    @Test
    void withoutTruncationAnyBudgetIsTheDenseGpOfItsSums() {
        // Without two rows at one site and time, the actions' sites tell which rows they mean.
        int[] firsts = readings.rows().points().columns(new int[] {0, 1, 2}).firstEqual();
        SiteReadings single = readings.select(
                IntStream.range(0, 80).filter(row -> firsts[row] == row).toArray());
        BudgetPosterior posterior = fit(single, 4, 1000);
        RealMatrix sums = JointGaussian.matrix(single.rows().count(), 4 * TIMES.length, (i, j) -> 0);
        for (int time = 0; time < TIMES.length; time++) {
            BudgetActions actions = posterior.steps().get(time).actions();
            int[] own = single.at(time);
            for (int reading = 0; reading < own.length; reading++) {
                int row = own[Arrays.binarySearch(Indices.select(single.siteOf(), own), actions.sites()[reading])];
                for (int sum = 0; sum < 4; sum++) {
                    sums.setEntry(row, 4 * time + sum, actions.dense().get(reading, sum));
                }
            }
        }
        assertSame(posterior.predict(queries), dense(single.rows(), sums), 1e-6);
    }

    @Test
    void noVarianceIsBelowTheExactOneAndBothErrorsFallWithTheBudget() {
        JointGaussian exact = exact();
        double lastExcess = Double.POSITIVE_INFINITY;
        double lastError = Double.POSITIVE_INFINITY;
        for (int budget : new int[] {2, 5, 10, 20}) {
            for (int rank : new int[] {1, budget, 2 * budget}) {
                double[] excess = Vectors.plus(
                        fit(readings, budget, rank).predict(queries).variance(), -1, exact.variance());
                assertThat(Arrays.stream(excess).min().orElseThrow()).isGreaterThan(-1e-10);
            }
            Posterior found = fit(readings, budget, 2 * budget).predict(queries);
            double excess = Arrays.stream(Vectors.plus(found.variance(), -1, exact.variance()))
                    .sum();
            double[] errors = Vectors.plus(found.mean(), -1, exact.mean());
            assertThat(excess).isLessThan(lastExcess);
            assertThat(Vectors.dot(errors, errors)).isLessThan(lastError);
            lastExcess = excess;
            lastError = Vectors.dot(errors, errors);
        }
    }

    @Test
    void neitherStripsNorStoringNorSavingChangeABit() {
        SiteStrip stored = SiteStrip.unstored(0, 5).store(KERNEL, readings.sites());
        BudgetPosterior cut = fit(
                readings, 4, 8, stored, SiteStrip.unstored(5, readings.sites().count()));
        BudgetPosterior loaded = BudgetPosterior.read(new BinaryReader(BinaryWriter.bytesOf(cut::write)), KERNEL);
        assertThat(loaded.predict(queries))
                .usingRecursiveComparison()
                .isEqualTo(fit(readings, 4, 8).predict(queries));
    }

    @Test
    void aDamagedModelIsRefusedOrStillAnswers() {
        byte[] saved = BinaryWriter.bytesOf(fit(readings.select(Indices.range(20)), 2, 2)::write);
        for (int at = 0; at < saved.length; at += Integer.BYTES) {
            byte[] damaged = saved.clone();
            damaged[at]++;
            try {
                BudgetPosterior.read(new BinaryReader(damaged), KERNEL).predict(queries.select(new int[] {3}));
            } catch (InvalidInputException refused) {
                assertThat(refused).hasMessageContaining("damaged");
            }
        }
    }

    @Test
    void aFullBudgetHasTheDenseJointCovariance() {
        Rows rows = readings.rows();
        RealMatrix among = JointGaussian.matrix(
                80,
                80,
                (i, j) -> covariance(rows.points(), i, rows.points(), j)
                        + (i == j ? KERNEL.noiseVariance() / rows.weights()[i] : 0));
        RealMatrix across = JointGaussian.matrix(80, 40, (i, j) -> covariance(rows.points(), i, queries, j));
        RealMatrix dense = JointGaussian.matrix(40, 40, (i, j) -> covariance(queries, i, queries, j))
                .subtract(
                        across.transpose().multiply(MatrixUtils.inverse(among)).multiply(across));

        Matrix found = BudgetPosterior.read(
                        new BinaryReader(BinaryWriter.bytesOf(fit(readings, 30, 60)::write)), KERNEL)
                .covariance(queries);

        assertThat(found.values()).containsExactly(SiteStrip.joined(List.of(dense.getData())), within(1e-7));
    }

    @Test
    void aSmallBudgetsJointCovarianceIsOneAndLiesBetweenTheExactVariancesAndItsOwn() {
        double[] exact = exact().variance();
        for (int rank : new int[] {1, 8, 1000}) {
            BudgetPosterior posterior = fit(readings, 4, rank);
            Matrix found = posterior.covariance(queries);
            double[] own = posterior.predict(queries).variance();
            for (int query = 0; query < queries.count(); query++) {
                assertThat(found.get(query, query))
                        .isBetween((rank == 1000 ? own : exact)[query] - 1e-7, own[query] + 1e-7);
                found.add(query, query, 1e-9);
            }
            assertThat(Cholesky.of(Triangle.of(found)).jitter()).isZero();
        }
    }
}
