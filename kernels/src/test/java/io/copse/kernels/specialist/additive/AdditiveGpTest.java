package io.copse.kernels.specialist.additive;

import static io.copse.kernels.temporal.SeriesOracle.point;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.statespace.Smoother.LeaveOneOut;
import io.copse.kernels.temporal.SeriesOracle;
import io.copse.kernels.temporal.SeriesOracle.Kernel;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AdditiveGpTest {
    private static final Offset<Double> EXACT = within(1e-8);
    private static final boolean[] CATEGORICAL = {false, false, false, true};
    private static final double NOISE = 0.1;

    private final Points queries = new Points(
            new double[] {0.3, 0.35, 2, 1, -0.4, 1.5, 0.5, -1, Double.NaN, 0.9, 4, 2, 0.71, 0.7, 0, Double.NaN}, 4, 4);

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void multigridEqualsTheDenseProcess(int states) {
        Rows rows = rows(150);
        AdditivePrior prior = prior(rows, states, 6);
        AdditiveGp.SolvedAdditiveGp solved = AdditiveGp.solve(prior, CoarseSums.of(prior, rows), rows, true);
        assertThat(solved.converged()).isTrue();
        assertThat(solved.cycles()).isLessThan(40);
        assertEqualsDense(solved.model(), prior, rows);
    }

    @Test
    void theCoarseLevelIsExactWhenEveryValueIsAKnot() {
        Rows rows = rows(40);
        AdditivePrior prior = prior(rows, 2, 40);
        CoarseSums halves = CoarseSums.of(
                        prior, rows.select(IntStream.range(0, 15).toArray()))
                .plus(CoarseSums.of(prior, rows.select(IntStream.range(15, 40).toArray())));
        AdditiveGp model = AdditiveGp.onKnots(prior, halves);
        assertEqualsDense(model, prior, rows);

        LeaveOneOut left = model.leaveOneOut(rows);
        SeriesOracle others = new SeriesOracle(sum(prior), NOISE, rows).without(3, NOISE);
        assertThat(left.mean()[3]).isCloseTo(others.mean(sum(prior), point(rows.points(), 3)), EXACT);
        assertThat(left.variance()[3])
                .isCloseTo(others.variance(sum(prior), point(rows.points(), 3)) + NOISE / rows.weights()[3], EXACT);
    }

    @Test
    void centredCurvesAndTheirBandsEqualTheDenseOnes() {
        Rows rows = rows(40);
        AdditivePrior prior = prior(rows, 2, 40);
        AdditiveGp model =
                AdditiveGp.solve(prior, CoarseSums.of(prior, rows), rows, false).model();
        SeriesOracle dense = new SeriesOracle(sum(prior), NOISE, rows);
        RealVector shares = new ArrayRealVector(rows.weights())
                .mapDivide(Arrays.stream(rows.weights()).sum());
        List<Posterior> components = model.components(queries);
        for (int feature = 0; feature < CATEGORICAL.length; feature++) {
            Kernel own = summand(prior, feature);
            RealVector withAverage = shares.mapMultiply(0);
            for (int row = 0; row < rows.count(); row++) {
                withAverage.setEntry(
                        row, dense.cross(own, point(rows.points(), row)).dotProduct(shares));
            }
            double[] query = point(queries, 0);
            RealVector cross = dense.cross(own, query);
            RealVector solved = dense.solve(cross.subtract(withAverage));
            double priorVariance =
                    own.applyAsDouble(query, query) - 2 * cross.dotProduct(shares) + withAverage.dotProduct(shares);
            assertThat(components.get(1 + feature).variance()[0])
                    .isCloseTo(priorVariance - solved.dotProduct(cross.subtract(withAverage)), EXACT);
            assertThat(components.get(1 + feature).mean()[0])
                    .isCloseTo(solved.dotProduct(new ArrayRealVector(rows.labels())), EXACT);
        }
        assertThat(components.stream().mapToDouble(each -> each.mean()[1]).sum())
                .isCloseTo(model.predict(queries).mean()[1], EXACT);
    }

    @Test
    void learnedKnotsGiveNearlyTheExactVariance() {
        Rows rows = rows(1500);
        AdditivePrior prior = AdditivePrior.learn(rows, CATEGORICAL, 2);
        assertThat(prior.noiseVariance).isCloseTo(NOISE, withinPercentage(15));
        CoarseSums sums = CoarseSums.of(prior, rows);
        double[] onKnots = AdditiveGp.onKnots(prior, sums).predict(queries).variance();
        double[] exact = AdditiveGp.solve(prior, sums, rows, true)
                .model()
                .predict(queries)
                .variance();
        for (int query = 0; query < exact.length; query++) {
            assertThat(onKnots[query]).isCloseTo(exact[query], withinPercentage(1));
        }
    }

    @Test
    void theTuningObjectiveIsTheDenseLikelihoodWithItsGradient() {
        Rows rows = rows(30);
        KnotLikelihood objective = new KnotLikelihood(rows, CATEGORICAL, 2);
        double[] start = objective.start();
        AdditivePrior prior = objective.priorAt(start);
        double constants = Arrays.stream(rows.weights())
                .map(weight -> Math.log(2 * Math.PI / weight) / 2)
                .sum();
        assertThat(objective.evaluate(start, new double[start.length]) + constants)
                .isCloseTo(-new SeriesOracle(sum(prior), prior.noiseVariance, rows).logLikelihood(), EXACT);

        double[] at = Arrays.stream(start).map(value -> value - 0.4).toArray();
        double[] gradient = new double[at.length];
        objective.evaluate(at, gradient);
        for (int parameter = 0; parameter < at.length; parameter++) {
            double[] moved = at.clone();
            moved[parameter] += 1e-5;
            double above = objective.evaluate(moved, new double[at.length]);
            moved[parameter] -= 2e-5;
            assertThat(gradient[parameter])
                    .isCloseTo((above - objective.evaluate(moved, new double[at.length])) / 2e-5, within(1e-5));
        }
    }

    private void assertEqualsDense(AdditiveGp model, AdditivePrior prior, Rows rows) {
        SeriesOracle dense = new SeriesOracle(sum(prior), NOISE, rows);
        Posterior posterior = model.predict(queries);
        for (int query = 0; query < queries.count(); query++) {
            assertThat(posterior.mean()[query]).isCloseTo(dense.mean(sum(prior), point(queries, query)), EXACT);
            assertThat(posterior.variance()[query]).isCloseTo(dense.variance(sum(prior), point(queries, query)), EXACT);
        }
    }

    /** A feature with missing values, one that follows it closely, one with many ties, and a category. */
    private static Rows rows(int count) {
        Random random = new Random(11);
        Rows rows = new Rows(
                Points.zeros(count, 4),
                new double[count],
                random.doubles(count, 0.5, 1.5).toArray());
        for (int row = 0; row < count; row++) {
            double x = random.nextDouble();
            double[] point = {
                row % 13 == 0 ? Double.NaN : x, x + 0.1 * random.nextGaussian(), random.nextInt(5), random.nextInt(3)
            };
            System.arraycopy(point, 0, rows.points().values(), 4 * row, 4);
            rows.labels()[row] = Math.sin(6 * point[1])
                    + 0.2 * point[2]
                    - point[3] % 2
                    + Math.sqrt(NOISE / rows.weights()[row]) * random.nextGaussian();
        }
        return rows;
    }

    private static AdditivePrior prior(Rows rows, int states, int mostKnots) {
        double[] lengths = {0.3, 0.5, 2, CurvePrior.CATEGORY_LENGTH};
        List<CurvePrior> curves = IntStream.range(0, lengths.length)
                .mapToObj(feature -> {
                    double[] values = Knots.distinct(rows.points().column(feature));
                    int count = Math.min(mostKnots, values.length);
                    double[] knots = IntStream.range(0, count)
                            .mapToDouble(knot -> values[knot * values.length / count])
                            .toArray();
                    return new CurvePrior(states, lengths[feature], 0.5 + 0.2 * feature, knots);
                })
                .toList();
        return new AdditivePrior(curves, NOISE);
    }

    private static Kernel sum(AdditivePrior prior) {
        return (left, right) -> IntStream.range(0, left.length)
                .mapToDouble(feature -> summand(prior, feature).applyAsDouble(left, right))
                .sum();
    }

    private static Kernel summand(AdditivePrior prior, int feature) {
        CurvePrior curve = prior.curves.get(feature);
        return (left, right) -> {
            double distance = left[feature] - right[feature];
            double correlation = CATEGORICAL[feature] || Double.isNaN(distance)
                    ? (Double.compare(left[feature], right[feature]) == 0 ? 1 : 0)
                    : SeriesOracle.matern(curve.states(), curve.length(), distance);
            return curve.deviation() * curve.deviation() * correlation;
        };
    }
}
