package io.copse.kernels.specialist.interactions;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.optimize.Simplex;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Learns the radius and each law's prior by the likelihood of the model on knots, and then solves the exact one.
 *
 * <p>The model is that of Fang and Gu, "The inverse Kalman filter". They tune by a validation split or a randomised determinant. The law of
 * persistence and the {@link LawPrior#shape} in each prior are ours.
 */
public final class LawLearner {
    /** Each radius of the first scan takes in so many times the pairs of the one before. */
    private static final double SCAN_RATIO = 1.4;

    private static final int SCAN_RADII = 20;
    private static final int SCAN_STEPS = 1500;
    private static final int SWEEPS = 2;
    private static final int EVALUATIONS = 120;
    private static final double TOLERANCE = 0.03;

    /** Of a prior variance times the rows, over the noise. Beyond it, rounding would swamp the noise. */
    private static final double MOST_SIGNAL = 1e12;

    private final List<Encounter> encounters;
    private final int rows;
    private final double speed;

    /** For each law, the logarithms of its deviation, its length, its shape's deviation and, for distances, its core. */
    private final double[][] parameters;

    private LawDesign design;

    private LawLearner(List<Encounter> encounters, List<InteractionLaw> laws, boolean summed, double radius) {
        this.encounters = encounters;
        rows = encounters.size() * encounters.get(0).axes();
        DoubleSummaryStatistics speeds = new DoubleSummaryStatistics();
        for (Encounter encounter : encounters) {
            for (int axis = 0; axis < encounter.axes(); axis++) {
                encounter.forEachTerm(
                        InteractionLaw.ALIGNMENT,
                        axis,
                        Double.POSITIVE_INFINITY,
                        summed,
                        (input, weight) -> speeds.accept(Math.abs(input)));
            }
        }
        if (!(speeds.getMax() > 0)) {
            throw new InvalidInputException(
                    "No particle moves, so there is no law to learn. Check the columns of the position.");
        }
        speed = speeds.getAverage();
        design = new LawDesign(laws, summed, radius, LawKnots.ofVelocities(speed, speeds.getMax()));
        parameters = new double[laws.size()][];
        Arrays.setAll(
                parameters,
                law -> laws.get(law) == InteractionLaw.ATTRACTION
                        ? new double[] {1, 0, 1, -2}
                        : new double[] {1, 0, 0});
    }

    /**
     * Learns the radius and the priors.
     *
     * @param encounters at least one, in a random order, with all neighbours up to the widest radius to try
     * @param radius or NaN to learn it
     */
    public static LearnedLaws learn(
            List<Encounter> encounters, List<InteractionLaw> laws, boolean summed, double radius) {
        double[] radii = radii(encounters);
        if (radii.length == 0) {
            throw new InvalidInputException(
                    Double.isNaN(radius)
                            ? "No particle has a neighbour at another place. Particles meet only if their times are exactly equal, so round the times to frames."
                            : "No two particles of one time lie within the radius " + radius
                                    + ". Raise the expert option radius, or leave it out.");
        }
        LawLearner learner = new LawLearner(encounters, laws, summed, radius);
        if (Double.isNaN(radius)) {
            learner.findRadius(radii);
        }
        learner.tune();
        return LawSolver.solve(
                encounters,
                learner.design,
                IntStream.range(0, laws.size())
                        .mapToObj(law -> learner.prior(law, learner.parameters[law], learner.design))
                        .toList());
    }

    /** The likelihood jumps wherever a pair enters, so the radii worth trying lie between the pairs' distances. */
    private static double[] radii(List<Encounter> encounters) {
        double[] distances = encounters.stream()
                .flatMapToDouble(encounter -> Arrays.stream(encounter.distances()))
                .filter(distance -> distance > 0)
                .sorted()
                .toArray();
        int last = distances.length - 1;
        return IntStream.rangeClosed(0, last)
                .filter(at -> at == last || distances[at + 1] > distances[at])
                .mapToDouble(at -> Math.nextUp(at == last ? distances[at] : (distances[at] + distances[at + 1]) / 2))
                .toArray();
    }

    private void findRadius(double[] radii) {
        List<Encounter> few = encounters.subList(0, Math.min(SCAN_STEPS, encounters.size()));
        int[] scanned = IntStream.range(0, SCAN_RADII)
                .map(at -> (int) ((radii.length - 1) / Math.pow(SCAN_RATIO, at)))
                .distinct()
                .toArray();
        int best = scanned[Indices.ascending(Vectors.of(scanned.length, at -> loss(few, radii[scanned[at]])))[0]];
        // A few wrong pairs pass for much noise, so the second search has priors that the first could not.
        for (double share : new double[] {SCAN_RATIO - 1, (SCAN_RATIO - 1) / 16}) {
            design = design.withRadius(radii[best]);
            tune();
            best = narrow(radii, best, (int) Math.ceil(share * (best + 1)));
        }
        design = design.withRadius(radii[best]);
    }

    private int narrow(double[] radii, int start, int firstStride) {
        int best = start;
        double least = loss(encounters, radii[best]);
        for (int stride = firstStride; stride > 0; stride = stride == 1 ? 0 : (stride + 1) / 2) {
            for (int trial : new int[] {Math.max(0, best - stride), Math.min(radii.length - 1, best + stride)}) {
                double loss = trial == best ? least : loss(encounters, radii[trial]);
                if (loss < least) {
                    least = loss;
                    best = trial;
                    break;
                }
            }
        }
        return best;
    }

    private double loss(List<Encounter> among, double radius) {
        LawDesign trial = design.withRadius(radius);
        return LawSums.of(among, trial).onlyOf(-1, roots(trial)).loss();
    }

    /** One law at a time, with the others integrated out. */
    private void tune() {
        LawSums sums = LawSums.of(encounters, design);
        for (int turn = 0; turn < SWEEPS * parameters.length; turn++) {
            int law = parameters.length - 1 - turn % parameters.length;
            LawSums own = sums.onlyOf(law, roots(design));
            LawKnots knots = design.knots().get(law);
            parameters[law] = bounded(Simplex.minimize(
                            point -> own.without(0, prior(law, point, design).root(knots))
                                            .loss()
                                    + penalty(point),
                            parameters[law],
                            EVALUATIONS,
                            TOLERANCE)
                    .point());
        }
    }

    /** Weak priors on the length and the core, and a slope back from beyond the bounds. */
    private double penalty(double[] point) {
        double[] excess = Vectors.plus(point, -1, bounded(point));
        return point[1] * point[1] / 4
                + (point.length > 3 ? point[3] * point[3] / 16 : 0)
                + Vectors.dot(excess, excess);
    }

    /** No deviation falls below what the rows could detect, so that a law that is absent still has a band. */
    private double[] bounded(double[] point) {
        double least = -Math.log(rows) / 2;
        double most = Math.log(MOST_SIGNAL / rows) / 2;
        double[] lows = {least, -2.5, least, -6};
        double[] highs = {most, 3, most, 3};
        return Vectors.of(point.length, at -> Math.max(lows[at], Math.min(highs[at], point[at])));
    }

    private List<Matrix> roots(LawDesign trial) {
        List<LawKnots> knots = trial.knots();
        return IntStream.range(0, knots.size())
                .mapToObj(law -> prior(law, parameters[law], trial).root(knots.get(law)))
                .toList();
    }

    private LawPrior prior(int law, double[] point, LawDesign trial) {
        double[] scales = Arrays.stream(bounded(point)).map(Math::exp).toArray();
        double variance = scales[0] * scales[0];
        if (trial.laws().get(law) == InteractionLaw.ATTRACTION) {
            return new LawPrior(
                    variance, scales[1] * trial.radius(), scales[2] * scales[2], scales[3] * trial.radius());
        }
        return new LawPrior(variance, scales[1] * 4 * speed, Math.pow(scales[2] / speed, 2), 0);
    }
}
