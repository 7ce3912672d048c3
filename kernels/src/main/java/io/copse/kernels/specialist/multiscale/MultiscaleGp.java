package io.copse.kernels.specialist.multiscale;

import static io.copse.kernels.data.Vectors.dot;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.RowSource;
import io.copse.kernels.data.Rows;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Triangle;
import java.util.Arrays;

/**
 * The sparse multiscale GP of Walder, Kim and Schölkopf, "Sparse Multiscale Gaussian Process Regression" (2007), with a
 * squared-exponential prior. Whatever prior variance the basis cannot express is kept as independent noise, as in FITC,
 * so that the variance returns to the prior's far from the centres. It holds sums over the rows, not rows. Immutable.
 */
public final class MultiscaleGp {
    private final Parameters parameters;
    private final WeightStatistics evidence;
    private final GaussianBasis basis;
    private final Cholesky gram;
    private final Cholesky precision;
    private final double[] weights;

    MultiscaleGp(Parameters parameters, WeightStatistics evidence) {
        this.parameters = parameters;
        this.evidence = evidence;
        basis = new GaussianBasis(parameters);
        gram = Cholesky.of(basis.gram());
        precision = evidence.precision();
        weights = precision.solve(evidence.naturalMean());
    }

    public static MultiscaleGp read(BinaryReader in, int dimensions) {
        Parameters parameters = Parameters.read(in, dimensions);
        int size = parameters.size();
        return new MultiscaleGp(
                parameters,
                new WeightStatistics(
                        in.readDoubles(Triangle.start(size)), in.readDoubles(size), in.readDouble(), in.readLong()));
    }

    public void write(BinaryWriter out) {
        parameters.write(out);
        out.writeDoubles(evidence.information());
        out.writeDoubles(evidence.naturalMean());
        out.writeDouble(evidence.misfit());
        out.writeLong(evidence.rows());
    }

    /** The same basis and kernel, conditioned on other rows. */
    public MultiscaleGp conditionedOn(RowSource source) {
        return new MultiscaleGp(parameters, WeightStatistics.of(parameters, source));
    }

    /** How many rows it is conditioned on. */
    public long rows() {
        return evidence.rows();
    }

    public int basisSize() {
        return parameters.size();
    }

    public int kernelParameters() {
        return parameters.kernelLength();
    }

    /** The noise variance of a row of weight 1. */
    public double noiseVariance() {
        return parameters.noise();
    }

    public Posterior predict(Points queries) {
        Posterior posterior = priors(queries.count());
        for (int query = 0; query < queries.count(); query++) {
            LatentMoments belief = beliefAt(queries, query);
            posterior.mean()[query] = belief.mean;
            posterior.variance()[query] = belief.ofWeights + belief.beyondBasis;
        }
        return posterior;
    }

    /** The latent posterior at rows that it is conditioned on, had each been left out. The basis stays as it is. */
    public Posterior leaveOneOut(Rows rows) {
        Posterior posterior = priors(rows.count());
        for (int row = 0; row < rows.count(); row++) {
            LatentMoments belief = beliefAt(rows.points(), row);
            double own = belief.beyondBasis + noiseVariance() / rows.weights()[row];
            // The prior variance bounds how much of its own fit a row can supply.
            double othersShare = Math.max(own / (own + parameters.variance()), 1 - belief.ofWeights / own);
            posterior.mean()[row] = rows.labels()[row] - (rows.labels()[row] - belief.mean) / othersShare;
            posterior.variance()[row] = belief.ofWeights / othersShare + belief.beyondBasis;
        }
        return posterior;
    }

    /** The sum over the points of the mean's squared slope along each dimension. */
    public double[] relevance(Points points) {
        double[] heights = gram.backSubstitute(weights);
        double[] relevance = new double[points.dimensions()];
        for (int point = 0; point < points.count(); point++) {
            double[] terms = basis.at(points, point);
            Arrays.setAll(terms, i -> terms[i] * heights[i]);
            double[] slope = basis.slope(points, point, terms);
            Arrays.setAll(relevance, k -> relevance[k] + slope[k] * slope[k]);
        }
        return relevance;
    }

    Parameters parameters() {
        return parameters;
    }

    /** The negative log marginal likelihood of its rows. */
    double loss() {
        return evidence.loss();
    }

    /** The latent mean at a point, and the two parts of its variance. */
    private record LatentMoments(double mean, double ofWeights, double beyondBasis) {}

    private LatentMoments beliefAt(Points points, int point) {
        double[] whitened = gram.whiten(basis.at(points, point));
        double[] spread = precision.whiten(whitened);
        return new LatentMoments(
                dot(whitened, weights),
                dot(spread, spread),
                Math.max(0, parameters.variance() - dot(whitened, whitened)));
    }

    private Posterior priors(int count) {
        Posterior posterior = Posterior.zeros(count);
        Arrays.fill(posterior.priorVariance(), parameters.variance());
        return posterior;
    }
}
