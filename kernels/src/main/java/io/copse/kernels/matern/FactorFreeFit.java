package io.copse.kernels.matern;

import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.covariance.RadialSum;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.DenseExpert;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.gp.TrainedExpert;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Works out what a {@link FactorFreeGp} stores, and what it would answer without one of its anchors. */
public final class FactorFreeFit implements TrainedExpert {
    /** A cell's scale is drawn towards 1 as if this many more rows had borne the shared kernel out. */
    private static final double PRIOR_ROWS = 4;

    private static final int STEADINESSES = 5;
    private static final double IN_SAMPLE_SHARE = 0.9;
    private static final double LEAST_RATIO = 1e-3;

    /** The doubt about slopes is only rough, so it explains away no more than the rest of a variance. */
    private static final double LEAST_RADIAL_SHARE = 0.5;

    /** Rounding leaves a leave-one-out variance no finer than this share of the noise. */
    private static final double LEAST_LATENT_SHARE = 1e-9;

    private final FactorFreeGp.SharedPrior shared;
    private final Rows rows;
    private final Precisions precisions;
    /** By anchor and output. */
    private final double[][] alphas;

    private final FactorFreeGp gp;
    private final NearRows[] nearOfAnchor;
    private final float[] logRatios;

    /** For each anchor, the sum of its near rows' squaredScores, worked out anew since those knew its label. */
    private final double[] nearSquaredScores;

    /** @param anchors so many of the first rows; at least one */
    public FactorFreeFit(Kernel kernel, FactorFreeGp.SharedPrior shared, Rows rows, int anchors) {
        this.shared = shared;
        this.rows = rows;
        precisions = new Precisions(kernel, rows, anchors);
        alphas = IntStream.range(0, anchors)
                .mapToObj(row -> Vectors.of(rows.outputs(), output -> precisions.alpha(output, row)))
                .toArray(double[][]::new);
        CellTrend trend = CellTrend.of(shared.kernel(), precisions, rows.outputs());
        nearOfAnchor = new NearRows[anchors];
        logRatios = new float[anchors];
        float[] squaredScores = new float[anchors];
        double allSquaredScores = 0;
        RadialSum.Scan scan = new RadialSum(
                        shared.kernel(), rows.points().select(Indices.range(anchors)), new double[anchors])
                .newScan();
        double[] latent = Vectors.of(
                anchors,
                row -> Math.max(
                        LEAST_LATENT_SHARE / precisions.between(row, row),
                        1 / precisions.between(row, row) - 1 / precisions.noisePrecision(row)));
        double[] ascending = Arrays.stream(latent).sorted().toArray();
        // Under a linear term alone, the level of a cell is still in doubt.
        double farVariance = shared.kernel().variance() + (shared.kernel().hasTrend() ? ascending[anchors / 2] : 0);
        for (int row = 0; row < anchors; row++) {
            scan.sumAt(rows.points(), row);
            nearOfAnchor[row] = new NearRows();
            nearOfAnchor[row].find(scan, anchors, row, shared.signalShare(), trend);
            double precision = precisions.between(row, row);
            double information = Math.log(farVariance
                    / Math.max(LEAST_RADIAL_SHARE * latent[row], latent[row] - nearOfAnchor[row].trendVariance));
            double gain = information / (nearOfAnchor[row].information + FactorFreeGp.LEAST_INFORMATION);
            logRatios[row] =
                    (float) Math.log(Math.max(LEAST_RATIO, Math.min(1 + (double) rows.count() / NearRows.LANES, gain)));
            squaredScores[row] = (float) (Vectors.dot(alphas[row], alphas[row]) / rows.outputs() / precision);
            allSquaredScores += squaredScores[row];
        }
        nearSquaredScores = Vectors.of(
                anchors,
                row -> Arrays.stream(nearOfAnchor[row].rows, 0, nearOfAnchor[row].count)
                        .mapToDouble(near -> squaredScoreWithout(near, row))
                        .sum());
        double scale = (allSquaredScores + PRIOR_ROWS) / (anchors + PRIOR_ROWS);
        gp = new FactorFreeGp(
                shared,
                rows.points(),
                new FactorFreeGp.Stored(
                        IntStream.range(0, rows.outputs())
                                .mapToObj(precisions::meanWeights)
                                .toArray(double[][]::new),
                        trend,
                        logRatios,
                        squaredScores,
                        scale,
                        likeliestSteadyRows(squaredScores, scale),
                        ascending[(int) (IN_SAMPLE_SHARE * anchors)],
                        farVariance,
                        precisions.lossPerRow()));
    }

    @Override
    public LatentEstimate estimate(Points queries) {
        return gp.estimate(queries);
    }

    /** Of anchors only. */
    @Override
    public LatentEstimate leaveOneOut(int[] leftOut) {
        LatentEstimate estimate = LatentEstimate.zeros(leftOut.length, rows.outputs(), precisions.lossPerRow());
        for (int query = 0; query < leftOut.length; query++) {
            int row = leftOut[query];
            NearRows near = nearOfAnchor[row];
            double sumOfLogRatios = 0;

            for (int at = 0; at < near.count; at++) {
                sumOfLogRatios += logRatios[near.rows[at]];
            }
            for (int output = 0; output < estimate.outputs(); output++) {
                estimate.mean()[output * leftOut.length + query] =
                        rows.labels()[output * rows.count() + row] - alphas[row][output] / precisions.between(row, row);
            }
            gp.setVariances(
                    estimate,
                    query,
                    shared.kernel().priorVariance(rows.points(), row),
                    near,
                    sumOfLogRatios,
                    nearSquaredScores[row]);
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
    private double likeliestSteadyRows(float[] squaredScores, double scale) {
        double[] candidates = Vectors.of(STEADINESSES, step -> shared.leastSteadyRows() * Math.pow(4, step));
        return candidates[
                Indices.ascending(Vectors.of(candidates.length, step -> {
                    double loss = 0;
                    for (int row = 0; row < squaredScores.length; row++) {
                        double local = (nearSquaredScores[row] + candidates[step] * scale)
                                / (nearOfAnchor[row].count + candidates[step]);
                        loss += Math.log(local) + squaredScores[row] / local;
                    }
                    return loss;
                }))[0]];
    }

    /** A row's squared leave-one-out error over its variance, in a cell that lacks another row too. */
    double squaredScoreWithout(int row, int absent) {
        double lean = precisions.between(row, absent) / precisions.between(absent, absent);
        double squares = 0;
        for (int output = 0; output < alphas[row].length; output++) {
            double alpha = alphas[row][output] - lean * alphas[absent][output];
            squares += alpha * alpha;
        }
        double precision = precisions.between(row, row);
        return squares
                / alphas[row].length
                / Math.max(Math.ulp(precision), precision - lean * precisions.between(row, absent));
    }
}
