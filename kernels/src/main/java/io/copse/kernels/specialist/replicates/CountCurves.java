package io.copse.kernels.specialist.replicates;

import io.copse.kernels.data.ExactSums;
import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * Laplace's method for trials of counts. Each trial finds its own mode given the common values, which then take a Newton step on
 * their sums. The paper moves all curves at once by L-BFGS, which would keep them on one machine.
 */
public final class CountCurves {
    private static final int MOST_STEPS = 30;
    private static final double LONGEST_STEP = 1.5;

    /** The common values that the trials' modes were found for, and what they say of them. */
    public record SharedMode(double[] curve, PooledTrials pooled) implements Serializable {}

    private final List<CountTrial> trials;
    private final double tolerance;
    private double[] latest = new double[0];

    CountCurves(List<CountTrial> trials, double tolerance) {
        this.trials = trials;
        this.tolerance = tolerance;
    }

    /** Learns the kernel from some trials, and returns their mode under it. */
    public static SharedMode learn(double[] grid, int[] groups, List<CountTrial> trials) {
        CountCurves curves = new CountCurves(trials, 1e-3);
        TrialKernel kernel = TrialEvidence.learn(grid, groups, List.of(), curves::logEvidence, 0.1);
        return mode(kernel, curves.latest, common -> sums(kernel, common, trials), curves.tolerance);
    }

    /** As {@link PooledTrials#sums}, of the trials at their modes. */
    public static ExactSums sums(TrialKernel kernel, double[] common, List<CountTrial> trials) {
        return PooledTrials.sums(
                kernel,
                scatters(
                        trials.stream().map(trial -> trial.mode(kernel, common)).toList()));
    }

    /**
     * Newton's method on the common values.
     *
     * @param start zeros if it is empty
     * @param pass gives the {@link #sums} of all trials for some common values
     */
    public static SharedMode mode(
            TrialKernel kernel, double[] start, Function<double[], ExactSums> pass, double tolerance) {
        double[] curve = Arrays.copyOf(start, kernel.size());
        for (int step = 0; ; step++) {
            PooledTrials pooled = PooledTrials.of(kernel, pass.apply(curve).values());
            double[] shift = Vectors.plus(new CommonCurves(pooled).mean, -1, curve);
            double length = CountTrial.largest(shift);
            if (length < tolerance || step == MOST_STEPS) {
                return new SharedMode(curve, pooled);
            }
            curve = Vectors.plus(curve, Math.min(1, LONGEST_STEP / length), shift);
        }
    }

    /** Without the counts' factorials. It adds the gradient. */
    double logEvidence(TrialKernel kernel, double[] gradient) {
        List<CountTrial.TrialMode> modes = new ArrayList<>();
        latest = mode(
                        kernel,
                        latest,
                        common -> {
                            modes.clear();
                            trials.forEach(trial -> modes.add(trial.mode(kernel, common)));
                            return PooledTrials.sums(kernel, scatters(modes));
                        },
                        tolerance)
                .curve;
        return TrialEvidence.logLikelihood(kernel, scatters(modes), gradient)
                + modes.stream().mapToDouble(CountTrial.TrialMode::logRatio).sum();
    }

    private static List<TrialScatter> scatters(List<CountTrial.TrialMode> modes) {
        return modes.stream()
                .map(mode -> TrialScatter.ofAlike(List.of(mode.gaussian())))
                .toList();
    }
}
