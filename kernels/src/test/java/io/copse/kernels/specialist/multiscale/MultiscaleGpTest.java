package io.copse.kernels.specialist.multiscale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.RowSource;
import io.copse.kernels.data.Rows;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class MultiscaleGpTest {
    private static Points points(int count, int dimensions, SplittableRandom random) {
        return new Points(random.doubles((long) count * dimensions, -2, 2).toArray(), count, dimensions);
    }

    /** A narrow bump on a broad wave, with weights. */
    private static Rows rows(int count, int dimensions, SplittableRandom random) {
        Points points = points(count, dimensions, random);
        double[] labels = Arrays.stream(points.column(0))
                .map(x -> Math.sin(x) + 2 * Math.exp(-20 * x * x) + 0.1 * random.nextGaussian())
                .toArray();
        return new Rows(points, labels, random.doubles(count, 0.5, 2).toArray());
    }

    private static Parameters anyParameters(int size, int dimensions, boolean tied, SplittableRandom random) {
        Parameters parameters = Parameters.of(points(size, dimensions, random), 1, 0.2, 0.5);
        for (int at = 0; at < (tied ? parameters.tiedLength() : parameters.values().length); at++) {
            parameters.values()[at] += random.nextDouble(-1, 1);
        }
        return parameters;
    }

    private static RowSource source(Rows rows) {
        return RowSource.inMemory(rows, 1);
    }

    private static MultiscaleGp fit(Parameters parameters, Rows rows) {
        return new MultiscaleGp(parameters, WeightStatistics.of(parameters, source(rows)));
    }

    private static void assertSame(MultiscaleGp gp, DenseSparseGp dense, Points queries, double tolerance) {
        assertThat(gp.loss()).isCloseTo(dense.loss(), within(tolerance * gp.rows()));
        Posterior posterior = gp.predict(queries);
        for (int query = 0; query < queries.count(); query++) {
            assertThat(posterior.mean()[query]).isCloseTo(dense.mean(queries, query), within(tolerance));
            assertThat(posterior.variance()[query]).isCloseTo(dense.variance(queries, query), within(tolerance));
        }
    }

    @Property(tries = 20, seed = "1")
    void equalsADenseGpWithThePapersCovariance(
            @ForAll @IntRange(min = 1, max = 6) int size,
            @ForAll @IntRange(min = 1, max = 4) int dimensions,
            @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Parameters parameters = anyParameters(size, dimensions, false, random);
        Rows rows = rows(25, dimensions, random);
        assertSame(
                fit(parameters, rows), DenseSparseGp.multiscale(parameters, rows), points(5, dimensions, random), 1e-9);
    }

    @Test
    void withTiedWidthsItIsFitc() {
        SplittableRandom random = new SplittableRandom(1);
        Parameters parameters = anyParameters(7, 3, true, random);
        Rows rows = rows(40, 3, random);
        assertSame(fit(parameters, rows), DenseSparseGp.fitc(parameters, rows), points(10, 3, random), 1e-9);
    }

    @Test
    void withACentreOnEveryRowItIsTheExactGpUpToTheJitter() {
        SplittableRandom random = new SplittableRandom(2);
        Rows rows = rows(20, 3, random);
        Parameters parameters = Parameters.of(rows.points(), 1.3, 0.2, 0.7);
        assertSame(fit(parameters, rows), DenseSparseGp.exact(parameters, rows), points(10, 3, random), 1e-5);
    }

    @Test
    void leavingARowOutEqualsFittingWithoutIt() {
        SplittableRandom random = new SplittableRandom(3);
        Parameters parameters = anyParameters(6, 2, false, random);
        Rows rows = rows(15, 2, random);
        Posterior leftOut = fit(parameters, rows).leaveOneOut(rows);
        for (int row = 0; row < rows.count(); row++) {
            int skipped = row;
            int[] others =
                    IntStream.range(0, rows.count()).filter(i -> i != skipped).toArray();
            DenseSparseGp dense = DenseSparseGp.multiscale(parameters, rows.select(others));
            assertThat(leftOut.mean()[row]).isCloseTo(dense.mean(rows.points(), row), within(1e-9));
            assertThat(leftOut.variance()[row]).isCloseTo(dense.variance(rows.points(), row), within(1e-9));
        }
    }

    @Test
    void theGradientSummedOverBlocksMatchesCentralDifferences() {
        SplittableRandom random = new SplittableRandom(4);
        Parameters parameters = anyParameters(5, 3, false, random);
        RowSource source = source(rows(2500, 3, random));
        assertThat(source.map(Rows::count)).hasSizeGreaterThan(1);
        double[] gradient = Gradient.of(parameters, WeightStatistics.of(parameters, source), source);
        double step = 1e-5;
        for (int at = 0; at < gradient.length; at++) {
            double[] up = parameters.values().clone();
            double[] down = parameters.values().clone();
            up[at] += step;
            down[at] -= step;
            double rise = WeightStatistics.of(parameters.with(up), source).loss()
                    - WeightStatistics.of(parameters.with(down), source).loss();
            assertThat(gradient[at]).isCloseTo(rise / (2 * step), within(1e-6 * (1 + Math.abs(gradient[at]))));
        }
    }

    @Property(tries = 50, seed = "1")
    void theBasisNeverExplainsMoreThanThePriorVariance(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Parameters parameters = anyParameters(12, 2, false, random);
        for (int at = parameters.tiedLength(); at < parameters.values().length; at++) {
            parameters.values()[at] *= 8;
        }
        new Projector(parameters)
                .forEachChunk(
                        rows(100, 2, random),
                        chunk -> assertThat(Arrays.stream(chunk.whitened().rowSquares()))
                                .allMatch(explained -> explained <= parameters.variance()));
    }

    @Test
    void freeingTheWidthsLowersTheLoss() {
        // On some draws two centres merge and no width helps, so it is the mean gain that counts.
        assertThat(IntStream.range(0, 12)
                        .mapToDouble(this::gainPerRowFromFreeWidths)
                        .average()
                        .orElseThrow())
                .isGreaterThan(0.1);
    }

    private double gainPerRowFromFreeWidths(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Rows rows = rows(400, 1, random);
        Rows heldOut = rows(200, 1, random);
        Parameters start = Parameters.of(new Points(new double[] {-1.5, -0.3, 0.1, 1.5}, 4, 1), 1, 0.1, 0.2);
        MultiscaleGp tied = LikelihoodDescent.run(fit(start, rows), source(rows), heldOut, start.tiedLength(), 100);
        MultiscaleGp free = LikelihoodDescent.run(tied, source(rows), heldOut, start.values().length, 100);
        double[] tiedValues = tied.parameters().values();
        assertThat(Arrays.copyOfRange(tiedValues, start.tiedLength(), tiedValues.length))
                .containsOnly(0);
        return (tied.loss() - free.loss()) / rows.count();
    }

    @Test
    void relevanceIsTheSquaredSlopeOfTheMean() {
        SplittableRandom random = new SplittableRandom(6);
        MultiscaleGp gp = fit(anyParameters(6, 2, false, random), rows(50, 2, random));
        double step = 1e-5;
        double[] means = gp.predict(new Points(new double[] {0.3, 0.4 + step, 0.3, 0.4 - step}, 2, 2))
                .mean();
        assertThat(gp.relevance(new Points(new double[] {0.3, 0.4}, 1, 2))[1])
                .isCloseTo(Math.pow((means[0] - means[1]) / (2 * step), 2), within(1e-8));
    }
}
