package io.copse.kernels.gp.matern;

import io.copse.kernels.covariance.RadialKernel;
import io.copse.kernels.covariance.RadialSum;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.gp.ReadyExpert;

/**
 * An exact GP's mean, with a variance that needs no factor. It is in no paper.
 *
 * <p>The first rows of the cell are <i>witnesses</i>, and keep two numbers from being left out in turn. One is their
 * yield: the information that all other rows gave of them, over the sum of what their {@link NearRows} gave one by one.
 * A query's information is that sum for its own near rows times their yield, so its variance returns to the prior in a
 * gap. The other is their squared error over its variance, whose local mean scales the variances to uneven noise.
 */
public final class FactorFreeGp implements ReadyExpert {
    /** Keeps a yield finite where near rows tell nothing. */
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
     * @param scale the mean of all surprises, drawn towards 1
     * @param steadyRows a local scale is drawn towards that as if by so many more witnesses
     * @param familiarVariance the latent variance that most witnesses stay below
     * @param farVariance what is in doubt far from all rows, apart from the slopes
     */
    record Stored(
            double[] weights,
            CellTrend trend,
            float[] logYields,
            float[] surprises,
            double scale,
            double steadyRows,
            double familiarVariance,
            double farVariance,
            double lossPerRow) {}

    FactorFreeGp(SharedPrior shared, Points points, Stored stored) {
        this.shared = shared;
        this.stored = stored;
        sum = new RadialSum(shared.kernel, points, stored.weights);
    }

    public static FactorFreeGp read(SharedPrior shared, Points points, BinaryReader in) {
        int witnesses = in.readInt();
        in.require(witnesses > 0 && witnesses <= Math.min(points.count(), NearRows.MOST_ROWS), "more errors than rows");
        return new FactorFreeGp(
                shared,
                points,
                new Stored(
                        in.readDoubles(points.count()),
                        CellTrend.read(in, shared.kernel),
                        in.readFloats(witnesses),
                        in.readFloats(witnesses),
                        in.readDouble(),
                        in.readDouble(),
                        in.readDouble(),
                        in.readDouble(),
                        in.readDouble()));
    }

    void write(BinaryWriter out) {
        out.writeInt(stored.surprises.length);
        out.writeDoubles(stored.weights);
        stored.trend.write(out);
        out.writeFloats(stored.logYields);
        out.writeFloats(stored.surprises);
        out.writeDouble(stored.scale);
        out.writeDouble(stored.steadyRows);
        out.writeDouble(stored.familiarVariance);
        out.writeDouble(stored.farVariance);
        out.writeDouble(stored.lossPerRow);
    }

    @Override
    public LatentEstimate estimate(Points queries) {
        LatentEstimate estimate = LatentEstimate.of(Posterior.zeros(queries.count()), 0, stored.lossPerRow);
        RadialSum.Scan scan = sum.borrowScan();
        NearRows near = new NearRows();
        for (int query = 0; query < queries.count(); query++) {
            estimate.mean()[query] =
                    shared.kernel.variance() * scan.sumAt(queries, query) + stored.trend.meanAt(queries, query);
            near.find(scan, stored.surprises.length, -1, shared.signalShare(), stored.trend);
            double logYields = 0;
            double surprises = 0;
            for (int at = 0; at < near.count; at++) {
                logYields += stored.logYields[near.rows[at]];
                surprises += stored.surprises[near.rows[at]];
            }
            setVariances(estimate, query, shared.kernel.priorVariance(queries, query), near, logYields, surprises);
        }
        return estimate;
    }

    /** From the sums of the near rows' two numbers. */
    void setVariances(LatentEstimate into, int query, double prior, NearRows near, double logYields, double surprises) {
        double information = near.information * Math.exp(logYields / Math.max(1, near.count));
        double bound = near.leftByNearest + 1 - shared.kernel.variance() / stored.farVariance;
        double ignorance = Math.min(Math.exp(-information), bound);
        // A yield is that of rows on all sides. In a gap they lie on one, and tell little more than the nearest does.
        double familiarity = stored.familiarVariance / (stored.farVariance * ignorance);
        if (familiarity < 1) {
            ignorance *= Math.pow(bound / ignorance, (1 - familiarity) / 2);
        }
        double local = (surprises + stored.steadyRows * stored.scale) / (near.count + stored.steadyRows);
        // Errors among the rows say nothing of the function far from them.
        double latent = Math.min(prior, stored.farVariance * ignorance + near.trendVariance);
        double latentScale = latent <= stored.familiarVariance
                ? local
                : stored.scale + (local - stored.scale) * stored.familiarVariance / latent;
        into.priorVariance()[query] = latentScale * prior;
        into.variance()[query] = latentScale * latent;
        into.noise()[query] = local * shared.noiseVariance;
    }
}
