package io.copse.partitioning.methods.global;

import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.calibration.Novelty;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.settings.FitContext;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * A fitted {@link SingleGp}, on its way to becoming a model.
 *
 * @param trials at least one training row
 * @param leftOut the latent posterior at each trial row, had it been left out
 * @param tuned about how many parameters were chosen with the trial rows in view, and stay so when one is left out
 * @param relevance one per feature of the table, not negative, on any scale
 */
public record SingleFit(SingleGp gp, Rows trials, Posterior leftOut, double tuned, double[] relevance) {
    /** With fewer trial rows, a correction would be mostly noise. */
    private static final int LEAST_TRIALS = 10;

    public Fit finish(Coordinates coordinates, SingleGp.Reader reader, Engine engine, FitContext pilot) {
        if (!pilot.settings().kernel().isEmpty()) {
            pilot.notes()
                    .warn("Expert '" + pilot.settings().expert() + "' has a kernel of its own, and ignores '"
                            + pilot.settings().kernel() + "'.");
        }
        double widening = pilot.settings().calibrate() && trials.count() >= LEAST_TRIALS ? widening() : 1;
        pilot.notes().chose("variance factor", String.format(Locale.ROOT, "%.2f", widening));
        double total = Arrays.stream(relevance).sum();
        double[] shares = Arrays.stream(relevance)
                .map(part -> total > 0 ? part / total : 0)
                .toArray();
        // The labels' own variance, 1, on top of the most that any trial row was given.
        double farVariance =
                1 + widening * (Arrays.stream(leftOut.variance()).max().orElseThrow() + gp.noiseVariance());
        BinaryWriter out = new BinaryWriter();
        gp.write(out);
        return new Fit(
                new SingleHead(coordinates, widening, new Novelty(shares, farVariance), reader),
                engine.distribute(List.of(out.toBytes())),
                1,
                pilot.totalRows(),
                heldOut().widened(widening),
                shares);
    }

    /**
     * The likeliest factor for the variances, but at least 1. The trial rows had a say in the GP's structure, so their
     * errors are scaled up as in Akaike's final prediction error, and even then may only widen the intervals.
     */
    private double widening() {
        double optimism = 1 + 2 * Math.min(1, tuned / trials.count());
        return Math.max(1, optimism * heldOut().likeliestFactor());
    }

    private HeldOut heldOut() {
        double noise = gp.noiseVariance();
        double[] variance = new double[trials.count()];
        Arrays.setAll(variance, row -> leftOut.variance()[row] + noise / trials.weights()[row]);
        return new HeldOut(trials.labels(), leftOut.mean(), variance);
    }
}
