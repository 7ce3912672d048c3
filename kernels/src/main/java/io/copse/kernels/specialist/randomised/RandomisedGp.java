package io.copse.kernels.specialist.randomised;

import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.covariance.KernelPoints;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.specialist.shared.variational.InducedGp;
import io.copse.kernels.specialist.shared.variational.RbfScales;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Function;

/**
 * The model of Thomas, "Scalable Inference and Private Co-training for Gaussian Processes" (2017), chapter 3. With K among
 * the inducing points, diagonal site variances D and C = (K + D)^-1, the belief is N(K mu, K - K C K).
 *
 * <p>We hold site labels g, with mu = C g, where the thesis holds mu. The belief is then that of a GP that saw g with noise D,
 * and changes only a little when the kernel or an inducing point does.
 *
 * @param parameters the {@link RbfScales}, the log site variances, the site labels and then the inducing points
 */
public record RandomisedGp(double[] parameters, int size, int dimensions) implements InducedGp {
    /** With a mean of zero. */
    static RandomisedGp of(RbfScales scales, Points inducing, double siteVariance) {
        int size = inducing.count();
        RandomisedGp gp = new RandomisedGp(
                Arrays.copyOf(scales.logs(), parameterCount(size, inducing.dimensions())), size, inducing.dimensions());
        Arrays.fill(gp.parameters, gp.sitesAt(), gp.labelsAt(), Math.log(siteVariance));
        System.arraycopy(inducing.values(), 0, gp.parameters, gp.pointsAt(), inducing.values().length);
        return gp;
    }

    public static RandomisedGp read(BinaryReader in, int dimensions) {
        int size = in.readCount(Double.BYTES);
        in.require(size > 0 && size <= RandomisedSearch.MOST_INDUCING, "a number of inducing points out of range");
        return new RandomisedGp(in.readDoubles(parameterCount(size, dimensions)), size, dimensions);
    }

    @Override
    public void write(BinaryWriter out) {
        out.writeInt(size);
        out.writeDoubles(parameters);
    }

    @Override
    public RbfScales scales() {
        return RbfScales.leading(parameters, dimensions);
    }

    @Override
    public int featureCount() {
        return size;
    }

    @Override
    public Function<Points, Matrix> features() {
        Cholesky prior = Cholesky.of(gram());
        return covariances().andThen(prior::whitenRows);
    }

    @Override
    public RandomisedGp withWeights(double[] weights) {
        double[] heights = Cholesky.of(gram()).backSubstitute(weights);
        double[] changed = parameters.clone();
        System.arraycopy(gramWithSites().toSymmetric().times(heights), 0, changed, labelsAt(), size);
        return with(changed);
    }

    /** By a factorisation, since a randomised solve could give a negative variance. */
    @Override
    public Function<Points, Posterior> posterior() {
        Cholesky factor = Cholesky.of(gramWithSites());
        double[] heights = factor.solve(siteLabels());
        double variance = scales().variance();
        return covariances().andThen(cross -> {
            double[] mean = cross.times(heights);
            double[] explained = factor.whitenRows(cross).rowSquares();
            return new Posterior(
                    mean,
                    Vectors.of(mean.length, row -> Math.max(0, variance - explained[row])),
                    Vectors.filled(mean.length, variance));
        });
    }

    @Override
    public double divergence() {
        Cholesky factor = Cholesky.of(gramWithSites());
        double[] heights = factor.solve(siteLabels());
        Matrix gram = gram().toSymmetric();
        return (Vectors.dot(heights, gram.times(heights))
                        - Vectors.dot(factor.inverse().toSymmetric().values(), gram.values())
                        + factor.logDeterminant()
                        - Arrays.stream(parameters, sitesAt(), labelsAt()).sum())
                / 2;
    }

    @Override
    public Map<String, String> choices() {
        return Map.of("inducing points", Integer.toString(size));
    }

    RandomisedGp with(double[] otherParameters) {
        return new RandomisedGp(otherParameters, size, dimensions);
    }

    int sitesAt() {
        return RbfScales.LENGTHS + dimensions;
    }

    int labelsAt() {
        return sitesAt() + size;
    }

    int pointsAt() {
        return labelsAt() + size;
    }

    double[] siteVariances() {
        return Arrays.stream(parameters, sitesAt(), labelsAt()).map(Math::exp).toArray();
    }

    double[] siteLabels() {
        return Arrays.copyOfRange(parameters, labelsAt(), pointsAt());
    }

    Points inducing() {
        return new Points(Arrays.copyOfRange(parameters, pointsAt(), parameters.length), size, dimensions);
    }

    /** A row for each point, and a column for each inducing point. */
    Function<Points, Matrix> covariances() {
        Kernel kernel = scales().kernel();
        KernelPoints inducing = kernel.at(inducing());
        return points -> kernel.at(points).covariance(inducing);
    }

    Triangle gram() {
        Triangle gram = scales().kernel().at(inducing()).covariance();
        double jitter = RbfScales.JITTER * scales().variance();
        for (int point = 0; point < size; point++) {
            gram.addToDiagonal(point, jitter);
        }
        return gram;
    }

    Triangle gramWithSites() {
        Triangle sum = gram();
        double[] sites = siteVariances();
        for (int point = 0; point < size; point++) {
            sum.addToDiagonal(point, sites[point]);
        }
        return sum;
    }

    private static int parameterCount(int size, int dimensions) {
        return RbfScales.LENGTHS + dimensions + size * (2 + dimensions);
    }
}
