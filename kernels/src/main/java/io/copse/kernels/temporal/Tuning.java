package io.copse.kernels.temporal;

import io.copse.kernels.data.Rows;
import io.copse.kernels.optimize.Lbfgs;
import io.copse.kernels.optimize.Minimum;
import io.copse.kernels.optimize.Objective;
import io.copse.kernels.statespace.LikelihoodGradient;
import java.util.List;

/** The negative log posterior of hyperparameters that one or more series share. One thread's workspace. */
final class Tuning implements Objective {
    /** In log likelihood. Models that differ by much less than 1 are equally good. */
    private static final double TOLERANCE = 0.05;

    private static final double TOLERANCE_PER_ROW = 5e-5;

    /** Kernels differ between series only in how their covariates are scaled. */
    record Series(SeriesKernel kernel, Rows rows) {}

    private final List<Series> series;
    private final Hyperprior prior;
    private final List<LikelihoodGradient> workspaces;

    Tuning(List<Series> series, Hyperprior prior) {
        this.series = series;
        this.prior = prior;
        workspaces = series.stream()
                .map(one -> new LikelihoodGradient(one.kernel.layout(), one.rows.count()))
                .toList();
    }

    /** From the prior's centres. Refuses rows whose likelihood cannot be computed. */
    Minimum best(int evaluations) {
        Minimum minimum = search(prior.centres(), evaluations);
        if (!Double.isFinite(minimum.value())) {
            throw SeriesLearner.lostPrecision();
        }
        return minimum;
    }

    Minimum search(double[] start, int evaluations) {
        int rows = series.stream().mapToInt(one -> one.rows.count()).sum();
        return Lbfgs.minimize(this, start, evaluations, Math.max(TOLERANCE, TOLERANCE_PER_ROW * rows));
    }

    @Override
    public double evaluate(double[] parameters, double[] gradient) {
        double logLikelihood = 0;
        for (int index = 0; index < series.size(); index++) {
            Series one = series.get(index);
            logLikelihood += workspaces.get(index).evaluate(one.kernel.at(parameters), one.rows, gradient);
        }
        for (int i = 0; i < gradient.length; i++) {
            gradient[i] = -gradient[i];
        }
        return prior.penalise(parameters, gradient) - logLikelihood;
    }
}
