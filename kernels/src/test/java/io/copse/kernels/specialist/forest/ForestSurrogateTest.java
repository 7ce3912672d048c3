package io.copse.kernels.specialist.forest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.specialist.shared.acquisition.ConfidenceBound;
import io.copse.kernels.specialist.shared.acquisition.SearchAxis;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ForestSurrogateTest {
    private static final int CATEGORY = 2;

    /** A continuous number, a whole one and a category. */
    private static Rows rows(int count) {
        SplittableRandom random = new SplittableRandom(1);
        Points points = Points.zeros(count, 3);
        for (int row = 0; row < count; row++) {
            points.set(row, 0, random.nextDouble());
            points.set(row, 1, random.nextInt(3));
            points.set(row, CATEGORY, random.nextInt(4));
        }
        return new Rows(
                points,
                Vectors.of(
                        count,
                        row -> Math.sin(6 * points.get(row, 0))
                                + points.get(row, CATEGORY) % 2
                                - points.get(row, 1) / 2),
                Vectors.filled(count, 1));
    }

    private static Chain chain(Rows rows, long seed) {
        Chain chain = new Chain(DistinctInputs.of(rows), RulePrior.of(rows.points(), CATEGORY), 12, seed);
        IntStream.range(0, 20).forEach(sweep -> chain.sweep());
        return chain;
    }

    @Test
    void aTrialUnderWayLeavesTheVarianceOfADenseGpWithThatRow() {
        Rows all = rows(16);
        Chain chain = chain(all.select(Indices.range(15)), 1);
        Points queries = rows(30).points();

        Posterior found =
                ForestGp.of(chain).awaiting(all.points().select(new int[] {15})).predict(queries);

        DenseForestGp dense = new DenseForestGp(chain.roots(), chain.space().noise(), all);
        assertThat(found.variance())
                .containsExactly(Vectors.of(30, query -> dense.variance(queries, query)), within(1e-9));
    }

    @Test
    void theChoiceAgreesWithDenseGpsAtEveryCell() {
        Rows rows = rows(15);
        List<Chain> chains = List.of(chain(rows, 1), chain(rows, 2), chain(rows, 3));
        ForestMixture mixture =
                new ForestMixture(chains.stream().map(ForestGp::of).toList(), new double[3]);
        List<DenseForestGp> dense = chains.stream()
                .map(chain -> new DenseForestGp(chain.roots(), chain.space().noise(), rows))
                .toList();
        // A threshold belongs to the cell below it.
        double[] ends = DoubleStream.concat(
                        DoubleStream.of(1),
                        chains.stream()
                                .flatMap(chain -> chain.roots().stream())
                                .flatMap(root ->
                                        root
                                                .find(node -> !node.isLeaf()
                                                        && node.fork().rule().column() == 0)
                                                .stream())
                                .mapToDouble(node -> node.fork().rule().threshold()))
                .toArray();
        List<SearchAxis> axes = List.of(
                SearchAxis.ofCells(0, 1, mixture.steps(0), 1), SearchAxis.whole(0, 2), SearchAxis.among(0, 1, 2, 3));

        for (int sign : new int[] {1, -1}) {
            ToDoubleFunction<Points> bound = point -> dense.stream()
                    .mapToDouble(gp -> sign * gp.mean(point, 0) + 2 * Math.sqrt(gp.variance(point, 0)))
                    .average()
                    .orElseThrow();
            double best = IntStream.range(0, 12 * ends.length)
                    .mapToObj(cell -> new Points(
                            DoubleStream.of(ends[cell / 12], cell % 3, cell % 4).toArray(), 1, 3))
                    .mapToDouble(bound)
                    .max()
                    .orElseThrow();

            Points chosen = new ConfidenceBound(sign > 0, 2, 0.05).choose(mixture, axes, Points.zeros(0, 3), 1, 0);

            assertThat(bound.applyAsDouble(chosen)).isCloseTo(best, within(1e-9));
        }
    }
}
