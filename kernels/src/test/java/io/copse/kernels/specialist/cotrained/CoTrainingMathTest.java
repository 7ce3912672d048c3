package io.copse.kernels.specialist.cotrained;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.JointGaussian;
import io.copse.kernels.gp.TextbookGp;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.Normal;
import io.copse.kernels.linalg.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CoTrainingMathTest {
    private static final Rows OWN = TextbookGp.randomRows(20, 2, 1);
    private static final Rows OTHER = TextbookGp.randomRows(15, 2, 2);
    private static final Points POOL = TextbookGp.randomRows(6, 2, 3).points();
    private static final Kernel KERNEL = AdvisedGp.plainKernel(2);
    private static final Adviser ADVISER = new Adviser(KERNEL, OTHER);
    private static final Advice ADVICE = ADVISER.advise(POOL, Vectors.of(6, Math::sin), 0.4);

    @Test
    void answersAreRowsWithCorrelatedNoise() {
        Rows all = Rows.concat(List.of(OWN, Rows.unweighted(POOL, ADVICE.values())));
        RealMatrix covariance = TextbookGp.labelCovariance(KERNEL, all)
                .add(JointGaussian.matrix(
                        26,
                        26,
                        (one, other) -> Math.min(one, other) < 20
                                ? 0
                                : ADVICE.covariance().get(one - 20, other - 20)));
        Points queries = OTHER.points();
        Posterior dense = TextbookGp.posterior(
                covariance,
                all.labels(),
                TextbookGp.covariance(KERNEL, queries, all.points()),
                TextbookGp.covariance(KERNEL, queries, queries));

        Posterior found = AdvisedGp.read(
                        new BinaryReader(BinaryWriter.bytesOf(new AdvisedGp(KERNEL, OWN, ADVICE)::write)))
                .predict(queries);

        assertThat(found.mean()).containsExactly(dense.mean(), within(1e-10));
        assertThat(found.variance()).containsExactly(dense.variance(), within(1e-10));
    }

    @Test
    void withNoAnswersOrWorthlessOnesItIsTheOwnGp() {
        for (Advice advice : List.of(
                Advice.none(2),
                new Advice(POOL, ADVICE.values(), Matrix.identity(6).scale(1e12)))) {
            assertThat(new AdvisedGp(KERNEL, OWN, advice).predict(POOL).mean())
                    .containsExactly(TextbookGp.posterior(KERNEL, OWN, POOL).mean(), within(1e-9));
        }
    }

    @Test
    void aRowLeftOutIsPredictedByTheRest() {
        Posterior without = new AdvisedGp(KERNEL, OWN.select(Indices.range(19)), ADVICE).predict(OWN.points());
        LatentGaussians found = new AdvisedGp(KERNEL, OWN, ADVICE).leaveOneOut();

        assertThat(found.mean()[19]).isCloseTo(without.mean()[19], within(1e-10));
        assertThat(found.variance()[19]).isCloseTo(without.variance()[19], within(1e-10));
    }

    @Test
    void theSensitivityIsTheWorstRowsShiftOfTheMean() {
        RealMatrix inverse = TextbookGp.inverse(TextbookGp.labelCovariance(KERNEL, OTHER));
        RealMatrix prior = TextbookGp.covariance(KERNEL, OTHER.points(), OTHER.points());

        double worst = IntStream.range(0, OTHER.count())
                .mapToObj(inverse::getColumnVector)
                .mapToDouble(shift -> Math.sqrt(shift.dotProduct(prior.operate(shift))))
                .max()
                .orElseThrow();

        assertThat(ADVISER.sensitivity()).isCloseTo(worst, within(1e-10));
    }

    /** Delta is the mass by which one normal density exceeds exp(epsilon) times its neighbour. */
    @ParameterizedTest
    @ValueSource(doubles = {0.1, 1, 8, 100})
    void theNoiseIsJustEnough(double epsilon) {
        double deviation = Adviser.noisePerSensitivity(epsilon, 1e-5);

        double excess = IntStream.range(0, 200_000)
                .mapToDouble(step -> deviation * (step / 1e4 - 10))
                .map(value -> Math.max(
                                0,
                                Math.exp(Normal.logDensity(value, deviation * deviation))
                                        - Math.exp(epsilon + Normal.logDensity(value - 1, deviation * deviation)))
                        * deviation
                        / 1e4)
                .sum();

        assertThat(excess).isCloseTo(1e-5, within(1e-9));
    }

    @Test
    void thePathHasThePriorsCovarianceAndTheAnswersAdmitIt() {
        SplittableRandom random = new SplittableRandom(1);
        RealMatrix prior = TextbookGp.covariance(KERNEL, POOL, POOL);
        List<double[]> paths = Stream.generate(() -> ADVISER.drawPath(POOL, random))
                .limit(4000)
                .toList();
        Advice plain = ADVISER.advise(POOL, paths.get(0), 0);

        assertThat(plain.values())
                .containsExactly(TextbookGp.posterior(KERNEL, OTHER, POOL).mean(), within(1e-10));
        for (int entry = 0; entry < 36; entry++) {
            int one = entry / 6;
            int other = entry % 6;
            double apart = prior.getEntry(one, one) + prior.getEntry(other, other) - 2 * prior.getEntry(one, other);
            assertThat(paths.stream()
                            .mapToDouble(path -> path[one] * path[other])
                            .average()
                            .orElseThrow())
                    .isCloseTo(prior.getEntry(one, other), within(0.08));
            assertThat(paths.stream()
                            .mapToDouble(path -> Math.pow(path[one] - path[other], 2))
                            .average()
                            .orElseThrow())
                    .isCloseTo(apart, within(0.1 * apart + 1e-9));
            assertThat(ADVICE.covariance().get(one, other) - plain.covariance().get(one, other))
                    .isCloseTo(0.16 * prior.getEntry(one, other), within(1e-6));
        }
    }

    @Test
    void eachChoiceIsTheRowOfHighestVarianceGivenTheEarlierOnes() {
        int[] chosen = ADVISER.choose(POOL, new int[] {2}, 5);

        assertThat(chosen).startsWith(2).containsExactlyInAnyOrder(Indices.range(6));
        for (int step = 1; step < chosen.length; step++) {
            Rows known = Rows.concat(
                    List.of(OTHER, Rows.unweighted(POOL.select(Arrays.copyOf(chosen, step)), new double[step])));
            double[] left = TextbookGp.posterior(KERNEL, known, POOL.select(Arrays.copyOfRange(chosen, step, 6)))
                    .variance();
            assertThat(left[0]).isEqualTo(Arrays.stream(left).max().orElseThrow());
        }
    }

    /** The thesis's equation 4.10, with any further points after the answers. */
    private static RealMatrix hybridPrecision(Kernel kernel, Rows all) {
        RealMatrix other = TextbookGp.inverse(JointGaussian.matrix(6, 6, ADVICE.covariance()::get));
        return TextbookGp.inverse(TextbookGp.labelCovariance(kernel, all))
                .add(JointGaussian.matrix(
                        all.count(),
                        all.count(),
                        (i, j) -> Math.min(i, j) >= 20 && Math.max(i, j) < 26 ? other.getEntry(i - 20, j - 20) : 0));
    }

    private static double hybridLoss(int parameter, double step) {
        double[] point = Arrays.copyOf(KERNEL.parameters(), 4);
        point[3] = KERNEL.noiseVariance();
        point[parameter] += step;
        Rows all = Rows.concat(List.of(OWN, Rows.unweighted(POOL, ADVICE.values())));
        RealMatrix precision = hybridPrecision(KERNEL.with(point, point[3]), all);
        return (Vectors.dot(all.labels(), precision.operate(all.labels()))
                        - Math.log(new LUDecomposition(precision).getDeterminant()))
                / 2;
    }

    @Test
    void theHybridLossIsThatOfTheSummedPrecisions() {
        HybridLikelihood likelihood = new HybridLikelihood(OWN, ADVICE);
        double[] gradient = new double[4];
        double loss = likelihood.loss(KERNEL, gradient);

        assertThat(likelihood.loss(KERNEL.with(KERNEL.parameters(), KERNEL.noiseVariance() + 1), new double[4]) - loss)
                .isCloseTo(hybridLoss(3, 1) - hybridLoss(3, 0), within(1e-7));
        assertThat(gradient)
                .containsExactly(
                        Vectors.of(4, at -> (hybridLoss(at, 1e-4) - hybridLoss(at, -1e-4)) / 2e-4), within(1e-4));
    }

    @Test
    void theHybridRulePredictsAsItsTransductiveKernelDoes() {
        AdvisedGp gp = AdvisedGp.hybrid(KERNEL, OWN, ADVICE);
        Points query = OTHER.points().select(new int[] {0});
        Rows all = Rows.concat(
                List.of(OWN, Rows.unweighted(POOL, ADVICE.values()), Rows.unweighted(query, new double[1])));
        double[] precisions = hybridPrecision(gp.kernel(), all).getRow(26);

        Posterior found = gp.predict(query);

        assertThat(found.mean()[0]).isCloseTo(-Vectors.dot(precisions, all.labels()) / precisions[26], within(1e-8));
        assertThat(found.variance()[0] + gp.kernel().noiseVariance()).isCloseTo(1 / precisions[26], within(1e-8));
    }
}
