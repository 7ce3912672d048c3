package io.copse.kernels.specialist.leg;

import io.copse.kernels.covariance.Periodogram;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Parallel;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.optimize.Lbfgs;
import io.copse.kernels.optimize.Minimum;
import io.copse.kernels.optimize.Objective;
import io.copse.kernels.statespace.LikelihoodGradient;
import io.copse.kernels.statespace.Smoother;
import io.copse.kernels.statespace.StateSpaceModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * Maximises the likelihood of a {@link LegKernel}. The paper starts at random, which seldom finds a sharp cycle. We
 * grow the kernel instead: each round tries a few additions, one of them at the strongest cycle left in the residuals,
 * keeps the best and then frees all parameters.
 */
public final class LegLearner {
    /** As a rank: grow while the likelihood repays it. */
    public static final int AUTO = 0;

    private static final int LEAST_AUTO_LIMIT = 8;
    private static final int MOST_AUTO_LIMIT = 12;
    private static final int TRIAL_EVALUATIONS = 30;
    private static final int POLISH_EVALUATIONS = 50;
    private static final int POLISHES = 2;
    private static final double TOLERANCE = 0.02;

    /** The loading of a new state on a label of variance 1, unless the label has more noise to explain. */
    private static final double LEAST_LOADING = 0.2;

    private static final int LEAST_ROWS_FOR_CYCLES = 16;

    private record ScoredLeg(LegKernel kernel, double logLikelihood) {}

    private record Cycle(Periodogram source, Periodogram.Peak peak) {}

    private final Rows rows;
    private final int[][] rowsOfLabel;
    private final Sampling sampling;
    private final SplittableRandom random;
    private final int threads;

    /** For sorted rows whose labels are each standardised. The threads do not change the result. */
    public LegLearner(Rows rows, int labels, long seed, int threads) {
        this.rows = rows;
        this.threads = threads;
        rowsOfLabel = Indices.group(
                Arrays.stream(rows.points().column(LegModel.LABEL))
                        .mapToInt(label -> (int) label)
                        .toArray(),
                labels);
        sampling = Sampling.of(rows);
        random = new SplittableRandom(seed);
    }

    public LegKernel learn(int rank) {
        int labels = rowsOfLabel.length;
        int limit = rank != AUTO ? rank : Math.max(LEAST_AUTO_LIMIT, Math.min(MOST_AUTO_LIMIT, 2 * labels));
        ScoredLeg best = grow(LegKernel.noise(labels), limit);
        while (best.kernel.rank() < limit) {
            ScoredLeg grown = grow(best.kernel, limit);
            if (rank == AUTO && merit(grown) <= merit(best)) {
                break;
            }
            best = grown;
        }
        return best.kernel;
    }

    /** The Bayesian information criterion. Rotating the state changes nothing, so each adds 2 parameters a label. */
    private double merit(ScoredLeg trial) {
        return trial.logLikelihood - trial.kernel.rank() * rowsOfLabel.length * Math.log(rows.count() + 1.0);
    }

    private ScoredLeg grow(LegKernel kernel, int limit) {
        List<LegKernel> starts = additions(kernel).stream()
                .filter(start -> start.rank() <= limit)
                .toList();
        ScoredLeg best = Parallel.map(threads, starts.size(), at -> improve(starts.get(at), TRIAL_EVALUATIONS)).stream()
                .max(Comparator.comparingDouble(this::merit))
                .orElseThrow();
        for (int polish = 0; polish < POLISHES; polish++) {
            best = improve(best.kernel, POLISH_EVALUATIONS);
        }
        return best;
    }

    private List<LegKernel> additions(LegKernel kernel) {
        double slow = 1 / sampling.span();
        double fast = 1 / sampling.gap();
        double middle = Math.sqrt(slow * fast);
        double[] loadings = new double[rowsOfLabel.length];
        for (int label = 0; label < loadings.length; label++) {
            double size = Math.max(LEAST_LOADING, Math.sqrt(kernel.noiseVariance(label) / 2));
            loadings[label] = rowsOfLabel[label].length == 0 ? 0 : random.nextBoolean() ? size : -size;
        }
        List<LegKernel> additions = new ArrayList<>(List.of(
                kernel.plusExponential(Math.sqrt(middle * fast), loadings),
                kernel.plusMatern(middle, loadings),
                kernel.plusMatern(2 * slow, loadings)));
        strongestCycle(kernel).ifPresent(cycle -> additions.add(withCycle(kernel, cycle)));
        return additions;
    }

    /** For each row, what the kernel cannot predict from the others. */
    private double[] residuals(LegKernel kernel) {
        double[] residuals = rows.labels().clone();
        if (kernel.rank() > 0) {
            double[] predicted =
                    new Smoother(new LegModel(kernel), rows).leaveOneOut().mean();
            Arrays.setAll(residuals, row -> residuals[row] - predicted[row]);
        }
        return residuals;
    }

    private Optional<Cycle> strongestCycle(LegKernel kernel) {
        double[] residuals = residuals(kernel);
        List<Cycle> cycles = new ArrayList<>();
        for (int[] own : rowsOfLabel) {
            if (own.length >= LEAST_ROWS_FOR_CYCLES) {
                Rows series = rows.select(own);
                Periodogram power = new Periodogram(
                        series.points().column(StateSpaceModel.TIME),
                        Indices.select(residuals, own),
                        Sampling.of(series));
                power.peaks().stream().limit(1).forEach(peak -> cycles.add(new Cycle(power, peak)));
            }
        }
        return cycles.stream().max(Comparator.comparingDouble(cycle -> cycle.peak.prominence()));
    }

    /** Each label starts with the amplitude and phase that it has at the cycle's frequency. */
    private LegKernel withCycle(LegKernel kernel, Cycle cycle) {
        double frequency = 2 * Math.PI * cycle.source.locate(cycle.peak);
        double[] cosines = new double[rowsOfLabel.length];
        double[] sines = new double[rowsOfLabel.length];
        for (int label = 0; label < cosines.length; label++) {
            for (int row : rowsOfLabel[label]) {
                double angle = frequency * rows.points().get(row, StateSpaceModel.TIME);
                double share = Math.sqrt(2) * rows.labels()[row] / rowsOfLabel[label].length;
                cosines[label] += share * Math.cos(angle);
                sines[label] += share * Math.sin(angle);
            }
        }
        return kernel.plusOscillator(1 / sampling.span(), frequency, cosines, sines);
    }

    private ScoredLeg improve(LegKernel start, int evaluations) {
        double[] steps = start.naturalSteps(1 / sampling.span());
        LikelihoodGradient workspace = new LikelihoodGradient(new LegModel(start).layout(), rows.count());
        Objective loss = (moves, gradient) -> {
            double value = new LegModel(moved(start, steps, moves)).logLikelihood(workspace, rows, gradient);
            Arrays.setAll(gradient, at -> -gradient[at] * steps[at]);
            return -value;
        };
        Minimum found = Lbfgs.minimize(loss, new double[steps.length], evaluations, TOLERANCE);
        return new ScoredLeg(moved(start, steps, found.point()), -found.value());
    }

    private static LegKernel moved(LegKernel start, double[] steps, double[] moves) {
        double[] parameters = new double[steps.length];
        Arrays.setAll(parameters, at -> start.parameters()[at] + steps[at] * moves[at]);
        return start.with(parameters);
    }
}
