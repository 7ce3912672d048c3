package io.copse.kernels.specialist.additive;

import static io.copse.kernels.data.Vectors.dot;

import io.copse.kernels.data.Rows;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.optimize.Objective;
import io.copse.kernels.statespace.MaternDynamics;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The negative log posterior of the hyperparameters when each curve is interpolated linearly between its knots (Wilson
 * and Nickisch, 2015, "Kernel interpolation for scalable structured Gaussian processes"). The rows are summed once, so an
 * evaluation does not depend on their number. It is exact where every value is a knot.
 *
 * <p>The parameters are the logarithms of each curve's deviation and length, and last that of the noise's deviation.
 */
final class KnotLikelihood implements Objective {
    private static final double LEAST_NOISE_VARIANCE = 1e-6;
    private static final double START_NOISE_DEVIATION = 0.5;

    /** Of the normal prior on every parameter, around its start. */
    private static final double PRIOR_DEVIATION = 3;

    private final boolean[] categorical;
    private final int states;
    private final double[][] knots;
    private final int[] starts;
    private final int rows;

    /** The usual gap between a feature's knots. They cannot show a shorter length, so it is added to every length. */
    private final double[] spacings;

    // With W the interpolation weights and D the rows' weights: W'DW, W'Dy and y'Dy.
    private final Matrix gram;
    private final double[] moments;
    private double labelSquares;

    KnotLikelihood(Rows sample, boolean[] categorical, int states) {
        this.categorical = categorical;
        this.states = states;
        rows = sample.count();
        knots = Knots.choose(
                IntStream.range(0, sample.dimensions())
                        .mapToObj(sample.points()::column)
                        .toArray(double[][]::new),
                categorical);
        spacings = Arrays.stream(knots).mapToDouble(KnotLikelihood::spacing).toArray();
        starts = priorAt(start()).knotStarts();
        int size = starts[knots.length];
        gram = Matrix.zeros(size, size);
        moments = new double[size];
        int[] touched = new int[2 * knots.length];
        double[] shares = new double[touched.length];
        for (int row = 0; row < rows; row++) {
            int count = interpolate(sample, row, touched, shares);
            accumulate(sample.labels()[row], sample.weights()[row], touched, shares, count);
        }
        gram.mirrorUpper();
    }

    /** Equal shares of the variance, and lengths of about half a feature's range. */
    double[] start() {
        double[] start = new double[2 * knots.length + 1];
        for (int feature = 0; feature < knots.length; feature++) {
            start[2 * feature] = -0.5 * Math.log(knots.length);
            start[2 * feature + 1] = Math.log(knots[feature].length / 2.0);
        }
        start[start.length - 1] = Math.log(START_NOISE_DEVIATION);
        return start;
    }

    AdditivePrior priorAt(double[] parameters) {
        List<CurvePrior> curves = IntStream.range(0, knots.length)
                .mapToObj(feature -> new CurvePrior(
                        states,
                        categorical[feature]
                                ? CurvePrior.CATEGORY_LENGTH
                                : spacings[feature] * (1 + Math.exp(parameters[2 * feature + 1])),
                        Math.exp(parameters[2 * feature]),
                        knots[feature]))
                .toList();
        return new AdditivePrior(curves, LEAST_NOISE_VARIANCE + Math.exp(2 * parameters[parameters.length - 1]));
    }

    @Override
    public double evaluate(double[] parameters, double[] gradient) {
        AdditivePrior prior = priorAt(parameters);
        double noise = prior.noiseVariance;
        List<Cholesky> factors =
                prior.curves.stream().map(CurvePrior::knotFactor).toList();
        List<Matrix> roots = factors.stream().map(Cholesky::upper).toList();

        // In whitened knot values the posterior has precision I + U W'DW U' / noise.
        Triangle precision = Triangle.of(timesRoots(timesRoots(gram, roots, 1).transposed(), roots, 1 / noise));
        for (int knot = 0; knot < moments.length; knot++) {
            precision.addToDiagonal(knot, 1);
        }
        Optional<Cholesky> posterior = Cholesky.attempt(precision);
        if (posterior.isEmpty()) {
            return Double.NaN;
        }
        double[] naturalMean = timesRoots(new Matrix(moments, 1, moments.length), roots, 1 / noise)
                .values();
        double[] mean = posterior.get().solve(naturalMean);
        Matrix covariance = posterior.get().inverse().toSymmetric();
        double misfit = labelSquares / noise - dot(naturalMean, mean);

        double byLogNoise = rows - misfit;
        for (int feature = 0; feature < knots.length; feature++) {
            Matrix excess = excess(feature, mean, covariance);
            double trace = IntStream.range(0, excess.rows())
                    .mapToDouble(knot -> excess.get(knot, knot))
                    .sum();
            byLogNoise += trace;
            gradient[2 * feature] = -trace;
            CurvePrior curve = prior.curves.get(feature);
            gradient[2 * feature + 1] = categorical[feature]
                    ? 0
                    : -0.5
                            * dot(
                                    excess.values(),
                                    byLength(curve, factors.get(feature)).values())
                            * (1 - spacings[feature] / curve.length());
        }
        gradient[gradient.length - 1] = byLogNoise * (1 - LEAST_NOISE_VARIANCE / noise);
        return (misfit + posterior.get().logDeterminant() + rows * Math.log(noise)) / 2
                + penalise(parameters, gradient);
    }

    /** By how much the posterior second moment of a curve's whitened knot values exceeds the prior's. */
    private Matrix excess(int feature, double[] mean, Matrix covariance) {
        int from = starts[feature];
        int count = knots[feature].length;
        Matrix excess = covariance.block(from, from, count, count);
        for (int j = 0; j < count; j++) {
            excess.add(j, j, -1);
            for (int i = 0; i < count; i++) {
                excess.add(i, j, mean[from + i] * mean[from + j]);
            }
        }
        return excess;
    }

    /** The derivative of the knots' covariance by the logarithm of the length, whitened on both sides. */
    private static Matrix byLength(CurvePrior curve, Cholesky factor) {
        double[] places = curve.knots();
        MaternDynamics matern = curve.matern();
        Matrix derivative = Matrix.zeros(places.length, places.length);
        for (int j = 0; j < places.length; j++) {
            for (int i = 0; i < j; i++) {
                derivative.set(i, j, curve.variance() * matern.correlationByLength(places[j] - places[i]));
            }
        }
        return factor.whitenRows(factor.whitenRows(derivative.mirrorUpper()).transposed());
    }

    /** The matrix times the block diagonal of the roots' transposes, scaled. */
    private Matrix timesRoots(Matrix matrix, List<Matrix> roots, double scale) {
        Matrix product = Matrix.zeros(matrix.rows(), matrix.columns());
        for (int feature = 0; feature < knots.length; feature++) {
            Matrix block = Matrix.zeros(matrix.rows(), knots[feature].length);
            block.addProduct(
                    scale,
                    matrix.block(0, starts[feature], block.rows(), block.columns()),
                    false,
                    roots.get(feature),
                    true);
            product.addBlock(0, starts[feature], block);
        }
        return product;
    }

    private double penalise(double[] parameters, double[] gradient) {
        double[] centres = start();
        double penalty = 0;
        for (int i = 0; i < parameters.length; i++) {
            double distance = (parameters[i] - centres[i]) / PRIOR_DEVIATION;
            gradient[i] += distance / PRIOR_DEVIATION;
            penalty += distance * distance / 2;
        }
        return penalty;
    }

    /** Lists the knots that a row lies at or between, ascending, and returns how many there are. */
    private int interpolate(Rows sample, int row, int[] touched, double[] shares) {
        int count = 0;
        for (int feature = 0; feature < knots.length; feature++) {
            double value = Knots.place(sample.points().get(row, feature));
            double[] places = knots[feature];
            int found = Arrays.binarySearch(places, value);
            if (found >= 0) {
                touched[count] = starts[feature] + found;
                shares[count++] = 1;
            } else if (!categorical[feature]) {
                int above = -found - 1;
                double share = (value - places[above - 1]) / (places[above] - places[above - 1]);
                touched[count] = starts[feature] + above - 1;
                shares[count++] = 1 - share;
                touched[count] = starts[feature] + above;
                shares[count++] = share;
            }
        }
        return count;
    }

    private void accumulate(double label, double weight, int[] touched, double[] shares, int count) {
        labelSquares += weight * label * label;
        for (int j = 0; j < count; j++) {
            moments[touched[j]] += weight * shares[j] * label;
            for (int i = 0; i <= j; i++) {
                gram.add(touched[i], touched[j], weight * shares[i] * shares[j]);
            }
        }
    }

    private static double spacing(double[] knots) {
        double[] gaps = IntStream.range(1, knots.length)
                .filter(knot -> knots[knot] != Knots.MISSING)
                .mapToDouble(knot -> knots[knot] - knots[knot - 1])
                .sorted()
                .toArray();
        return gaps.length == 0 ? 1 : gaps[gaps.length / 2];
    }
}
