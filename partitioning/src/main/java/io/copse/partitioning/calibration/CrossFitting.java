package io.copse.partitioning.calibration;

import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.partitioning.table.FoldPlan;
import java.util.Map;
import java.util.function.Function;

/** Predicts held-out rows by calibrations that did not see them, so that their coverage is measured and not forced. */
public final class CrossFitting {
    private CrossFitting() {}

    /** Each row as predicted by what {@code calibrate} makes of the other folds. */
    public static LatentGaussians predict(HeldOut rows, Function<HeldOut, Calibration> calibrate, int threads) {
        LatentGaussians predicted = LatentGaussians.zeros(rows.count());
        FoldPlan.crossFit(
                        rows.hashes(),
                        threads,
                        split -> Map.entry(
                                split.heldOut(),
                                calibrate.apply(rows.select(split.kept())).applyTo(rows.select(split.heldOut()))))
                .forEach(fold -> predicted.place(fold.getValue(), fold.getKey()));
        return predicted;
    }
}
