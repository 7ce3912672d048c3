package io.copse.kernels.specialist.interactions;

import java.io.Serializable;
import java.util.List;

/**
 * Which laws act, and how far.
 *
 * @param summed whether the neighbours' attractions add up, or are averaged
 * @param velocities the knots of the laws of velocity
 */
public record LawDesign(List<InteractionLaw> laws, boolean summed, double radius, LawKnots velocities)
        implements Serializable {
    LawDesign withRadius(double value) {
        return new LawDesign(laws, summed, value, velocities);
    }

    List<LawKnots> knots() {
        return laws.stream()
                .map(law -> law == InteractionLaw.ATTRACTION ? LawKnots.ofDistances(radius) : velocities)
                .toList();
    }

    void forEachTerm(Encounter encounter, int law, int axis, Encounter.LawTerms terms) {
        encounter.forEachTerm(laws.get(law), axis, radius, summed, terms);
    }

    /** Adds to a row, which has every law's knots in turn, the weights of one law's knots in one velocity. */
    void addKnotWeights(Encounter encounter, int law, int axis, LawKnots knots, double[] row) {
        double[] stencil = new double[LawKnots.STENCIL];
        forEachTerm(encounter, law, axis, (input, weight) -> {
            int first = law * LawKnots.COUNT + knots.stencil(input, stencil);
            for (int at = 0; at < stencil.length; at++) {
                row[first + at] += weight * stencil[at];
            }
        });
    }
}
