package io.copse.partitioning.specialist.replicates;

import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.specialist.replicates.Trial;
import io.copse.kernels.specialist.replicates.TrialCurves;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.series.SeriesTail;
import io.copse.partitioning.specialist.shared.KeyedFit;
import io.copse.partitioning.table.Block;
import java.util.Arrays;

/**
 * Saves each trial, once the common curves are known.
 *
 * @param common for counts, the values that the pooled trials' modes were found for
 * @param trialKeys the ascending keys whose rows are held out for the summary
 */
record TrialFitter(TrialsHead head, TrialReader reader, double[] common, int[] trialKeys) implements KeyedFit.Fitter {
    @Override
    public KeyedFit.FittedSeries fit(int key, Block block) {
        Rows rows = block.rows();
        Trial trial = head.link().law().isCount()
                ? reader.counts(rows).mode(head.pooled().kernel(), common).gaussian()
                : reader.gaussian(rows);
        return new KeyedFit.FittedSeries(
                key,
                SeriesTail.of(rows, head.columns()),
                TrialsHead.save(trial),
                Arrays.binarySearch(trialKeys, key) < 0 ? KeyedFit.noTrials() : leaveOut(trial, rows),
                "");
    }

    private HeldOut leaveOut(Trial trial, Rows rows) {
        double[] times = rows.points().column(head.columns().time());
        LatentGaussians latent = head.withLevel(
                new TrialCurves(head.pooled()).ofTrial(trial).at(TrialCurves.Curve.SUM, times), rows.points());
        if (head.link().law().isCount()) {
            return head.link().leaveOut(head.likelihood(), latent, rows);
        }
        // The likelihood has the noise 1, so the weights carry that of each time.
        double[] precisions = Vectors.of(
                times.length,
                row -> rows.weights()[row] / head.pooled().kernel().noise(times[row]));
        return HeldOut.of(
                rows,
                LatentEstimate.of(
                        head.withNoise(head.likelihood().leaveOut(latent, rows.labels(), precisions), times)));
    }
}
