package io.copse.planning;

import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.List;

/**
 * The joint draws of one future row, or of a sum of some.
 * @param time of the earliest row
 * @param until the time of the latest
 * @param parts how many rows were added up
 */
record Draws(double time, double until, int parts, double prediction, double[] values) implements Serializable {
    /** Of at least one, in their order, which leaves them unchanged. */
    static Draws sum(List<Draws> terms) {
        Draws first = terms.get(0);
        double[] values = new double[first.values.length];
        double prediction = 0;
        for (Draws term : terms) {
            Vectors.addScaled(values, 1, term.values);
            prediction += term.prediction;
        }
        return new Draws(
                first.time,
                terms.get(terms.size() - 1).until,
                terms.stream().mapToInt(Draws::parts).sum(),
                prediction,
                values);
    }

    Draws plus(Draws other) {
        return sum(List.of(this, other));
    }
}
