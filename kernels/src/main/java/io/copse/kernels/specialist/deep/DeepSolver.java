package io.copse.kernels.specialist.deep;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.optimize.Minimum;
import io.copse.kernels.optimize.Simplex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The ways to fit a {@link DeepPrior}. Rows ascend in time, which counts their usual gaps, and labels are standardised. */
public enum DeepSolver {
    /** The cubature smoother or MAP, whichever explains the rows better. The first suits gradual change, and the second jumps. */
    AUTO,
    CUBATURE,
    EXTENDED,
    MAP,
    PARTICLES;

    /** Hyperparameters come from at most so many rows, in a few stretches. */
    private static final int TUNING_ROWS = 2048;

    private static final int STRETCHES = 4;
    private static final int FILTER_EVALUATIONS = 150;
    private static final int PATH_EVALUATIONS = 200;
    private static final int PARTICLE_COUNT = 1000;
    private static final int SCORING_PARTICLES = 300;
    private static final int PATHS = 12;

    /** For jumps the length is drawn anew at every row, and may fall by orders of magnitude. */
    private static final double JUMP_MEMORY = 0.1;

    private static final double JUMP_DEVIATION = 0.5;

    /** A squared difference of so many medians is about three and a half deviations. */
    private static final double JUMP_OVER_MEDIAN = 27;

    private static final double LEAST_NOISE = 1e-6;

    /** For gradual change, the parents' length as a share of the rows. */
    private static final double DRIFT_SHARE = 0.2;

    /** A posterior, the solver that made it, and the trials that widened it. */
    public record Solution(DeepPosterior posterior, DeepSolver solver, Optional<DeepTrials> trials) {}

    private record Candidate(DeepSolver solver, DeepPrior prior, double score) {}

    /** Whether the solver follows paths of the parents, and so can take a third layer. */
    public boolean followsPaths() {
        return this != CUBATURE && this != EXTENDED;
    }

    /** There are 2 layers, or 3 for a solver that follows paths. */
    public Solution fit(Rows rows, int layers, long seed) {
        int[] stretches = stretches(rows.count());
        Rows tuning = rows.select(stretches);
        DeepPrior still = stationary(tuning);
        List<Candidate> candidates = new ArrayList<>();
        if (this != MAP && this != PARTICLES && layers == 2) {
            candidates.add(tuneFilter(tuning, still, this == EXTENDED ? EXTENDED : CUBATURE));
        }
        if (followsPaths()) {
            for (DeepPrior shallow : List.of(jumping(tuning), still.withParents(DRIFT_SHARE * rows.count(), 1, 1))) {
                DeepPrior start = shallow.withGrandparents(layers == 2 ? 0 : Math.sqrt(rows.count()));
                ParentMap.Mode mode = new ParentMap(tuning, start).search(PATH_EVALUATIONS);
                // The mode's own likelihood would reward paths that follow the noise, so they are integrated out.
                double score = new ParentParticles(tuning, mode.prior(), SCORING_PARTICLES).logLikelihood(seed);
                candidates.add(new Candidate(
                        this == PARTICLES ? PARTICLES : MAP, this == PARTICLES ? mode.prior() : start, score));
            }
        }
        Candidate best = Collections.max(candidates, Comparator.comparingDouble(Candidate::score));
        DeepPosterior posterior = best.solver.solve(rows, best.prior, seed);
        if (best.solver != MAP || rows.count() < DeepTrials.FEWEST_ROWS) {
            return new Solution(posterior, best.solver, Optional.empty());
        }
        DeepTrials trials = DeepTrials.run(rows, stretches, seen -> MAP.solve(seen, best.prior, seed));
        return new Solution(posterior.widened(trials.widening()), MAP, Optional.of(trials));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** With the given hyperparameters, whose constants only MAP goes on to adjust. */
    DeepPosterior solve(Rows rows, DeepPrior prior, long seed) {
        if (this == MAP) {
            ParentMap.Mode mode = new ParentMap(rows, prior).search(PATH_EVALUATIONS);
            return DeepPosterior.of(rows, mode.prior(), mode.moments());
        }
        return DeepPosterior.of(
                rows,
                prior,
                this == PARTICLES
                        ? new ParentParticles(rows, prior, PARTICLE_COUNT).smooth(PATHS, seed)
                        : new GaussianSmoother(rows, prior, this != EXTENDED).smooth());
    }

    static DeepPrior stationary(Rows rows) {
        return new ParentMap(rows, new DeepPrior(Math.log(1 + Math.sqrt(rows.count())), 0, -2, 1, 0, 0, false))
                .search(PATH_EVALUATIONS)
                .prior();
    }

    /** The noise comes from the differences of neighbours, leaving out those that are jumps. */
    private static DeepPrior jumping(Rows rows) {
        double[] squares = Vectors.of(
                rows.count() - 1,
                row -> Math.pow(rows.labels()[row + 1] - rows.labels()[row], 2)
                        / (1 / rows.weights()[row] + 1 / rows.weights()[row + 1]));
        Arrays.sort(squares);
        double limit = squares.length == 0 ? 0 : JUMP_OVER_MEDIAN * squares[squares.length / 2];
        double noise = Arrays.stream(squares)
                .filter(square -> square <= limit)
                .average()
                .orElse(1);
        return new DeepPrior(
                Math.log(rows.count()),
                0,
                Math.log(Math.max(LEAST_NOISE, noise)),
                JUMP_MEMORY,
                JUMP_DEVIATION,
                0,
                true);
    }

    private static Candidate tuneFilter(Rows rows, DeepPrior still, DeepSolver solver) {
        double[] start = {
            still.logLength(), still.logMagnitude(), still.logNoise(), Math.log(DRIFT_SHARE * rows.count()), -0.5
        };
        Function<double[], DeepPrior> prior =
                point -> still.withConstants(point).withParents(Math.exp(point[3]), Math.exp(point[4]), 0);
        Minimum best = Simplex.minimize(
                point -> {
                    double[] away = Vectors.plus(point, -1, start);
                    return Vectors.dot(away, away) / 8
                            - new GaussianSmoother(rows, prior.apply(point), solver == CUBATURE).logLikelihood();
                },
                start,
                FILTER_EVALUATIONS,
                0.05);
        return new Candidate(solver, prior.apply(best.point()), -best.value());
    }

    private static int[] stretches(int rows) {
        int length = TUNING_ROWS / STRETCHES;
        return rows <= TUNING_ROWS
                ? Indices.range(rows)
                : IntStream.range(0, TUNING_ROWS)
                        .map(at -> (int) ((long) (at / length) * (rows - length) / (STRETCHES - 1)) + at % length)
                        .toArray();
    }
}
