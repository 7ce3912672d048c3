package io.copse.kernels.specialist.additive;

import io.copse.kernels.statespace.MaternDynamics;
import java.util.Arrays;

/**
 * A weighted sum of one feature's kernel at ascending places. The states that the places on either side leave behind are
 * kept, so a value costs one binary search.
 */
final class Curve {
    final double[] places;
    final double[] weights;
    private final MaternDynamics matern;
    private final int states;
    private final double[] fromBelow;
    private final double[] fromAbove;

    Curve(CurvePrior prior, double[] places, double[] weights) {
        this.places = places;
        this.weights = weights;
        matern = prior.matern();
        states = prior.states();
        fromBelow = accumulate(prior.variance(), 0, 1);
        fromAbove = accumulate(prior.variance(), places.length - 1, -1);
    }

    double[] at(double[] values) {
        double[] transition = new double[states * states];
        double[] curve = new double[values.length];
        for (int query = 0; query < values.length; query++) {
            double place = Knots.place(values[query]);
            int found = Arrays.binarySearch(places, place);
            int above = found >= 0 ? found : -found - 1;
            if (above > 0) {
                matern.transition(place - places[above - 1], transition);
                curve[query] += moved(transition, 0, fromBelow, above - 1);
            }
            if (above < places.length) {
                matern.transition(places[above] - place, transition);
                curve[query] += moved(transition, 0, fromAbove, above);
            }
        }
        return curve;
    }

    /** The kernel is even, so the same transition serves in both directions. */
    private double[] accumulate(double variance, int first, int direction) {
        double[] sums = new double[places.length * states];
        double[] transition = new double[states * states];
        for (int at = first; at >= 0 && at < places.length; at += direction) {
            if (at != first) {
                matern.transition(Math.abs(places[at] - places[at - direction]), transition);
                for (int state = 0; state < states; state++) {
                    sums[at * states + state] = moved(transition, state, sums, at - direction);
                }
            }
            sums[at * states] += variance * weights[at];
        }
        return sums;
    }

    private double moved(double[] transition, int state, double[] sums, int place) {
        double sum = 0;
        for (int from = 0; from < states; from++) {
            sum += transition[state * states + from] * sums[place * states + from];
        }
        return sum;
    }
}
