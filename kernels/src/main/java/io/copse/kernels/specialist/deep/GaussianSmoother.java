package io.copse.kernels.specialist.deep;

import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.Normal;
import java.util.Arrays;

/**
 * The cubature or the extended Kalman smoother, over the signal, its slope and the logarithm of its length. The magnitude
 * stays constant, since such a filter stops learning it (the paper's theorem 1).
 */
final class GaussianSmoother {
    private static final int STATES = 3;

    /** A belief, and while it is a prediction, its covariance with the belief that it came from. */
    private record Belief(double[] mean, double[][] covariance, double[][] withEarlier) {}

    private final Rows rows;
    private final DeepPrior prior;
    private final boolean cubature;
    private final Belief[] predicted;
    private final Belief[] filtered;
    private double logLikelihood;

    GaussianSmoother(Rows rows, DeepPrior prior, boolean cubature) {
        this.rows = rows;
        this.prior = prior;
        this.cubature = cubature;
        predicted = new Belief[rows.count()];
        filtered = new Belief[rows.count()];
        Belief belief = new Belief(new double[STATES], square(), square());
        for (int row = 0; row < rows.count(); row++) {
            predicted[row] = predict(belief, DeepPrior.gap(rows, row));
            belief = update(predicted[row], row);
            filtered[row] = belief;
        }
    }

    double logLikelihood() {
        return logLikelihood;
    }

    RowMoments[] smooth() {
        RowMoments[] moments = new RowMoments[rows.count()];
        Belief later = filtered[moments.length - 1];
        moments[moments.length - 1] = moments(later, square());
        for (int row = moments.length - 2; row >= 0; row--) {
            Belief ahead = predicted[row + 1];
            double[][] root = root(ahead.covariance);
            double[][] gain = Arrays.stream(ahead.withEarlier)
                    .map(line -> solve(root, line))
                    .toArray(double[][]::new);
            Belief here = new Belief(filtered[row].mean.clone(), square(), square());
            double[][] cross = square();
            for (int i = 0; i < STATES; i++) {
                for (int j = 0; j < STATES; j++) {
                    here.mean[i] += gain[i][j] * (later.mean[j] - ahead.mean[j]);
                    cross[i][j] = Vectors.dot(gain[i], later.covariance[j]);
                }
                for (int j = 0; j < STATES; j++) {
                    here.covariance[i][j] = filtered[row].covariance[i][j]
                            + Vectors.dot(cross[i], gain[j])
                            - Vectors.dot(ahead.withEarlier[i], gain[j]);
                }
            }
            moments[row] = moments(here, cross);
            later = here;
        }
        // A step is taken with the length at its start.
        for (int row = moments.length - 1; row > 0; row--) {
            moments[row] = new RowMoments(
                    moments[row].mean(), moments[row].covariance(), moments[row].cross(), moments[row - 1].parents());
        }
        return moments;
    }

    private RowMoments moments(Belief belief, double[][] cross) {
        double[][] spread = belief.covariance;
        return new RowMoments(
                TwoByTwo.vector(belief.mean[0], belief.mean[1]),
                new TwoByTwo(spread[0][0], spread[0][1], spread[0][1], spread[1][1]),
                new TwoByTwo(cross[0][0], cross[0][1], cross[1][0], cross[1][1]),
                new TwoByTwo(prior.logLength() + belief.mean[2], Math.max(0, spread[2][2]), prior.logMagnitude(), 0));
    }

    /** Both filters move the columns of the covariance's root: by the step itself, or by its linearisation. */
    private Belief predict(Belief from, double gap) {
        double[][] root = root(from.covariance);
        double memory = prior.memory(gap);
        FrozenStep central = FrozenStep.of(gap, prior.logLength() + from.mean[2], prior.logMagnitude(), false);
        TwoByTwo signal = TwoByTwo.vector(from.mean[0], from.mean[1]);
        TwoByTwo byLength = central.transitionByLogLength().times(signal);
        Belief ahead = new Belief(new double[STATES], square(), square());
        double share = 0.5 / STATES;
        double[][] offsets = new double[2 * STATES][STATES];
        double[][] moved = new double[2 * STATES][];
        TwoByTwo noise = TwoByTwo.ZERO;
        for (int point = 0; point < moved.length; point++) {
            double[] offset = offsets[point];
            for (int i = 0; i < STATES; i++) {
                offset[i] = (point % 2 == 0 ? 1 : -1) * Math.sqrt(STATES) * root[i][point / 2];
            }
            FrozenStep step = cubature && offset[2] != 0
                    ? FrozenStep.of(gap, prior.logLength() + from.mean[2] + offset[2], prior.logMagnitude(), false)
                    : central;
            TwoByTwo next = step.transition()
                    .times(signal.plus(1, TwoByTwo.vector(offset[0], offset[1])))
                    .plus(cubature ? 0 : offset[2], byLength);
            moved[point] = new double[] {next.a(), next.c(), memory * (from.mean[2] + offset[2])};
            noise = noise.plus(share, step.noise());
            Vectors.addScaled(ahead.mean, share, moved[point]);
        }
        for (int point = 0; point < moved.length; point++) {
            Vectors.addScaled(moved[point], -1, ahead.mean);
            for (int i = 0; i < STATES; i++) {
                Vectors.addScaled(ahead.covariance[i], share * moved[point][i], moved[point]);
                Vectors.addScaled(ahead.withEarlier[i], share * offsets[point][i], moved[point]);
            }
        }
        ahead.covariance[0][0] += noise.a();
        ahead.covariance[0][1] += noise.b();
        ahead.covariance[1][0] += noise.b();
        ahead.covariance[1][1] += noise.d();
        ahead.covariance[2][2] += Math.pow(prior.lengthDeviation(), 2) * (1 - memory * memory);
        return ahead;
    }

    private Belief update(Belief ahead, int row) {
        double[] withSignal = ahead.covariance[0];
        double variance = withSignal[0] + prior.noise() / rows.weights()[row];
        double innovation = rows.labels()[row] - ahead.mean[0];
        logLikelihood += Normal.logDensity(innovation, variance);
        double[][] covariance = new double[STATES][];
        Arrays.setAll(covariance, i -> Vectors.plus(ahead.covariance[i], -withSignal[i] / variance, withSignal));
        return new Belief(Vectors.plus(ahead.mean, innovation / variance, withSignal), covariance, ahead.withEarlier);
    }

    private static double[][] square() {
        return new double[][] {new double[STATES], new double[STATES], new double[STATES]};
    }

    /** Lower triangular. A direction without variance, such as a parent that stands still, gets a column of zeros. */
    private static double[][] root(double[][] covariance) {
        double[][] root = square();
        for (int i = 0; i < STATES; i++) {
            for (int j = 0; j <= i; j++) {
                double left = covariance[i][j] - Vectors.dot(root[i], root[j]);
                root[i][j] = i == j ? Math.sqrt(Math.max(0, left)) : root[j][j] > 0 ? left / root[j][j] : 0;
            }
        }
        return root;
    }

    private static double[] solve(double[][] root, double[] vector) {
        double[] solved = new double[STATES];
        for (int i = 0; i < STATES; i++) {
            solved[i] = root[i][i] > 0 ? (vector[i] - Vectors.dot(root[i], solved)) / root[i][i] : 0;
        }
        for (int i = STATES - 1; i >= 0; i--) {
            for (int j = i + 1; j < STATES; j++) {
                solved[i] -= root[j][i] * solved[j];
            }
            solved[i] = root[i][i] > 0 ? solved[i] / root[i][i] : 0;
        }
        return solved;
    }
}
