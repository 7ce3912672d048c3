package io.copse.kernels.specialist.additive;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.specialist.shared.solve.ConjugateGradients;
import io.copse.kernels.specialist.shared.solve.ConjugateGradients.ResidualNorm;
import io.copse.kernels.specialist.shared.solve.ConjugateGradients.StoppingRule;
import io.copse.kernels.statespace.KalmanFactor;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Solves for every curve's posterior mean by Kernel Multigrid (Zou and Ding, 2024, "Kernel Multigrid: accelerate
 * back-fitting via sparse Gaussian process regression"): back-fitting sweeps, and a correction on the knots for what sweeps
 * are slow at. We depart from the paper in three ways. Kalman smoothers replace its kernel packets, which fail on close
 * values. A curve u travels with the weights a for which {@code u = K a}, so K is never inverted. And a cycle of sweep,
 * correction and reverse sweep is symmetric, so it preconditions conjugate gradients, which converge sooner than the cycle
 * alone when features are correlated.
 */
final class Multigrid {
    private static final StoppingRule STOPPING = new StoppingRule(ResidualNorm.PRECONDITIONED, 1e-11, 199);

    /**
     * @param weights for each feature, on the kernel at its distinct values
     * @param fitted the sum of the curves at each row
     */
    record CurveWeights(double[][] weights, double[] fitted, int cycles, boolean converged) {}

    /**
     * One feature's distinct values.
     *
     * @param placeOf the place of each row
     * @param precisions of all rows at each place together
     * @param knots the place of each knot
     */
    private record Level(double[] places, int[] placeOf, double[] precisions, int[] knots, KalmanFactor factor) {}

    /** A curve for each feature, with its weights, and their sum at each row. */
    private record Curves(double[][] weights, double[][] values, double[] total) {}

    private final KnotBasis basis;
    private final Cholesky coarsePrecision;
    private final double[] rowPrecisions;
    private final List<Level> levels;

    /** Every knot must be a value of the rows. */
    Multigrid(AdditivePrior prior, KnotBasis basis, Cholesky coarsePrecision, Rows rows) {
        this.basis = basis;
        this.coarsePrecision = coarsePrecision;
        rowPrecisions = Arrays.stream(rows.weights())
                .map(weight -> weight / prior.noiseVariance)
                .toArray();
        levels = IntStream.range(0, rows.dimensions())
                .mapToObj(feature ->
                        level(prior.curves.get(feature), rows.points().column(feature)))
                .toList();
    }

    double[] places(int feature) {
        return levels.get(feature).places;
    }

    /** The posterior means, had these been the labels. */
    CurveWeights solve(double[] labels) {
        ConjugateGradients solve = new ConjugateGradients(
                direction -> {
                    Curves curves = unpack(direction);
                    return join(IntStream.range(0, levels.size()).mapToObj(feature -> apply(curves, feature)));
                },
                residual -> pack(cycle(byFeature(residual, 0))),
                join(levels.stream().map(level -> gather(level, labels))),
                STOPPING);
        Curves solution = unpack(solve.solutions());
        return new CurveWeights(solution.weights, solution.total, 1 + solve.iterations(), solve.converged());
    }

    /** {@code v' (K + noise)^-1 v}. */
    double quadraticForm(double[] vector) {
        double[] fitted = solve(vector).fitted;
        return IntStream.range(0, vector.length)
                .mapToDouble(row -> vector[row] * rowPrecisions[row] * (vector[row] - fitted[row]))
                .sum();
    }

    private Curves cycle(double[][] target) {
        Curves curves = zeros();
        for (int feature = 0; feature < levels.size(); feature++) {
            smooth(curves, feature, target);
        }
        correctOnKnots(curves, target);
        for (int feature = levels.size() - 1; feature >= 0; feature--) {
            smooth(curves, feature, target);
        }
        return curves;
    }

    /** Solves for one curve with the others held. */
    private void smooth(Curves curves, int feature, double[][] target) {
        Level level = levels.get(feature);
        double[] values = residual(curves, feature, target);
        Arrays.setAll(values, place -> values[place] / level.precisions[place]);
        double[] weights = level.factor.solve(values);
        Arrays.setAll(values, place -> values[place] - weights[place] / level.precisions[place]);
        addCurve(curves, feature, weights, values);
    }

    /** Both ways between the levels are inverse-Kalman products, so the rows' covariance with the knots is never held. */
    private void correctOnKnots(Curves curves, double[][] target) {
        double[] naturalMean = new double[basis.size()];
        for (int feature = 0; feature < levels.size(); feature++) {
            Level level = levels.get(feature);
            double[] atKnots = Indices.select(level.factor.multiply(residual(curves, feature, target)), level.knots);
            System.arraycopy(basis.whiten(feature, atKnots), 0, naturalMean, basis.start(feature), atKnots.length);
        }
        double[] coefficients = coarsePrecision.solve(naturalMean);
        for (int feature = 0; feature < levels.size(); feature++) {
            Level level = levels.get(feature);
            double[] knotWeights = basis.knotWeights(feature, coefficients);
            double[] weights = new double[level.places.length];
            for (int knot = 0; knot < knotWeights.length; knot++) {
                weights[level.knots[knot]] = knotWeights[knot];
            }
            addCurve(curves, feature, weights, level.factor.multiply(weights));
        }
    }

    private double[] residual(Curves curves, int feature, double[][] target) {
        double[] residual = target[feature].clone();
        Vectors.addScaled(residual, -1, apply(curves, feature));
        return residual;
    }

    /** One feature's part of the posterior precision times the curves. */
    private double[] apply(Curves curves, int feature) {
        double[] image = gather(levels.get(feature), curves.total);
        Vectors.addScaled(image, 1, curves.weights[feature]);
        return image;
    }

    private double[] gather(Level level, double[] atRows) {
        double[] sums = new double[level.places.length];
        for (int row = 0; row < atRows.length; row++) {
            sums[level.placeOf[row]] += rowPrecisions[row] * atRows[row];
        }
        return sums;
    }

    private void addCurve(Curves curves, int feature, double[] weights, double[] values) {
        Vectors.addScaled(curves.weights[feature], 1, weights);
        Vectors.addScaled(curves.values[feature], 1, values);
        int[] placeOf = levels.get(feature).placeOf;
        for (int row = 0; row < placeOf.length; row++) {
            curves.total[row] += values[placeOf[row]];
        }
    }

    /** The values come first, since they are the unknowns; the solver carries the rest along. */
    private static Matrix pack(Curves curves) {
        return join(Stream.of(curves.values, curves.weights, new double[][] {curves.total})
                .flatMap(Arrays::stream));
    }

    private Curves unpack(Matrix packed) {
        int places = (packed.columns() - rowPrecisions.length) / 2;
        return new Curves(
                byFeature(packed, places),
                byFeature(packed, 0),
                Arrays.copyOfRange(packed.values(), 2 * places, packed.columns()));
    }

    private static Matrix join(Stream<double[]> parts) {
        List<double[]> all = parts.toList();
        DoubleBuffer joined =
                DoubleBuffer.allocate(all.stream().mapToInt(part -> part.length).sum());
        all.forEach(joined::put);
        return Matrix.ofRow(joined.array());
    }

    private double[][] byFeature(Matrix joined, int from) {
        double[][] parts = zerosAtPlaces();
        Arrays.stream(parts).forEachOrdered(DoubleBuffer.wrap(joined.values()).position(from)::get);
        return parts;
    }

    private Curves zeros() {
        return new Curves(zerosAtPlaces(), zerosAtPlaces(), new double[rowPrecisions.length]);
    }

    private double[][] zerosAtPlaces() {
        return levels.stream().map(level -> new double[level.places.length]).toArray(double[][]::new);
    }

    private Level level(CurvePrior curve, double[] column) {
        double[] places = Knots.distinct(column);
        int[] placeOf = placesOf(column, places);
        double[] precisions = new double[places.length];
        for (int row = 0; row < placeOf.length; row++) {
            precisions[placeOf[row]] += rowPrecisions[row];
        }
        Rows merged = new Rows(new Points(places, places.length, 1), new double[places.length], precisions);
        return new Level(
                places,
                placeOf,
                precisions,
                placesOf(curve.knots(), places),
                new KalmanFactor(curve.seenWith(1), merged));
    }

    private static int[] placesOf(double[] values, double[] places) {
        return Arrays.stream(values)
                .mapToInt(value -> Arrays.binarySearch(places, Knots.place(value)))
                .toArray();
    }
}
