package io.copse.partitioning.local;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.partitioning.coordinates.Coordinates;
import io.copse.partitioning.coordinates.Novelty;
import io.copse.partitioning.model.HeldOut;
import io.copse.partitioning.model.Predictions;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** The calibration of local experts, for a method that has one opinion of each query and so nothing to blend. */
public final class LoneCalibration implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Calibration calibration;
    private final Novelty novelty;

    private LoneCalibration(Calibration calibration, Novelty novelty) {
        this.calibration = calibration;
        this.novelty = novelty;
    }

    /** Some training rows, and the model's opinion of each when it was left out. */
    public record Trial(Rows rows, Opinion leftOut) implements Serializable {}

    /**
     * Learns from the trials of all shards, in shard order.
     *
     * @param relevance how much each feature matters, on any scale
     */
    public static LoneCalibration fit(List<Trial> parts, double[] relevance, boolean correctVariance) {
        Trials trials = concat(parts);
        Calibration calibration = Calibration.fit(trials, 0, correctVariance);
        double total = Arrays.stream(relevance).sum();
        double[] shares = Arrays.stream(relevance)
                .map(part -> total > 0 ? part / total : 0)
                .toArray();
        return new LoneCalibration(calibration, new Novelty(shares, calibration.farVariance(trials)));
    }

    public static LoneCalibration read(BinaryReader in) {
        return new LoneCalibration(Calibration.read(in, 1), Novelty.read(in));
    }

    public void write(BinaryWriter out) {
        calibration.write(out);
        novelty.write(out);
    }

    public HeldOut heldOut(List<Trial> parts) {
        return calibration.heldOut(concat(parts));
    }

    public Predictions apply(Opinion opinion, Points encoded, Coordinates coordinates) {
        Predictions predictions = calibration.apply(List.of(opinion));
        novelty.widen(predictions, encoded, coordinates);
        return predictions;
    }

    private static Trials concat(List<Trial> parts) {
        return Trials.concat(parts.stream()
                .map(part -> new Trials(part.rows.labels(), part.rows.weights(), List.of(part.leftOut)))
                .toList());
    }
}
