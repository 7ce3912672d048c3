package io.copse.kernels.specialist.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.JointGaussian;
import io.copse.kernels.likelihood.RowLikelihood;
import io.copse.kernels.optimize.Gradients;
import io.copse.kernels.specialist.shared.banded.Band;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.PascalDistribution;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class GraphFieldTest {
    private static final int NODES = 12;

    /** A ring with two chords, and a last node on its own. */
    private static final Network RING = Network.of(
            NODES,
            new int[] {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 2, 4},
            new int[] {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 0, 7, 9},
            Vectors.of(13, edge -> 1 + Math.sin(edge) / 2));

    private static final int SEEN = 9;
    private static final double[] COUNTS = {0, 1, 4, 2, 0, 7, 3, 1, 2};
    private static final GraphField.FieldPrior PRIOR =
            GraphField.FieldPrior.of(RING, 0.8, 2, 0, 0.3).orElseThrow();

    private static NodeTotals totals(boolean counts) {
        return new NodeTotals(
                counts,
                Vectors.of(NODES, node -> node < SEEN ? 1 : 0),
                Arrays.copyOf(COUNTS, NODES),
                Vectors.dot(COUNTS, COUNTS),
                SEEN);
    }

    private static RealMatrix covariance(Band half) {
        return MatrixUtils.inverse(JointGaussian.matrix(
                half.size(), half.size(), (one, other) -> half.get(Math.max(one, other), Math.min(one, other))));
    }

    private static GraphField fit(boolean counts) {
        return GraphField.fit(PRIOR, totals(counts), Optional.empty(), 1e-13).orElseThrow();
    }

    @Test
    void aShuffledPathIsReorderedAndHasTheExponentialKernel() {
        int[] names = Indices.ascending(new SplittableRandom(1).doubles(60).toArray());
        Network path =
                Network.of(60, Arrays.copyOf(names, 59), Arrays.copyOfRange(names, 1, 60), Vectors.filled(59, 1));

        assertThat(path.bandwidth()).isEqualTo(1);
        assertThat(covariance(path.precision(3, 2)).getEntry(path.places()[names[28]], path.places()[names[31]]))
                .isCloseTo(3 * Math.exp(-1.5), within(1e-9));
    }

    /** A wave that meets a junction of d long roads passes into each with the factor 2/d, and the rest, 2/d - 1, is reflected. */
    @Test
    void aJunctionHasTheCovarianceOfKirchhoffsLaw() {
        int arm = 40;
        Network star = Network.of(
                3 * arm + 1,
                IntStream.range(0, 3 * arm)
                        .map(edge -> edge % arm == 0 ? 0 : edge)
                        .toArray(),
                IntStream.rangeClosed(1, 3 * arm).toArray(),
                Vectors.filled(3 * arm, 1));
        RealMatrix covariance = covariance(star.precision(3, 2));
        int[] at = star.places();

        assertThat(covariance.getEntry(at[0], at[0])).isCloseTo(3 * 2 / 3.0, within(1e-9));
        assertThat(covariance.getEntry(at[1], at[arm + 2])).isCloseTo(3 * 2 / 3.0 * Math.exp(-1.5), within(1e-9));
        assertThat(covariance.getEntry(at[1], at[2]))
                .isCloseTo(3 * (Math.exp(-0.5) - Math.exp(-1.5) / 3), within(1e-9));
    }

    /** The field's energy is the integral of (length f'² + f² / length) / (2 variance) along the roads, here by short straight pieces. */
    @Test
    void loopsAndDeadEndsMatchFiniteElements() {
        int[] from = {0, 1, 2, 2, 3, 0};
        int[] to = {1, 2, 0, 3, 4, 3};
        double[] lengths = {1, 0.4, 1.7, 0.9, 2, 1.2};
        int pieces = 25;
        int next = 5;
        RealMatrix energy = MatrixUtils.createRealMatrix(next + 6 * (pieces - 1), next + 6 * (pieces - 1));
        for (int edge = 0; edge < from.length; edge++) {
            double step = lengths[edge] / pieces;
            for (int piece = 0, start = from[edge]; piece < pieces; piece++) {
                int end = piece == pieces - 1 ? to[edge] : next++;
                for (int one : new int[] {start, end}) {
                    for (int other : new int[] {start, end}) {
                        energy.addToEntry(
                                one,
                                other,
                                (one == other ? 2 / step + step / 3 / 2 : -2 / step + step / 6 / 2) / (2 * 3));
                    }
                }
                start = end;
            }
        }
        RealMatrix expected = MatrixUtils.inverse(energy);
        Network roads = Network.of(5, from, to, lengths);
        RealMatrix found = covariance(roads.precision(3, 2));

        assertThat(Vectors.of(25, at -> found.getEntry(roads.places()[at % 5], roads.places()[at / 5])))
                .containsExactly(Vectors.of(25, at -> expected.getEntry(at % 5, at / 5)), within(1e-3));
    }

    /** The first three nodes have two rows. */
    private static NodeRows rows(RowLikelihood.Law law) {
        return new NodeRows(
                law,
                Indices.group(IntStream.range(0, SEEN).map(row -> row % 6).toArray(), NODES),
                COUNTS,
                Vectors.filled(SEEN, 1),
                new double[SEEN],
                IntStream.range(0, SEEN)
                        .mapToObj(row -> new double[] {Math.sin(row), Math.cos(row * row)})
                        .toArray(double[][]::new));
    }

    @Test
    void theDoubtAboutEffectsIsThatOfALinearKernel() {
        NodeRows rows = rows(RowLikelihood.Law.GAUSSIAN);
        RealMatrix field = covariance(PRIOR.precision());
        JointGaussian dense = JointGaussian.condition(
                SEEN,
                (one, other) ->
                        field.getEntry(one % 6, other % 6) + Vectors.dot(rows.terms()[one], rows.terms()[other]),
                COUNTS,
                Vectors.filled(SEEN, 0.3));
        GraphField belief =
                GraphField.fit(PRIOR, rows.condensed(), Optional.empty(), 1e-13).orElseThrow();
        EffectDoubt doubt = EffectDoubt.of(rows, belief);

        assertThat(Vectors.of(
                        SEEN,
                        row -> belief.variance()[row % 6] + doubt.variance(doubt.factor(), rows.terms()[row], row % 6)))
                .containsExactly(dense.variance(), within(1e-10));
    }

    @Test
    void aDispersedCountHasTheNegativeBinomialsProbability() {
        NodeRows rows = rows(RowLikelihood.Law.NEGATIVE_BINOMIAL);
        PascalDistribution expected = new PascalDistribution(4, 4 / (4 + Math.E));

        assertThat(rows.constant(0.25)
                        + IntStream.range(0, NODES)
                                .mapToDouble(
                                        node -> rows.expect(node, 1, 0, 0.25).value())
                                .sum())
                .isCloseTo(
                        Arrays.stream(COUNTS)
                                .map(count -> expected.logProbability((int) count))
                                .sum(),
                        within(1e-7));
    }

    @ParameterizedTest
    @EnumSource(names = {"GAUSSIAN", "POISSON", "NEGATIVE_BINOMIAL"})
    void theGradientWithFeatures(RowLikelihood.Law law) {
        Gradients.check(new GraphLearner(RING, rows(law), 1e-13), new double[] {-0.3, 0.6, 0.2, -0.5, 0.7, -1}, 1e-4);
    }

    @Test
    void gaussianRowsGetTheDenseGp() {
        JointGaussian dense = JointGaussian.condition(
                NODES, covariance(PRIOR.precision())::getEntry, COUNTS, Vectors.filled(SEEN, 0.3));

        dense.assertEquals(fit(false).beliefs(), 1e-10);
        assertThat(fit(false).bound()).isCloseTo(dense.logLikelihood(), within(1e-10));
    }

    @Test
    void countsGetTheBestDenseGaussian() {
        JointGaussian.ofCounts(NODES, covariance(PRIOR.precision())::getEntry, COUNTS, new double[SEEN], true)
                .assertEquals(fit(true).beliefs(), 1e-6);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theBoundsGradient(boolean counts) {
        Gradients.check(new GraphLearner(RING, totals(counts), 1e-13), new double[] {-0.3, 0.6, 0.2, -0.5}, 1e-5);
    }

    @Test
    void chainsMatchTheExactMoments() {
        Hamiltonian sampler = Hamiltonian.around(fit(false), RING, totals(false));
        List<Hamiltonian.ChainMoments> chains = List.of(sampler.run(5000, 1), sampler.run(5000, 2));

        new JointGaussian(0, fit(false).mean(), fit(false).variance()).assertEquals(sampler.pool(chains), 0.06);
        assertThat(sampler.disagreement(chains)).isBetween(1.0, 1.01);
    }

    @Test
    void chainsMatchQuadratureForTheRateOfALoneNode() {
        Network lone = Network.of(1, new int[0], new int[0], new double[0]);
        NodeTotals none = new NodeTotals(true, new double[] {3}, new double[1], 0, 1);
        Hamiltonian sampler = Hamiltonian.around(
                GraphField.fit(GraphField.FieldPrior.of(lone, 4, 1, 0, 1).orElseThrow(), none, Optional.empty(), 1e-9)
                        .orElseThrow(),
                lone,
                none);
        double[] grid = Vectors.of(2000, at -> at / 100.0 - 15);
        double[] density = Vectors.of(2000, at -> Math.exp(-grid[at] * grid[at] / 8 - 3 * Math.exp(grid[at])));
        double[][] averages = sampler.run(40_000, 1).averages();
        double total = Arrays.stream(density).sum();

        assertThat(averages[0][0]).isCloseTo(Vectors.dot(grid, density) / total, within(0.04));
        assertThat(averages[1][0])
                .isCloseTo(Vectors.dot(Vectors.of(2000, at -> grid[at] * grid[at]), density) / total, within(0.2));
    }
}
