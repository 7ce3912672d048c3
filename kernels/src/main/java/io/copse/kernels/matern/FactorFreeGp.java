package io.copse.kernels.matern;

import io.copse.kernels.covariance.RadialKernel;
import io.copse.kernels.covariance.RadialSum;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.gp.ReadyExpert;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * An exact GP's mean, with a variance that needs no factor. It is in no paper.
 *
 * <p>The first rows of the cell are <i>anchors</i>, and keep two numbers from being left out in turn. One is their
 * information ratio: the information that all other rows gave of them, over the sum of what their {@link NearRows} gave one by one.
 * A query's information is that sum for its own near rows times their ratio, so its variance returns to the prior in a
 * gap. The other is their squared error over its variance, whose local mean scales the variances to uneven noise. Several outputs share all but their means.
 */
public final class FactorFreeGp implements ReadyExpert {
    /** Keeps a ratio finite where near rows tell nothing. */
    static final double LEAST_INFORMATION = 1e-9;

    private final SharedPrior shared;
    private final Stored stored;
    private final RadialSum sum;

    /**
     * What all cells have in common.
     *
     * @param leastSteadyRows the least {@link Stored#steadyRows} of any cell
     */
    public record SharedPrior(RadialKernel kernel, double noiseVariance, double leastSteadyRows) {
        double signalShare() {
            return kernel.variance() / (kernel.variance() + noiseVariance);
        }
    }

    /**
     * What a cell saves.
     *
     * @param weights by output and row
     * @param scale the mean of all squaredScores, drawn towards 1
     * @param steadyRows a local scale is drawn towards that as if by so many more anchors
     * @param inSampleVariance the latent variance that most anchors stay below
     * @param farVariance what is in doubt far from all rows, apart from the slopes
     */
    record Stored(
            double[][] weights,
            CellTrend trend,
            float[] logRatios,
            float[] squaredScores,
            double scale,
            double steadyRows,
            double inSampleVariance,
            double farVariance,
            double lossPerRow) {}

    FactorFreeGp(SharedPrior shared, Points points, Stored stored) {
        this.shared = shared;
        this.stored = stored;
        sum = new RadialSum(shared.kernel, points, stored.weights[0]);
    }

    public static FactorFreeGp read(SharedPrior shared, Points points, int outputs, BinaryReader in) {
        int anchors = in.readInt();
        in.require(anchors > 0 && anchors <= Math.min(points.count(), NearRows.MOST_ROWS), "more errors than rows");
        return new FactorFreeGp(
                shared,
                points,
                new Stored(
                        Stream.generate(() -> in.readDoubles(points.count()))
                                .limit(outputs)
                                .toArray(double[][]::new),
                        CellTrend.read(in, shared.kernel, outputs),
                        in.readFloats(anchors),
                        in.readFloats(anchors),
                        in.readDouble(),
                        in.readDouble(),
                        in.readDouble(),
                        in.readDouble(),
                        in.readDouble()));
    }

    void write(BinaryWriter out) {
        out.writeInt(stored.squaredScores.length);
        Arrays.stream(stored.weights).forEach(out::writeDoubles);
        stored.trend.write(out);
        out.writeFloats(stored.logRatios);
        out.writeFloats(stored.squaredScores);
        out.writeDouble(stored.scale);
        out.writeDouble(stored.steadyRows);
        out.writeDouble(stored.inSampleVariance);
        out.writeDouble(stored.farVariance);
        out.writeDouble(stored.lossPerRow);
    }

    @Override
    public LatentEstimate estimate(Points queries) {
        LatentEstimate estimate = LatentEstimate.zeros(queries.count(), stored.weights.length, stored.lossPerRow);
        RadialSum.Scan scan = sum.borrowScan();
        NearRows near = new NearRows();
        for (int query = 0; query < queries.count(); query++) {
            for (int output = 0; output < stored.weights.length; output++) {
                double radial = output == 0 ? scan.sumAt(queries, query) : scan.sumWith(stored.weights[output]);
                estimate.mean()[output * queries.count() + query] =
                        shared.kernel.variance() * radial + stored.trend.meanAt(output, queries, query);
            }
            near.find(scan, stored.squaredScores.length, -1, shared.signalShare(), stored.trend);
            double logRatios = 0;
            double squaredScores = 0;
            for (int at = 0; at < near.count; at++) {
                logRatios += stored.logRatios[near.rows[at]];
                squaredScores += stored.squaredScores[near.rows[at]];
            }
            setVariances(estimate, query, shared.kernel.priorVariance(queries, query), near, logRatios, squaredScores);
        }
        return estimate;
    }

    /** From the sums of the near rows' two numbers. */
    void setVariances(
            LatentEstimate into, int query, double prior, NearRows near, double logRatios, double squaredScores) {
        double information = near.information * Math.exp(logRatios / Math.max(1, near.count));
        double bound = near.leftByNearest + 1 - shared.kernel.variance() / stored.farVariance;
        double unexplained = Math.min(Math.exp(-information), bound);
        // A ratio is that of rows on all sides. In a gap they lie on one, and tell little more than the nearest does.
        double inSampleRatio = stored.inSampleVariance / (stored.farVariance * unexplained);
        if (inSampleRatio < 1) {
            unexplained *= Math.pow(bound / unexplained, (1 - inSampleRatio) / 2);
        }
        double local = (squaredScores + stored.steadyRows * stored.scale) / (near.count + stored.steadyRows);
        // Errors among the rows say nothing of the function far from them.
        double latent = Math.min(prior, stored.farVariance * unexplained + near.trendVariance);
        double latentScale = latent <= stored.inSampleVariance
                ? local
                : stored.scale + (local - stored.scale) * stored.inSampleVariance / latent;
        for (int at = query; at < into.mean().length; at += into.count()) {
            into.priorVariance()[at] = latentScale * prior;
            into.variance()[at] = latentScale * latent;
            into.noise()[at] = local * shared.noiseVariance;
        }
    }
}
