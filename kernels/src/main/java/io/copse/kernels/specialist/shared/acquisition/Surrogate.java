package io.copse.kernels.specialist.shared.acquisition;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import java.util.List;

/** What a model believes about a function that is costly to evaluate. Immutable. */
public interface Surrogate {
    /** One posterior for each of some equally likely models. */
    List<Posterior> at(Points points);

    /** The belief once a trial at this one point is under way: the means stay, and the variances around it shrink. */
    Surrogate awaiting(Points point);

    /** If the belief is made of steps, the values of a numeric feature at which it may change, in any order. */
    default double[] steps(int feature) {
        return new double[0];
    }
}
