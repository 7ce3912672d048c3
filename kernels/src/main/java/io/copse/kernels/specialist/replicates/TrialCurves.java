package io.copse.kernels.specialist.replicates;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import java.util.Arrays;
import java.util.Optional;

/** The posterior of the common curves, and of any trial beside them, at any times. Safe for use by many threads. */
public final class TrialCurves {
    private final TrialKernel kernel;
    private final CommonCurves common;

    /** The curves are correlated, so their variances do not add up to that of their sum. */
    public enum Curve {
        SHARED,
        TREATMENT,
        OWN,
        SUM
    }

    public TrialCurves(PooledTrials trials) {
        kernel = trials.kernel();
        common = new CommonCurves(trials);
    }

    public Subject ofNewTrial(double[] terms) {
        return new Subject(terms, Optional.empty());
    }

    /** For one of the pooled trials. */
    public Subject ofTrial(Trial trial) {
        Trial.Design design = trial.design(kernel);
        return new Subject(
                trial.terms(),
                Optional.of(new SeenRows(
                        trial.times(kernel),
                        trial.factor(kernel),
                        design.whole(kernel.size()),
                        Vectors.plus(trial.values(), -1, design.times(common.mean)))));
    }

    /** The mean effect of one unit of a term. */
    public double[] effect(int term, double[] times) {
        return kernel.effects(times, Vectors.of(kernel.groups().length, at -> at == term ? 1 : 0))
                .times(Arrays.copyOfRange(common.mean, kernel.grid().length, kernel.size()));
    }

    private record SeenRows(double[] times, Cholesky factor, Matrix design, double[] residuals) {}

    /** One trial's curves. */
    public final class Subject {
        private final double[] terms;
        private final Optional<SeenRows> seen;

        private Subject(double[] terms, Optional<SeenRows> seen) {
            this.terms = terms;
            this.seen = seen;
        }

        public LatentGaussians at(Curve curve, double[] times) {
            double[] mean = new double[times.length];
            double[] variance = covariances(curve, times, 0, mean);
            return new LatentGaussians(
                    mean,
                    Arrays.stream(variance).map(value -> Math.max(0, value)).toArray(),
                    new double[times.length]);
        }

        /** Of each time with the next. */
        public double[] covarianceWithNext(Curve curve, double[] times) {
            return covariances(curve, times, 1, new double[times.length]);
        }

        /** Given the common values, the own curve is the smoothing weights times what those leave of the trial's. */
        private double[] covariances(Curve curve, double[] times, int lag, double[] mean) {
            int points = kernel.grid().length;
            double[] covariances = new double[times.length - lag];
            Matrix loadings = Matrix.zeros(times.length, kernel.size());
            Matrix withCommon = Matrix.zeros(times.length, kernel.size());
            if (curve == Curve.SHARED || curve == Curve.SUM) {
                withCommon.addBlock(0, 0, kernel.covariance(TrialKernel.SHARED, times, kernel.grid()));
                Vectors.addScaled(covariances, 1, kernel.lagged(TrialKernel.SHARED, times, lag));
            }
            if (curve == Curve.TREATMENT || curve == Curve.SUM) {
                loadings.addBlock(0, points, kernel.effects(times, terms));
            }
            Vectors.addScaled(mean, 1, withCommon.times(common.weights));
            Vectors.addScaled(mean, 1, loadings.times(common.mean));
            if (curve == Curve.OWN || curve == Curve.SUM) {
                Vectors.addScaled(covariances, 1, kernel.lagged(TrialKernel.OWN, times, lag));
                seen.ifPresent(rows -> {
                    Matrix smoothing = rows.factor.whitenRows(kernel.covariance(TrialKernel.OWN, times, rows.times));
                    addLagged(-1, smoothing, smoothing, covariances);
                    rows.factor.backSubstituteRows(smoothing);
                    Vectors.addScaled(mean, 1, smoothing.times(rows.residuals));
                    loadings.addProduct(-1, smoothing, false, rows.design, false);
                });
            }
            addLagged(1, loadings, withCommon, covariances);
            withCommon.addProduct(1, loadings, false, common.prior, false);
            addLagged(1, withCommon, loadings, covariances);
            Matrix explained = common.explained(withCommon);
            addLagged(-1, explained, explained, covariances);
            return covariances;
        }
    }

    /** Each row of the first times a later row of the second. The lag is the number of rows that have no sum. */
    private static void addLagged(double factor, Matrix first, Matrix second, double[] sums) {
        int lag = first.rows() - sums.length;
        for (int column = 0; column < first.columns(); column++) {
            for (int row = 0; row < sums.length; row++) {
                sums[row] += factor * first.get(row, column) * second.get(row + lag, column);
            }
        }
    }
}
