package io.copse.kernels.statespace;

import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;

/** The Kalman filter (Kalman, 1960), as a cursor that takes in rows by ascending time. */
public final class Filter {
    private static final double LOG_TWO_PI = Math.log(2 * Math.PI);

    /** Variances are multiplied up and their logarithm is taken only when the product leaves this range. */
    private static final double SAFE_PRODUCT = 1e100;

    final Transition transition;
    final double[] mean;
    final double[][] covariance;

    // What the latest row did: its loading h, the state's covariance with it P h, its innovation and that one's
    // variance.
    final double[] loading;
    final double[] crossCovariance;
    double innovation;
    double innovationVariance;

    private final StateSpaceModel model;
    private double time;
    private double deviance;
    private double varianceProduct = 1;

    public Filter(StateSpaceModel model) {
        this(model, FilteredState.prior(model.layout().width()));
    }

    public Filter(StateSpaceModel model, FilteredState start) {
        this.model = model;
        transition = Transition.of(model);
        time = start.time();
        mean = start.mean().clone();
        covariance = Squares.copyOf(start.covariance());
        loading = new double[mean.length];
        crossCovariance = new double[mean.length];
    }

    /** The log marginal likelihood of sorted rows. */
    public static double logLikelihood(StateSpaceModel model, Rows rows) {
        Filter filter = new Filter(model);
        filter.observe(rows, 0, rows.count());
        return filter.logLikelihood();
    }

    /** Takes in the rows from {@code from} to {@code to - 1}. */
    public void observe(Rows rows, int from, int to) {
        for (int row = from; row < to; row++) {
            advanceTo(rows.points().get(row, StateSpaceModel.TIME));
            update(rows, row);
        }
    }

    /** Of the rows taken in, given the belief at the start. */
    public double logLikelihood() {
        return -0.5 * (deviance + Math.log(varianceProduct));
    }

    StateSpaceModel model() {
        return model;
    }

    /** A copy of the present belief. */
    public FilteredState belief() {
        return new FilteredState(time, mean.clone(), Squares.copyOf(covariance));
    }

    /** Returns whether the state moved, by what is now {@link #transition}. */
    boolean advanceTo(double later) {
        boolean moves = transition.span(later - time);
        if (moves) {
            transition.apply(mean);
            transition.propagate(covariance);
        }
        time = later;
        return moves;
    }

    /** Conditions on a row at the present time. */
    void update(Rows rows, int row) {
        model.loading(rows.points(), row, loading);
        Squares.multiplyTransposed(covariance, loading, crossCovariance);
        innovation = rows.labels()[row] - Vectors.dot(loading, mean);
        innovationVariance =
                Vectors.dot(loading, crossCovariance) + model.noiseVariance(rows.points(), row) / rows.weights()[row];
        double precision = 1 / innovationVariance;
        Squares.addScaled(mean, innovation * precision, crossCovariance);
        Squares.addOuter(covariance, -precision, crossCovariance, crossCovariance);

        deviance += innovation * innovation * precision + LOG_TWO_PI;
        varianceProduct *= innovationVariance;
        if (varianceProduct > SAFE_PRODUCT || varianceProduct < 1 / SAFE_PRODUCT) {
            deviance += Math.log(varianceProduct);
            varianceProduct = 1;
        }
    }
}
