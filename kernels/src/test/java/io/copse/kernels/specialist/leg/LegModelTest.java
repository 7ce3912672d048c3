package io.copse.kernels.specialist.leg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.statespace.CyclicReduction;
import io.copse.kernels.statespace.Filter;
import io.copse.kernels.statespace.LikelihoodGradient;
import io.copse.kernels.statespace.RangeMessage;
import io.copse.kernels.statespace.Smoother;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LegModelTest {
    private static final int LABELS = 3;

    private final Random random = new Random(1);

    private LegKernel kernel(int rank) {
        return new LegKernel(
                rank,
                LABELS,
                random.doubles(rank * (rank + LABELS) + LABELS, -1, 1).toArray());
    }

    /** Uneven times, a third of them tied, each with some label. */
    private Rows rows(int count) {
        Points points = Points.zeros(count, 2);
        for (int row = 0; row < count; row++) {
            double gap = row % 3 == 2 ? 0 : 2 * Math.pow(random.nextDouble(), 3);
            points.set(row, 0, row == 0 ? 0 : points.get(row - 1, 0) + gap);
            points.set(row, 1, random.nextInt(LABELS));
        }
        return new Rows(
                points,
                random.doubles(count, -2, 2).toArray(),
                random.doubles(count, 0.5, 2).toArray());
    }

    /** The definition, with the exponential as a plain series of a small step raised to a power. */
    private static double dense(LegKernel kernel, Points first, int i, Points second, int j) {
        double lag = first.get(i, 0) - second.get(j, 0);
        if (lag < 0) {
            return dense(kernel, second, j, first, i);
        }
        int rank = kernel.rank();
        RealMatrix n = MatrixUtils.createRealMatrix(rank, rank);
        RealMatrix r = n.copy();
        RealMatrix b = MatrixUtils.createRealMatrix(LABELS, rank);
        for (int at = 0; at < rank * (rank + LABELS); at++) {
            int row = at / rank;
            (row >= rank ? b : at % rank > row ? r : n)
                    .setEntry(row >= rank ? row - rank : row, at % rank, kernel.parameters()[at]);
        }
        RealMatrix step =
                n.multiply(n.transpose()).add(r).subtract(r.transpose()).scalarMultiply(-lag / 2 / 256);
        RealMatrix term = MatrixUtils.createRealIdentityMatrix(rank);
        RealMatrix sum = term;
        for (int power = 1; power < 12; power++) {
            term = term.multiply(step).scalarMultiply(1.0 / power);
            sum = sum.add(term);
        }
        return b.multiply(sum.power(256)).multiply(b.transpose()).getEntry((int) first.get(i, 1), (int)
                second.get(j, 1));
    }

    @Property(tries = 15, seed = "1")
    void reducesExactlyWithARangeForEveryRow(
            @ForAll @IntRange(min = 1, max = 17) int count, @ForAll @IntRange(min = 1, max = 5) int rank) {
        equalsTheDenseProcessForAnyNumberOfRanges(count, rank, count);
    }

    @ParameterizedTest
    @CsvSource({"1,1,1", "2,2,2", "7,3,3", "16,5,1", "16,5,16", "22,7,4"})
    void equalsTheDenseProcessForAnyNumberOfRanges(int count, int rank, int ranges) {
        LegKernel kernel = kernel(rank);
        Rows rows = rows(count);
        Points points = rows.points();
        RealMatrix covariance = MatrixUtils.createRealMatrix(count, count);
        for (int i = 0; i < count; i++) {
            for (int j = 0; j <= i; j++) {
                covariance.setEntry(i, j, dense(kernel, points, i, points, j));
                covariance.setEntry(j, i, covariance.getEntry(i, j));
            }
            covariance.addToEntry(i, i, kernel.noiseVariance((int) points.get(i, 1)) / rows.weights()[i]);
        }
        CholeskyDecomposition factor = new CholeskyDecomposition(covariance);
        RealVector labels = MatrixUtils.createRealVector(rows.labels());
        RealVector solved = factor.getSolver().solve(labels);

        LegModel model = new LegModel(kernel);
        List<Rows> parts = IntStream.range(0, ranges)
                .mapToObj(range -> rows.select(IntStream.range(range * count / ranges, (range + 1) * count / ranges)
                        .toArray()))
                .toList();
        CyclicReduction chain = CyclicReduction.join(
                model, parts.stream().map(part -> RangeMessage.of(model, part)).toList(), 2);

        double deviance = labels.dotProduct(solved) + Math.log(factor.getDeterminant()) + count * Math.log(2 * Math.PI);
        assertThat(chain.logLikelihood()).isCloseTo(-deviance / 2, within(1e-9));
        for (double time : new double[] {-1, 0, 0.4, points.get(count / 2, 0), points.get(count - 1, 0) + 1}) {
            Points query = new Points(new double[] {time, 1}, 1, 2);
            int range = 0;
            while (range < ranges - 1 && parts.get(range).points().greatest()[0] < time) {
                range++;
            }
            Posterior found =
                    new Smoother(model, parts.get(range), chain.surroundings().get(range)).predict(query);
            RealVector cross = MatrixUtils.createRealVector(IntStream.range(0, count)
                    .mapToDouble(row -> dense(kernel, query, 0, points, row))
                    .toArray());
            double variance = dense(kernel, query, 0, query, 0)
                    - cross.dotProduct(factor.getSolver().solve(cross));
            assertThat(found.mean()[0]).isCloseTo(cross.dotProduct(solved), within(1e-9));
            assertThat(found.variance()[0]).isCloseTo(variance, within(1e-9));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 6})
    void gradientsMatchCentralDifferences(int rank) {
        LegKernel kernel = kernel(rank);
        Rows rows = rows(25);
        double[] lags = {0, 0.1, 3};
        double[] values = {1, 0.5, -0.2};
        int count = kernel.parameters().length;
        double[] ofLikelihood = new double[count];
        double[] ofDistance = new double[count];
        LegModel model = new LegModel(kernel);
        model.logLikelihood(new LikelihoodGradient(model.layout(), rows.count()), rows, ofLikelihood);
        model.distance(lags, values, ofDistance);

        for (int at = 0; at < count; at++) {
            LegModel above = nudged(kernel, at, 1e-5);
            LegModel below = nudged(kernel, at, -1e-5);
            double likelihood = Filter.logLikelihood(above, rows) - Filter.logLikelihood(below, rows);
            double distance =
                    above.distance(lags, values, new double[count]) - below.distance(lags, values, new double[count]);
            assertThat(ofLikelihood[at]).isCloseTo(likelihood / 2e-5, within(1e-6));
            assertThat(ofDistance[at]).isCloseTo(distance / 2e-5, within(1e-6));
        }
    }

    private static LegModel nudged(LegKernel kernel, int at, double step) {
        double[] parameters = kernel.parameters().clone();
        parameters[at] += step;
        return new LegModel(kernel.with(parameters));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-9, 0.3, 4, 1e30})
    void constructorsGiveTheirClosedFormsAndAdd(double lag) {
        LegKernel sum = LegKernel.noise(1)
                .plusMatern(1.5, new double[] {2})
                .plusExponential(0.7, new double[] {1})
                .plusOscillator(0.2, 3, new double[] {0.6}, new double[] {0.8});
        double expected = 4 * (1 + 1.5 * lag) * Math.exp(-1.5 * lag)
                + Math.exp(-0.7 * lag)
                + Math.exp(-0.2 * lag) * Math.cos(3 * lag);

        assertThat(new LegModel(sum).covariance(0, 0, lag)).isCloseTo(expected, within(1e-12));
    }

    @Test
    void rankSevenMatchesTheSquaredExponential() {
        LegModel model = KernelMatch.of(lag -> Math.exp(-lag * lag / 2), 10, 7, 1, 400);

        for (int step = 0; step < 2000; step++) {
            double lag = step / 50.0;
            assertThat(model.covariance(0, 0, lag)).isCloseTo(Math.exp(-lag * lag / 2), within(0.01));
        }
    }
}
