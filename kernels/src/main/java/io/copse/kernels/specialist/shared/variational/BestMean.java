package io.copse.kernels.specialist.shared.variational;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.RowSource;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.Batches;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;

/** The mean that maximises the bound, which is quadratic in its weights. One pass sums the normal equations. */
public final class BestMean {
    /** With features Z, precisions T and labels y: the upper triangle of Z'T Z, and Z'T y. */
    private record MeanEquations(double[] information, double[] naturalMean, long rows) implements Serializable {}

    private final InducedGp gp;
    private final Cholesky precision;
    private final double[] weights;
    private final long rows;

    private BestMean(InducedGp unfitted, Cholesky precision, double[] naturalMean, long rows) {
        weights = precision.solve(naturalMean);
        gp = unfitted.withWeights(weights);
        this.precision = precision;
        this.rows = rows;
    }

    /** Empty if the parameters are so extreme that the sums are not finite. */
    public static Optional<BestMean> attempt(InducedGp gp, RowSource source) {
        Triangle information = Triangle.of(Matrix.identity(gp.featureCount()));
        double[] naturalMean = new double[gp.featureCount()];
        long count = 0;
        for (MeanEquations part : source.map(block -> sum(gp, block))) {
            Vectors.addScaled(information.values(), 1, part.information);
            Vectors.addScaled(naturalMean, 1, part.naturalMean);
            count += part.rows;
        }
        long rows = count;
        return Cholesky.attempt(information).map(precision -> new BestMean(gp, precision, naturalMean, rows));
    }

    public static BestMean of(InducedGp gp, RowSource source) {
        return attempt(gp, source)
                .orElseThrow(() -> new ArithmeticException("The normal equations of the mean are not finite."));
    }

    public InducedGp gp() {
        return gp;
    }

    public double[] weights() {
        return weights;
    }

    /** How many rows were summed. */
    public long rows() {
        return rows;
    }

    /** The belief at rows that were summed, with the mean that the others would give. The variance stays as it is. */
    public Posterior leaveOneOut(Rows trials) {
        Posterior belief = Batches.predict(trials.points(), gp.posterior());
        double[] spread =
                precision.whitenRows(gp.features().apply(trials.points())).rowSquares();
        double[] precisions = gp.scales().precisions(trials);
        double variance = gp.scales().variance();
        for (int row = 0; row < spread.length; row++) {
            // The prior variance bounds how much of its own fit a row can supply.
            double othersShare = Math.max(1 / (1 + precisions[row] * variance), 1 - precisions[row] * spread[row]);
            belief.mean()[row] = trials.labels()[row] - (trials.labels()[row] - belief.mean()[row]) / othersShare;
        }
        return belief;
    }

    private static MeanEquations sum(InducedGp gp, Rows block) {
        Function<Points, Matrix> features = gp.features();
        Matrix information = Matrix.zeros(gp.featureCount(), gp.featureCount());
        Matrix naturalMean = Matrix.zeros(gp.featureCount(), 1);
        RowChunks.forEach(block, chunk -> {
            double[] roots =
                    Arrays.stream(gp.scales().precisions(chunk)).map(Math::sqrt).toArray();
            Matrix scaled = features.apply(chunk.points()).scaleRows(roots);
            information.addProduct(1, scaled, true, scaled, false);
            naturalMean.addProduct(
                    1, scaled, true, Matrix.ofColumn(chunk.labels().clone()).scaleRows(roots), false);
        });
        return new MeanEquations(Triangle.of(information).values(), naturalMean.values(), block.count());
    }
}
