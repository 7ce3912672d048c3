package io.copse.partitioning.calibration;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Rows;
import io.copse.partitioning.fusion.Estimate;
import io.copse.partitioning.model.Predictions;
import io.copse.partitioning.table.Block;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** The calibration of local experts, for a method that has one opinion of each query and so nothing to blend. */
public final class LoneCalibration implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Leaves every opinion as it is. */
    public static final LoneCalibration NONE =
            fit(List.of(new Trial(Block.empty(0).rows(), Estimate.zeros(0))), false);

    private final Calibration calibration;

    private LoneCalibration(Calibration calibration) {
        this.calibration = calibration;
    }

    /** Some training rows, and the model's opinion of each when it was left out. */
    public record Trial(Rows rows, Estimate leftOut) implements Serializable {}

    /** Learns from the trials of all shards, in shard order. */
    public static LoneCalibration fit(List<Trial> parts, boolean correctVariance) {
        return new LoneCalibration(Calibration.fit(concat(parts), 0, correctVariance));
    }

    /** With its correction multiplied by the factor. Variance beyond any trial row's still passes unchanged. */
    public LoneCalibration widened(double factor) {
        return new LoneCalibration(calibration.times(factor));
    }

    public static LoneCalibration read(BinaryReader in) {
        return new LoneCalibration(Calibration.read(in, 1));
    }

    public void write(BinaryWriter out) {
        calibration.write(out);
    }

    /** For the same trials. The relevance says how much each feature matters, on any scale. */
    public Novelty novelty(List<Trial> parts, double[] relevance) {
        double total = Arrays.stream(relevance).sum();
        double[] shares = Arrays.stream(relevance)
                .map(part -> total > 0 ? part / total : 0)
                .toArray();
        return new Novelty(shares, calibration.farVariance(concat(parts)));
    }

    public HeldOut heldOut(List<Trial> parts) {
        return calibration.heldOut(concat(parts));
    }

    public Predictions apply(Estimate opinion) {
        return calibration.apply(List.of(opinion));
    }

    private static Trials concat(List<Trial> parts) {
        return Trials.concat(parts.stream()
                .map(part -> new Trials(part.rows.labels(), part.rows.weights(), List.of(part.leftOut)))
                .toList());
    }
}
