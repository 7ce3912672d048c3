package io.copse.kernels.specialist.interactions;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import java.io.Serializable;
import java.util.List;

/**
 * The posterior of the laws.
 *
 * @param noise the variance of a velocity along one axis that the laws leave unexplained
 * @param meanSquare of the velocities along one axis
 * @param knotRoot {@link LawSums#posteriorRoot}, row after row
 */
public record LearnedLaws(
        LawDesign design,
        List<LawPrior> priors,
        List<LawCurve> curves,
        double noise,
        double meanSquare,
        double[] knotRoot,
        boolean converged)
        implements Serializable {
    /** The greatest share of its own fit that a velocity is taken to explain. */
    private static final double MOST_LEVERAGE = 1 - 1e-9;

    /** What each law adds to a particle's next velocity along an axis and, last, their sum with its noise. */
    public LatentGaussians next(Encounter encounter, int axis) {
        List<LawKnots> knots = design.knots();
        int laws = knots.size();
        int size = laws * LawKnots.COUNT;
        LatentGaussians parts = LatentGaussians.zeros(laws + 1);
        double[] totalScores = new double[size];
        for (int law = 0; law < laws; law++) {
            LawCurve curve = curves.get(law);
            LawKnots own = knots.get(law);
            double[] meanAndExcess = new double[2];
            design.forEachTerm(encounter, law, axis, (input, weight) -> {
                meanAndExcess[0] += weight * curve.mean(input);
                // The knots end where the velocities of training do.
                double inside = own.clamp(input);
                meanAndExcess[1] += inside == input
                        ? 0
                        : Math.abs(weight) * Math.sqrt(Math.max(0, curve.variance(input) - curve.variance(inside)));
            });
            double[] row = new double[size];
            design.addKnotWeights(encounter, law, axis, own, row);
            double[] scores = new double[size];
            for (int knot = 0; knot < size; knot++) {
                for (int at = 0; row[knot] != 0 && at < size; at++) {
                    scores[at] += row[knot] * knotRoot[knot * size + at];
                }
            }
            Vectors.addScaled(totalScores, 1, scores);
            double excess = meanAndExcess[1] * meanAndExcess[1];
            parts.mean()[law] = meanAndExcess[0];
            parts.variance()[law] = noise * Vectors.dot(scores, scores) + excess;
            parts.mean()[laws] += meanAndExcess[0];
            parts.variance()[laws] += excess;
        }
        parts.variance()[laws] += noise * Vectors.dot(totalScores, totalScores);
        parts.noise()[laws] = noise;
        return parts;
    }

    /** For an encounter that was learned from: its next velocity along an axis, had that one been left out. */
    public LatentGaussians leftOut(Encounter encounter, int axis) {
        LatentGaussians total = next(encounter, axis).select(new int[] {curves.size()});
        double kept = 1 - Math.min(MOST_LEVERAGE, total.variance()[0] / noise);
        total.mean()[0] = encounter.next(axis) - (encounter.next(axis) - total.mean()[0]) / kept;
        total.variance()[0] /= kept;
        return total;
    }
}
