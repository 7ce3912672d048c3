package io.copse.kernels.specialist.interactions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.JointGaussian;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.specialist.shared.neighbours.PointTree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LawSolverTest {
    private static final double RADIUS = 0.5;
    private static final List<InteractionLaw> LAWS = List.of(InteractionLaw.values());
    private static final List<LawPrior> PRIORS =
            List.of(new LawPrior(2, 1.5, 1, 0), new LawPrior(30, 1, 100, 0), new LawPrior(100, 0.4, 900, 0.05));

    private static double attraction(double distance) {
        return 0.6 - 3 * Math.exp(-distance / 0.12);
    }

    /** For each law, the input and the weight of every term of a velocity, by looking at every particle. */
    private static List<List<double[]>> terms(ParticleFrame frame, int own, int axis) {
        Points places = frame.positions();
        IntToDoubleFunction distance = other ->
                Math.hypot(places.get(other, 0) - places.get(own, 0), places.get(other, 1) - places.get(own, 1));
        List<Integer> near = IntStream.range(0, places.count())
                .filter(other -> distance.applyAsDouble(other) < RADIUS)
                .boxed()
                .toList();
        return List.of(
                List.of(new double[] {frame.velocities().get(own, axis), 1}),
                near.stream()
                        .map(other -> new double[] {frame.velocities().get(other, axis), 1.0 / near.size()})
                        .toList(),
                near.stream()
                        .filter(other -> other != own)
                        .map(other -> new double[] {
                            distance.applyAsDouble(other),
                            (places.get(other, axis) - places.get(own, axis))
                                    / distance.applyAsDouble(other)
                                    / (near.size() - 1)
                        })
                        .toList());
    }

    /** Frames of the Vicsek model with attraction, at one particle to a unit of area. */
    private static List<ParticleFrame> frames(int particles, int count) {
        SplittableRandom random = new SplittableRandom(1);
        List<ParticleFrame> frames = new ArrayList<>();
        Points places = new Points(
                random.doubles(2L * particles, 0, Math.sqrt(particles)).toArray(), particles, 2);
        Points velocities = new Points(random.doubles(2L * particles, -1, 1).toArray(), particles, 2);
        while (frames.size() < count) {
            ParticleFrame frame = new ParticleFrame(places, velocities, Points.zeros(particles, 2));
            for (int row = 0; row < 2 * particles; row++) {
                List<List<double[]>> terms = terms(frame, row / 2, row % 2);
                frame.next().values()[row] = random.nextGaussian() / 10
                        + terms.get(1).stream()
                                .mapToDouble(term -> term[0] * term[1])
                                .sum()
                        + terms.get(2).stream()
                                .mapToDouble(term -> attraction(term[0]) * term[1])
                                .sum();
            }
            frames.add(frame);
            velocities = frame.next();
            places = new Points(Vectors.plus(places.values(), 0.1, velocities.values()), particles, 2);
        }
        return frames;
    }

    private static double covariance(List<List<double[]>> one, List<List<double[]>> other) {
        double sum = 0;
        for (int law = 0; law < LAWS.size(); law++) {
            LawPrior prior = PRIORS.get(law);
            for (double[] left : one.get(law)) {
                for (double[] right : other.get(law)) {
                    double shapes = law == 2
                            ? prior.core() * prior.core() / (prior.core() + left[0]) / (prior.core() + right[0])
                            : left[0] * right[0];
                    double s = Math.sqrt(5) * Math.abs(left[0] - right[0]) / prior.length();
                    sum += left[1]
                            * right[1]
                            * (prior.variance() * (1 + s + s * s / 3) * Math.exp(-s) + prior.shapeVariance() * shapes);
                }
            }
        }
        return sum;
    }

    private static JointGaussian dense(List<List<List<double[]>>> variables, double[] observed) {
        return JointGaussian.condition(
                variables.size(),
                (one, other) -> covariance(variables.get(one), variables.get(other)),
                observed,
                Vectors.filled(observed.length, 1));
    }

    private static List<List<List<double[]>>> variables(List<Encounter> encounters) {
        return new ArrayList<>(encounters.stream()
                .flatMap(step -> Stream.of(0, 1).map(axis -> terms(step.frame(), step.particle(), axis)))
                .toList());
    }

    private static double[] observed(List<Encounter> encounters) {
        return Vectors.of(2 * encounters.size(), row -> encounters.get(row / 2).next(row % 2));
    }

    private static List<Encounter> encounters(int particles, int frames, double radius) {
        return Encounters.of(frames(particles, frames), Integer.MAX_VALUE, radius, Long.MAX_VALUE, 0);
    }

    private static LawDesign design() {
        return new LawDesign(LAWS, false, RADIUS, LawKnots.ofVelocities(0.5, 4));
    }

    @Test
    void theLawsOfAHundredParticlesEqualTheDenseSolution() {
        List<Encounter> encounters = encounters(100, 2, 2 * RADIUS);
        List<List<List<double[]>>> variables = variables(encounters);
        double[] inputs = {0, 0.013, 0.11, 0.27, 0.499};
        for (int law = 0; law < LAWS.size(); law++) {
            for (double input : inputs) {
                List<List<double[]>> alone = new ArrayList<>(Collections.nCopies(LAWS.size(), List.of()));
                alone.set(law, List.of(new double[] {input, 1}));
                variables.add(alone);
            }
        }
        JointGaussian exact = dense(variables, observed(encounters));

        LearnedLaws learned = LawSolver.solve(encounters, design(), PRIORS);

        assertThat(learned.converged()).isTrue();
        for (int at = 0; at < LAWS.size() * inputs.length; at++) {
            LawCurve curve = learned.curves().get(at / inputs.length);
            assertThat(curve.mean(inputs[at % inputs.length])).isCloseTo(exact.mean()[400 + at], within(1e-6));
            assertThat(curve.variance(inputs[at % inputs.length]) / learned.noise() / exact.variance()[400 + at])
                    .isCloseTo(1, within(0.02));
        }
    }

    @Test
    void theKnotsGiveTheDenseLikelihoodAndWhatLeavingOutWould() {
        List<Encounter> encounters = encounters(30, 2, RADIUS);
        List<List<List<double[]>>> variables = variables(encounters);
        double[] observed = observed(encounters);
        int rows = observed.length;
        double atZero = dense(variables, new double[rows]).logLikelihood();
        double squares = 2 * (atZero - dense(variables, observed).logLikelihood());
        JointGaussian withoutLast = dense(variables, Arrays.copyOf(observed, rows - 1));

        LearnedLaws learned = LawSolver.solve(encounters, design(), PRIORS);
        LatentGaussians leftOut = learned.leftOut(encounters.get(encounters.size() - 1), 1);
        double loss = LawSums.of(encounters, design())
                .onlyOf(
                        -1,
                        IntStream.range(0, LAWS.size())
                                .mapToObj(law ->
                                        PRIORS.get(law).root(design().knots().get(law)))
                                .toList())
                .loss();

        assertThat(loss).isCloseTo(-atZero + rows * Math.log(squares / rows / (2 * Math.PI)) / 2, within(0.01));
        assertThat(learned.noise()).isCloseTo(squares / rows, within(1e-9));
        assertThat(leftOut.mean()[0]).isCloseTo(withoutLast.mean()[rows - 1], within(1e-4));
        assertThat(leftOut.variance()[0] / learned.noise())
                .isCloseTo(withoutLast.variance()[rows - 1], within(2e-3));
    }

    @Test
    void theRadiusAndTheLawsAreRecovered() {
        LearnedLaws learned = LawLearner.learn(encounters(100, 5, Double.NaN), LAWS, false, Double.NaN);

        assertThat(learned.design().radius()).isCloseTo(RADIUS, within(0.005));
        assertThat(Math.sqrt(learned.noise())).isCloseTo(0.1, within(0.01));
        assertThat(learned.curves().get(0).mean(0.5)).isCloseTo(0, within(0.05));
        assertThat(learned.curves().get(1).mean(0.5)).isCloseTo(0.5, within(0.05));
        for (double distance : new double[] {0.1, 0.2, 0.4}) {
            LawCurve curve = learned.curves().get(2);
            assertThat(curve.mean(distance))
                    .isCloseTo(attraction(distance), within(Math.min(0.1, 3 * Math.sqrt(curve.variance(distance)))));
        }
    }

    @Test
    void pullsMayAddUpAndANewcomerPullsButHasNoVelocityToShare() {
        Points places = new Points(new double[] {0, 0, 0.1, 0, 0.2, 0, 0, 0}, 4, 2);
        Points velocities = new Points(new double[] {1, 0, 2, 0, Double.NaN, Double.NaN, 6, 0}, 4, 2);
        Encounter encounter =
                Encounter.of(new ParticleFrame(places, velocities, velocities), new PointTree(places), 0, 1);
        double[] sums = new double[2];

        encounter.forEachTerm(InteractionLaw.ALIGNMENT, 0, 1, true, (input, weight) -> sums[0] += weight * input);
        encounter.forEachTerm(InteractionLaw.ATTRACTION, 0, 1, true, (input, weight) -> sums[1] += weight * input);

        assertThat(sums).containsExactly(new double[] {3, 0.3}, within(1e-12));
    }

    @Test
    void morePairsThanTheHeapHoldsAreRefused() {
        assertThatThrownBy(() -> Encounters.of(frames(30, 1), 100, 10, 50, 0))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("50 pairs", "radius");
    }
}
