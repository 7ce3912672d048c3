package io.copse.kernels.specialist.forest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ChainTest {
    private static final int CATEGORY = 2;

    /** Weighted rows of two whole numbers and a category, so that many share their features. */
    private static Rows mixedRows(int count, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Points points = Points.zeros(count, 3);
        double[] labels = new double[count];
        for (int row = 0; row < count; row++) {
            points.set(row, 0, random.nextInt(6));
            points.set(row, 1, random.nextInt(2));
            points.set(row, CATEGORY, random.nextInt(5));
            labels[row] = (points.get(row, 0) > 2 ? 1 : -1) + points.get(row, CATEGORY) % 2 + random.nextGaussian() / 5;
        }
        return new Rows(points, labels, random.doubles(count, 0.2, 2).toArray());
    }

    private static Chain chainAfter(int sweeps, Rows rows, int trees, long seed) {
        Chain chain = new Chain(DistinctInputs.of(rows), RulePrior.of(rows.points(), CATEGORY), trees, seed);
        IntStream.range(0, sweeps).forEach(sweep -> chain.sweep());
        return chain;
    }

    private static DenseForestGp dense(Chain chain, Rows rows) {
        return new DenseForestGp(chain.roots(), chain.space().noise(), rows);
    }

    @Property(tries = 25, seed = "1")
    void aDrawPredictsAsADenseGp(
            @ForAll @IntRange(min = 1, max = 60) int count,
            @ForAll @IntRange(min = 1, max = 40) int trees,
            @ForAll long seed) {
        Rows rows = mixedRows(count, seed);
        Chain chain = chainAfter(10, rows, trees, seed);
        chain.moveTrees();
        Points queries = mixedRows(10, seed + 1).points();
        queries.set(0, 0, 1e9);
        queries.set(1, CATEGORY, ForestSampler.UNKNOWN_LEVEL);
        Posterior posterior = ForestGp.of(chain).predict(queries);
        DenseForestGp dense = dense(chain, rows);
        for (int query = 0; query < queries.count(); query++) {
            assertThat(posterior.mean()[query]).isCloseTo(dense.mean(queries, query), within(1e-9));
            assertThat(posterior.variance()[query]).isCloseTo(dense.variance(queries, query), within(1e-9));
        }
    }

    @Test
    void theGainsOfThousandsOfMovesAddUpToTheDenseLikelihood() {
        Rows rows = mixedRows(80, 1);
        Chain chain = chainAfter(0, rows, 30, 2);
        chain.space().setNoise(0.01);
        double running = dense(chain, rows).logLikelihood();
        int sweepsThatMoved = 0;
        for (int sweep = 0; sweep < 1200; sweep++) {
            double gain = chain.moveTrees();
            running += gain;
            sweepsThatMoved += gain == 0 ? 0 : 1;
        }
        assertThat(sweepsThatMoved).isGreaterThan(1000);
        assertThat(running).isCloseTo(dense(chain, rows).logLikelihood(), within(1e-7));
    }

    @Test
    void withoutRowsTheChainDrawsFromThePrior() {
        int trees = 10;
        int sweeps = 20_000;
        Points unit = new Points(new double[] {0, 0.5, 1}, 3, 1);
        DistinctInputs none = new DistinctInputs(new double[1][0], new double[0], new double[0], 0, 0);
        Chain chain = new Chain(none, RulePrior.of(unit, 1), trees, 1);
        double[] sizes = new double[5];
        double smallNoise = 0;
        double kernel = 0;
        for (int sweep = 0; sweep < sweeps; sweep++) {
            chain.sweep();
            for (ForestNode root : chain.roots()) {
                sizes[Math.min(sizes.length, root.find(ForestNode::isLeaf).size()) - 1] += 1.0 / sweeps / trees;
            }
            smallNoise += chain.space().noise() < 1 ? 1.0 / sweeps : 0;
            kernel += DenseForestGp.kernel(chain.roots(), unit, 0, unit, 1) / sweeps;
        }
        // With p(d) = 0.95 / (1 + d)^2: one leaf has chance 1 - p(0), two have p(0) (1 - p(1))^2, and so on.
        assertThat(sizes).containsExactly(new double[] {0.0500, 0.5523, 0.2753, 0.0918, 0.0306}, within(0.008));
        assertThat(smallNoise).isCloseTo(0.9, within(0.008));
        assertThat(kernel).isCloseTo(0.4439, within(0.008));
    }

    @Test
    void theNoiseFollowsItsExactPosterior() {
        // Constant features leave the trees bare, so the posterior is an integral in one dimension.
        Rows rows = mixedRows(6, 3).at(Points.zeros(6, 3));
        Chain chain = chainAfter(0, rows, 3, 1);
        double mass = 0;
        double moment = 0;
        for (double log = -6; log < 8; log += 0.05) {
            double noise = Math.exp(log);
            double logPrior = -1.5 * log - 0.292187 / noise;
            double density = Math.exp(logPrior + new DenseForestGp(chain.roots(), noise, rows).logLikelihood());
            mass += density;
            moment += density * log;
        }
        double sampled = 0;
        for (int sweep = 0; sweep < 10_000; sweep++) {
            chain.sweep();
            sampled += Math.log(chain.space().noise()) / 10_000;
        }
        assertThat(sampled).isCloseTo(moment / mass, within(0.02));
    }

    @Test
    void aMixtureHasTheMomentsOfItsDrawsAndLeavesRowsOutByImportance() {
        Rows rows = mixedRows(25, 4);
        List<Chain> chains = List.of(chainAfter(20, rows, 8, 1), chainAfter(20, rows, 8, 2));
        ForestMixture mixture =
                new ForestMixture(chains.stream().map(ForestGp::of).toList(), new double[3]);
        Rows others = rows.select(Arrays.copyOfRange(Indices.range(rows.count()), 1, rows.count()));
        double[] whole = new double[3];
        double[] leftOut = new double[3];
        for (Chain chain : chains) {
            DenseForestGp with = dense(chain, rows);
            addMoments(whole, 1, with, rows.points());
            DenseForestGp without = dense(chain, others);
            addMoments(leftOut, Math.exp(without.logLikelihood() - with.logLikelihood()), without, rows.points());
        }
        assertMoments(mixture.predict(rows.points()), whole);
        assertMoments(mixture.leaveOneOut(rows), leftOut);
    }

    private static void addMoments(double[] sums, double weight, DenseForestGp gp, Points points) {
        double mean = gp.mean(points, 0);
        sums[0] += weight;
        sums[1] += weight * mean;
        sums[2] += weight * (mean * mean + gp.variance(points, 0));
    }

    private static void assertMoments(Posterior posterior, double[] sums) {
        double mean = sums[1] / sums[0];
        assertThat(posterior.mean()[0]).isCloseTo(mean, within(1e-9));
        assertThat(posterior.variance()[0]).isCloseTo(sums[2] / sums[0] - mean * mean, within(1e-9));
    }

    @Test
    void aSavedTreeThatLoopsIsRefused() {
        BinaryWriter out = new BinaryWriter();
        new Forest(new int[1], new int[] {0, -1}, new double[2], new int[2], new int[2]).write(out);
        assertThatThrownBy(() -> Forest.read(new BinaryReader(out.toBytes()), 1, 1))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("leads nowhere");
    }
}
