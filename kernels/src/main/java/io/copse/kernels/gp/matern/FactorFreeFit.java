package io.copse.kernels.gp.matern;

import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.covariance.RadialSum;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.DenseExpert;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.gp.TrainedExpert;
import java.util.Arrays;
import java.util.List;

/** Works out what a {@link FactorFreeGp} stores, and what it would answer without one of its witnesses. */
public final class FactorFreeFit implements TrainedExpert {
    /** A cell's scale is drawn towards 1 as if this many more rows had borne the shared kernel out. */
    private static final double PRIOR_ROWS = 4;

    private static final int STEADINESSES = 5;
    private static final double FAMILIAR_SHARE = 0.9;
    private static final double LEAST_YIELD = 1e-3;

    /** The doubt about slopes is only rough, so it explains away no more than the rest of a variance. */
    private static final double LEAST_RADIAL_SHARE = 0.5;

    /** Rounding leaves a leave-one-out variance no finer than this share of the noise. */
    private static final double LEAST_LATENT_SHARE = 1e-9;

    private final FactorFreeGp.SharedPrior shared;
    private final Rows rows;
    private final Precisions precisions;
    private final FactorFreeGp gp;
    private final NearRows[] nearOfWitness;
    private final float[] logYields;

    /** For each witness, the sum of its near rows' surprises, worked out anew since those knew its label. */
    private final double[] nearSurprises;

    /** @param witnesses so many of the first rows; at least one */
    public FactorFreeFit(Kernel kernel, FactorFreeGp.SharedPrior shared, Rows rows, int witnesses) {
        this.shared = shared;
        this.rows = rows;
        precisions = new Precisions(kernel, rows, witnesses);
        CellTrend trend = CellTrend.of(shared.kernel(), precisions);
        nearOfWitness = new NearRows[witnesses];
        logYields = new float[witnesses];
        float[] surprises = new float[witnesses];
        double allSurprises = 0;
        RadialSum.Scan scan = new RadialSum(
                        shared.kernel(), rows.points().select(Indices.range(witnesses)), new double[witnesses])
                .newScan();
        double[] latent = Vectors.of(
                witnesses,
                row -> Math.max(
                        LEAST_LATENT_SHARE / precisions.between(row, row),
                        1 / precisions.between(row, row) - 1 / precisions.noisePrecision(row)));
        double[] ascending = Arrays.stream(latent).sorted().toArray();
        // Under a linear term alone, the level of a cell is still in doubt.
        double farVariance = shared.kernel().variance() + (shared.kernel().hasTrend() ? ascending[witnesses / 2] : 0);
        for (int row = 0; row < witnesses; row++) {
            scan.sumAt(rows.points(), row);
            nearOfWitness[row] = new NearRows();
            nearOfWitness[row].find(scan, witnesses, row, shared.signalShare(), trend);
            double precision = precisions.between(row, row);
            double information = Math.log(farVariance
                    / Math.max(LEAST_RADIAL_SHARE * latent[row], latent[row] - nearOfWitness[row].trendVariance));
            double gain = information / (nearOfWitness[row].information + FactorFreeGp.LEAST_INFORMATION);
            logYields[row] =
                    (float) Math.log(Math.max(LEAST_YIELD, Math.min(1 + (double) rows.count() / NearRows.LANES, gain)));
            surprises[row] = (float) (precisions.pull(row) * precisions.pull(row) / precision);
            allSurprises += surprises[row];
        }
        nearSurprises = Vectors.of(
                witnesses,
                row -> Arrays.stream(nearOfWitness[row].rows, 0, nearOfWitness[row].count)
                        .mapToDouble(near -> surpriseWithout(near, row))
                        .sum());
        double scale = (allSurprises + PRIOR_ROWS) / (witnesses + PRIOR_ROWS);
        gp = new FactorFreeGp(
                shared,
                rows.points(),
                new FactorFreeGp.Stored(
                        precisions.meanWeights(),
                        trend,
                        logYields,
                        surprises,
                        scale,
                        likeliestSteadyRows(surprises, scale),
                        ascending[(int) (FAMILIAR_SHARE * witnesses)],
                        farVariance,
                        precisions.lossPerRow()));
    }

    @Override
    public LatentEstimate estimate(Points queries) {
        return gp.estimate(queries);
    }

    /** Of witnesses only. */
    @Override
    public LatentEstimate leaveOneOut(int[] leftOut) {
        LatentEstimate estimate = LatentEstimate.of(Posterior.zeros(leftOut.length), 0, precisions.lossPerRow());
        for (int query = 0; query < leftOut.length; query++) {
            int row = leftOut[query];
            NearRows near = nearOfWitness[row];
            double sumOfLogYields = 0;

            for (int at = 0; at < near.count; at++) {
                sumOfLogYields += logYields[near.rows[at]];
            }
            estimate.mean()[query] = rows.labels()[row] - precisions.pull(row) / precisions.between(row, row);
            gp.setVariances(
                    estimate,
                    query,
                    shared.kernel().priorVariance(rows.points(), row),
                    near,
                    sumOfLogYields,
                    nearSurprises[row]);
        }
        return estimate;
    }

    @Override
    public List<String> warnings() {
        return DenseExpert.warningsOf(precisions.gp);
    }

    @Override
    public void write(BinaryWriter out) {
        gp.write(out);
    }

    /** Even noise, or a lone wild error, makes local scales a poor guide, and they are then held steady. */
    private double likeliestSteadyRows(float[] surprises, double scale) {
        double[] candidates = Vectors.of(STEADINESSES, step -> shared.leastSteadyRows() * Math.pow(4, step));
        return candidates[
                Indices.ascending(Vectors.of(candidates.length, step -> {
                    double loss = 0;
                    for (int row = 0; row < surprises.length; row++) {
                        double local = (nearSurprises[row] + candidates[step] * scale)
                                / (nearOfWitness[row].count + candidates[step]);
                        loss += Math.log(local) + surprises[row] / local;
                    }
                    return loss;
                }))[0]];
    }

    /** A row's squared leave-one-out error over its variance, in a cell that lacks another row too. */
    double surpriseWithout(int row, int absent) {
        double lean = precisions.between(row, absent) / precisions.between(absent, absent);
        double pull = precisions.pull(row) - lean * precisions.pull(absent);
        double precision = precisions.between(row, row);
        return pull * pull / Math.max(Math.ulp(precision), precision - lean * precisions.between(row, absent));
    }
}
