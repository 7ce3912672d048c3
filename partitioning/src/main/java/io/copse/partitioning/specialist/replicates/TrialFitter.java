package io.copse.partitioning.specialist.replicates;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Rows;
import io.copse.kernels.specialist.replicates.CountCurves;
import io.copse.kernels.specialist.replicates.CountTrial;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.series.SeriesTail;
import io.copse.partitioning.specialist.shared.KeyedFit;
import io.copse.partitioning.specialist.shared.LinkedLabels;
import io.copse.partitioning.table.Block;
import java.util.Arrays;
import java.util.List;

/** Saves each trial, once the shared curve is known. */
final class TrialFitter implements KeyedFit.Fitter {
    private static final long serialVersionUID = 1L;

    private final TrialsHead head;

    /** For counts, the curve that the pooled trials' modes were found for. */
    private final double[] shared;

    /** The ascending keys whose rows are held out for the summary. */
    private final int[] trialKeys;

    TrialFitter(TrialsHead head, double[] shared, int[] trialKeys) {
        this.head = head;
        this.shared = shared;
        this.trialKeys = trialKeys;
    }

    static CountTrial counts(Rows rows, LinkedLabels link, double level) {
        return new CountTrial(
                link.labels(rows),
                Arrays.stream(link.offsets(rows.points()))
                        .map(offset -> offset + level)
                        .toArray());
    }

    @Override
    public KeyedFit.FittedSeries fit(int key, Block block) {
        Rows rows = block.rows();
        byte[] saved = TrialsHead.save(rows.labels(), new double[0]);
        if (head.link().law().isCount()) {
            CountTrial.TrialMode mode = CountCurves.modes(
                            head.pooled().kernel(), shared, List.of(counts(rows, head.link(), head.level())))
                    .get(0);
            saved = TrialsHead.save(mode.values(), mode.noises());
        }
        HeldOut trials = KeyedFit.noTrials();
        if (Arrays.binarySearch(trialKeys, key) >= 0) {
            TrialsHead.TrialExpert expert =
                    (TrialsHead.TrialExpert) head.reader().read(new BinaryReader(saved));
            trials = head.link().leaveOut(head.likelihood(), expert.latent(rows.points()), rows);
        }
        return new KeyedFit.FittedSeries(key, SeriesTail.of(rows, head.columns()), saved, trials, "");
    }
}
