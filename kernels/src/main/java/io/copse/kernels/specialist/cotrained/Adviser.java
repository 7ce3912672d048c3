package io.copse.kernels.specialist.cotrained;

import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.DenseGp;
import io.copse.kernels.likelihood.Normal;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * What a party tells of the pool, from its own rows alone. With privacy, its mean has one scaled draw of the prior added,
 * which is the Gaussian mechanism in the kernel's own norm. The thesis sets the scale from a sensitivity of 1, which bounds
 * nothing; we compute the sensitivity, and the least scale that gives the guarantee.
 */
public record Adviser(Kernel kernel, Rows own) {
    /** Independent noise beside the draw, so that its covariance is at least the prior's whatever the rounding. */
    private static final double NUGGET = 1e-6;

    private static final int BISECTIONS = 200;

    /** The most that the mean can move, in the kernel's norm, when one label moves by 1. */
    public double sensitivity() {
        // With C the inverse of the labels' covariance, this is the root of the largest diagonal entry of CKC.
        Matrix inverse = DenseGp.of(kernel, own).factor().inverse().toSymmetric();
        return Math.sqrt(
                Arrays.stream(inverse.times(kernel.at(own.points()).covariance().toSymmetric())
                                .rowDots(inverse))
                        .max()
                        .orElseThrow());
    }

    /** The least deviation of noise that hides a shift of 1 with these parameters. */
    public static double noisePerSensitivity(double epsilon, double delta) {
        double enough = 1e12;
        double tooLittle = 0;
        for (int step = 0; step < BISECTIONS; step++) {
            double tried = (enough + tooLittle) / 2;
            if (Normal.cdf(0.5 / tried - epsilon * tried)
                            - Math.exp(epsilon) * Normal.cdf(-0.5 / tried - epsilon * tried)
                    <= delta) {
                enough = tried;
            } else {
                tooLittle = tried;
            }
        }
        return enough;
    }

    /** One draw of the prior at every row of the pool. */
    public double[] drawPath(Points pool, RandomGenerator random) {
        return Cholesky.of(pathCovariance(pool))
                .upper()
                .transposed()
                .times(Vectors.of(pool.count(), row -> random.nextGaussian()));
    }

    /** The answers at some points.
     *
     * @param path the draw at these points, of which {@code scale} times is added */
    public Advice advise(Points asked, double[] path, double scale) {
        DenseGp gp = DenseGp.of(kernel, own);
        Matrix covariance = gp.covariance(asked);
        covariance.addBlock(0, 0, pathCovariance(asked).toSymmetric().scale(scale * scale));
        return new Advice(asked, Vectors.plus(gp.predict(asked).mean(), scale, path), covariance);
    }

    /** The covariance of labels at some points, before any row is seen. */
    public Matrix prior(Points asked) {
        Matrix prior = kernel.at(asked).covariance().toSymmetric();
        IntStream.range(0, asked.count()).forEach(row -> prior.add(row, row, kernel.noiseVariance()));
        return prior;
    }

    /** The earlier rows, and then in turn those of which least would be known if all before them were answered. */
    public int[] choose(Points pool, int[] earlier, int count) {
        Matrix covariance = DenseGp.of(kernel, own).covariance(pool);
        double[] variances = Vectors.of(pool.count(), row -> covariance.get(row, row));
        int[] chosen = Arrays.copyOf(earlier, earlier.length + count);
        List<double[]> explained = new ArrayList<>();
        for (int step = 0; step < chosen.length; step++) {
            if (step >= earlier.length) {
                chosen[step] = IntStream.range(0, variances.length)
                        .reduce((best, row) -> variances[row] > variances[best] ? row : best)
                        .orElseThrow();
            }
            int row = chosen[step];
            double[] column = covariance.column(row);
            explained.forEach(before -> Vectors.addScaled(column, -before[row], before));
            double deviation = Math.sqrt(column[row] + kernel.noiseVariance());
            Arrays.setAll(column, other -> column[other] / deviation);
            Arrays.setAll(
                    variances,
                    other ->
                            other == row ? Double.NEGATIVE_INFINITY : variances[other] - column[other] * column[other]);
            explained.add(column);
        }
        return chosen;
    }

    private Triangle pathCovariance(Points points) {
        Triangle covariance = kernel.at(points).covariance();
        IntStream.range(0, points.count()).forEach(row -> covariance.addToDiagonal(row, NUGGET));
        return covariance;
    }
}
