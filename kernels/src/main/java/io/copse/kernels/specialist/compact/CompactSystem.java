package io.copse.kernels.specialist.compact;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.specialist.shared.neighbours.PointTree;

/**
 * The labels' covariance C = N + F F', solved. N is sparse: the local part, the noise and what the global features F
 * miss. By Woodbury's identity the inverse of C is Z - E'E, where Z is that of N, and E is F'Z whitened by I + F'Z F.
 * Immutable.
 */
final class CompactSystem {
    final CompactKernel kernel;
    final Rows rows;
    final PointTree tree;
    final Wendland local;
    final GlobalPart global;
    final Pairs pairs;

    /** Z at the pairs. */
    final double[] inverse;

    /** The factor of I + F'Z F. */
    final Cholesky globalPrecision;

    /** E, a column for each row. */
    final Matrix correction;

    /** The inverse of C times the labels. */
    final double[] alphas;

    /** The posterior mean of the features' coefficients. */
    final double[] globalMean;

    final double logDeterminant;
    final double jitter;

    /**
     * @param reach Z is kept for the pairs less than this many radii apart; at least 1
     */
    CompactSystem(CompactKernel kernel, Points inducing, Rows rows, PointTree tree, int reach) {
        this.kernel = kernel;
        this.rows = rows;
        this.tree = tree;
        local = new Wendland(rows.dimensions(), kernel.radius());
        global = new GlobalPart(kernel, inducing);
        pairs = Pairs.within(tree, reach * kernel.radius());
        Matrix features = global.features(rows.points());
        SparseCholesky factor = factorSparsePart(features);
        inverse = factor.inverseAtPairs();

        Matrix solvedFeatures = factor.solveRows(features.transposed());
        Matrix precision = Matrix.identity(inducing.count());
        precision.addProduct(1, solvedFeatures, false, features, false);
        globalPrecision = Cholesky.of(Triangle.of(precision));
        correction = globalPrecision.whitenRows(solvedFeatures.transposed()).transposed();

        double[] whitenedMean = correction.times(rows.labels());
        Matrix solvedLabels = factor.solveRows(new Matrix(rows.labels(), 1, rows.count()));
        solvedLabels.addProduct(-1, Matrix.ofColumn(whitenedMean), true, correction, false);
        alphas = solvedLabels.values();
        globalMean = globalPrecision.backSubstitute(whitenedMean);
        logDeterminant = factor.logDeterminant() + globalPrecision.logDeterminant();
        jitter = factor.jitter();
    }

    /** The factor of N. It is far larger than all else here, so it is not kept. */
    SparseCholesky factorSparsePart(Matrix features) {
        double[] explained = features.rowSquares();
        double[] entries = new double[pairs.partners().length];
        for (int row = 0; row < rows.count(); row++) {
            for (int pair = pairs.starts()[row]; pair < pairs.starts()[row + 1]; pair++) {
                entries[pair] = kernel.localVariance() * local.at(distance(row, pair));
            }
            entries[pairs.indexOf(row, row)] += global.residualVariance(explained[row]) + noiseOf(row);
        }
        double[] fromFirst = Vectors.of(rows.count(), row -> -tree.distance(row, rows.points(), 0));
        return new SparseCholesky(pairs, entries, Indices.ascending(fromFirst)[0]);
    }

    double noiseOf(int row) {
        return kernel.noiseVariance() / rows.weights()[row];
    }

    double misfit() {
        return Vectors.dot(rows.labels(), alphas);
    }

    double loss() {
        return (misfit() + logDeterminant + rows.count() * Math.log(2 * Math.PI)) / 2;
    }

    /** The inverse of C at one of a row's pairs. */
    double precisionAt(int row, int pair) {
        int partner = pairs.partners()[pair];
        double entry = inverse[pair];
        for (int feature = 0; feature < correction.rows(); feature++) {
            entry -= correction.get(feature, row) * correction.get(feature, partner);
        }
        return entry;
    }

    /** The gradient of the {@link #loss} by the logarithms of the kernel's components, in their order. */
    double[] gradient() {
        double byLocalVariance = 0;
        double byRadius = 0;
        double byNoise = 0;
        double[] byDiagonal = new double[rows.count()];
        for (int row = 0; row < rows.count(); row++) {
            for (int pair = pairs.starts()[row]; pair < pairs.starts()[row + 1]; pair++) {
                int partner = pairs.partners()[pair];
                double byEntry = (precisionAt(row, pair) - alphas[row] * alphas[partner]) / 2;
                double distance = distance(row, pair);
                byLocalVariance += byEntry * kernel.localVariance() * local.at(distance);
                byRadius += byEntry * kernel.localVariance() * local.byLogRadius(distance);
                if (partner == row) {
                    byDiagonal[row] = byEntry;
                    byNoise += byEntry * noiseOf(row);
                }
            }
        }
        // Scaling the three variances together scales C, and the slope of the loss in that is known.
        double byGlobalVariance = (rows.count() - misfit()) / 2 - byLocalVariance - byNoise;
        return new double[] {byLocalVariance, byRadius, byGlobalVariance, byGlobalLength(byDiagonal), byNoise};
    }

    /** The length scale moves F F' off the diagonal only, as N makes up for it there. */
    private double byGlobalLength(double[] byDiagonal) {
        Matrix features = global.features(rows.points());
        Matrix weighted = globalPrecision.backSubstituteRows(correction.transposed());
        weighted.addProduct(-1, Matrix.ofColumn(alphas), false, Matrix.ofColumn(globalMean), true);
        weighted.scale(0.5).addBlock(0, 0, features.copy().scaleRows(byDiagonal).scale(-1));
        return global.byLogLength(rows.points(), features, weighted);
    }

    private double distance(int row, int pair) {
        return tree.distance(row, rows.points(), pairs.partners()[pair]);
    }
}
