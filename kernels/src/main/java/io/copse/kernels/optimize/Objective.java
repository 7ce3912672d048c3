package io.copse.kernels.optimize;

/** A smooth function to minimise. Keep a parameter within bounds by reparameterising it. */
@FunctionalInterface
public interface Objective {
    /**
     * The value at a point, which must not be changed. NaN or an infinity tells the search to step back.
     *
     * @param gradient zeros on entry; receives the gradient
     */
    double evaluate(double[] point, double[] gradient);
}
