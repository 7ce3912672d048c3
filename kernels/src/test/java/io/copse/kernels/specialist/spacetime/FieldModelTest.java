package io.copse.kernels.specialist.spacetime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.statespace.Smoother;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against dense algebra, for Matérn 3/2 plus 1/2 in time, two axes of space and one covariate. */
class FieldModelTest {
    private static final Points PLACES =
            new Points(new SplittableRandom(1).doubles(16).toArray(), 8, 2);
    private static final double[] LOGS = {-0.2, 0.5, -0.6, -0.3, -1, 1.2, -1, 2, 0.1, -0.4, 0.3, 0.5, -1.5, -2};
    private static final FieldKernel KERNEL = new FieldKernel(2, new int[] {2, 1}, 1, LOGS);
    private static final Rows ROWS = rows(60, 2);

    private static Rows rows(int count, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Points points = Points.zeros(count, 4);
        for (int row = 0; row < count; row++) {
            int place = random.nextInt(PLACES.count());
            points.set(row, 0, random.nextBoolean() ? 2 : random.nextInt(12) / 2.0);
            points.set(row, 1, PLACES.get(place, 0));
            points.set(row, 2, PLACES.get(place, 1));
            points.set(row, 3, random.nextGaussian());
        }
        double[] labels = random.doubles(count, -2, 2).toArray();
        return FieldStatistics.byTime(
                List.of(new Rows(points, labels, random.doubles(count, 0.5, 2).toArray())));
    }

    private static Points first(int sites) {
        return PLACES.select(Indices.range(sites));
    }

    private static double bound(double[] logs, int sites) {
        return new FieldBound(KERNEL.at(logs), first(sites), ROWS).evaluate(new double[LOGS.length]);
    }

    private static double matern32(double distance) {
        return (1 + Math.sqrt(3) * distance) * Math.exp(-Math.sqrt(3) * distance);
    }

    private static RealMatrix matrix(int rows, int columns, ToDoubleBiFunction<Integer, Integer> entry) {
        RealMatrix matrix = MatrixUtils.createRealMatrix(rows, columns);
        for (int at = 0; at < rows * columns; at++) {
            matrix.setEntry(at / columns, at % columns, entry.applyAsDouble(at / columns, at % columns));
        }
        return matrix;
    }

    private static RealMatrix inSpace(int term, Points a, int fromA, Points b, int fromB) {
        double[] values =
                Arrays.stream(LOGS, 6 * term + 2, 6 * term + 6).map(Math::exp).toArray();
        return matrix(a.count(), b.count(), (i, j) -> {
            double distance = Math.hypot(
                    (a.get(i, fromA) - b.get(j, fromB)) / values[0],
                    (a.get(i, fromA + 1) - b.get(j, fromB + 1)) / values[1]);
            return (matern32(distance) + values[2] * matern32(distance * (1 + values[3]))) / (1 + values[2]);
        });
    }

    /** Through the first sites, or the exact kernel for 0 of them. */
    private static RealMatrix covariance(int sites, Points a, Points b) {
        RealMatrix sum = matrix(a.count(), b.count(), (i, j) -> Math.exp(LOGS[12]) * a.get(i, 3) * b.get(j, 3));
        Points z = first(sites);
        for (int term : new int[] {0, 1}) {
            RealMatrix space = sites == 0
                    ? inSpace(term, a, 1, b, 1)
                    : inSpace(term, a, 1, z, 0)
                            .multiply(MatrixUtils.inverse(inSpace(term, z, 0, z, 0)))
                            .multiply(inSpace(term, z, 0, b, 1));
            sum = sum.add(matrix(a.count(), b.count(), (i, j) -> {
                double lag = Math.abs(a.get(i, 0) - b.get(j, 0)) / Math.exp(LOGS[6 * term + 1]);
                return Math.exp(LOGS[6 * term]) * space.getEntry(i, j) * (term == 0 ? matern32(lag) : Math.exp(-lag));
            }));
        }
        return sum;
    }

    /** With all 8 places as sites, the oracle is the exact process. */
    @ParameterizedTest
    @CsvSource({"3, 3", "8, 0"})
    void boundAndPredictionsEqualTheDenseOnes(int sites, int oracleSites) {
        Points x = ROWS.points();
        double[] noise = Arrays.stream(ROWS.weights())
                .map(w -> KERNEL.noiseVariance() / w)
                .toArray();
        RealMatrix prior = covariance(oracleSites, x, x);
        LUDecomposition system = new LUDecomposition(prior.add(MatrixUtils.createRealDiagonalMatrix(noise)));
        RealVector labels = new ArrayRealVector(ROWS.labels());
        RealVector solved = system.getSolver().solve(labels);
        RealMatrix lost = covariance(0, x, x).subtract(prior);
        double deviance = labels.dotProduct(solved) + Math.log(system.getDeterminant());
        for (int row = 0; row < x.count(); row++) {
            deviance += Math.log(2 * Math.PI) + lost.getEntry(row, row) / noise[row];
        }
        assertThat(bound(LOGS, sites)).isCloseTo(-deviance / 2, within(1e-5));

        FieldModel model = new FieldModel(KERNEL, first(sites));
        List<FieldStatistics> halves = IntStream.range(0, 2)
                .mapToObj(half -> ROWS.select(
                        IntStream.range(0, 30).map(i -> 2 * i + half).toArray()))
                .map(half -> FieldStatistics.of(model, half))
                .toList();
        Rows reduced = FieldStatistics.merge(model, halves).projected(model);
        assertThat(reduced.count()).isLessThan(ROWS.count());
        Points queries = rows(10, 3).points();
        queries.set(0, 0, -0.3);
        queries.set(9, 0, 4.2);
        Points projected = model.project(queries);
        Posterior posterior = model.withUnexplained(new Smoother(model, reduced).predict(projected), projected);
        RealMatrix cross = covariance(oracleSites, queries, x);
        RealMatrix left = covariance(0, queries, queries)
                .subtract(cross.multiply(system.getSolver().solve(cross.transpose())));
        assertThat(posterior.mean()).containsExactly(cross.operate(solved).toArray(), within(1e-6));
        for (int query = 0; query < queries.count(); query++) {
            assertThat(posterior.variance()[query]).isCloseTo(left.getEntry(query, query), within(1e-6));
        }
    }

    @Test
    void moreSitesNeverLowerTheBound() {
        assertThat(IntStream.rangeClosed(1, 8)
                        .mapToDouble(sites -> bound(LOGS, sites))
                        .toArray())
                .isSorted();
    }

    @Property(tries = 8, seed = "1")
    void gradientEqualsFiniteDifferences(@ForAll @IntRange(min = 1, max = 8) int sites) {
        double[] gradient = new double[LOGS.length];
        new FieldBound(KERNEL, first(sites), ROWS).evaluate(gradient);
        for (int i = 0; i < LOGS.length; i++) {
            double[] up = LOGS.clone();
            double[] down = LOGS.clone();
            up[i] += 1e-5;
            down[i] -= 1e-5;
            double slope = (bound(up, sites) - bound(down, sites)) / 2e-5;
            assertThat(gradient[i]).isCloseTo(slope, within(1e-5));
        }
    }
}
