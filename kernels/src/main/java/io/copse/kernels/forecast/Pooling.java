package io.copse.kernels.forecast;

import io.copse.kernels.Defaults;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.optimize.Lbfgs;
import io.copse.kernels.optimize.Objective;
import io.copse.kernels.temporal.Structure;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * What the {@link Backtest}s of all series teach: the weight of each structure, and by how much a forecast's variance is
 * off at each horizon. Few trials leave even weights and a mild widening, since a model that fits the past is too sure of
 * the future.
 *
 * @param weights by the structures' order
 * @param logFactor the logarithm of the variance's factor one step ahead
 * @param growth its slope by the logarithm of the steps
 * @param farthest the most steps that were tried; the factor stays level beyond them
 * @param narrowing the share of a factor below 1 that is applied, in its logarithm
 */
@SuppressWarnings("EnumOrdinal") // Weights are by structure, whose order the saved format fixes.
public record Pooling(double[] weights, double logFactor, double growth, double farthest, double narrowing)
        implements Serializable {
    public static final Pooling NONE = new Pooling(Vectors.filled(Structure.values().length, 1), 0, 0, 1, 0);

    private static final double WEIGHT_DEVIATION = 0.3;
    private static final double EXPECTED_LOG_FACTOR = 0.1;
    private static final double FACTOR_DEVIATION = 0.4;
    private static final double EXPECTED_GROWTH = 0.05;
    private static final double GROWTH_DEVIATION = 0.15;

    /** Errors are judged as Student's t with this freedom, so that one wild series does not widen all. */
    private static final double FREEDOM = 8;

    /** A quiet spell proves little, so it takes about so many independent errors to narrow a forecast. */
    private static final double ERRORS_TO_NARROW = 100;

    /** A structure's weight is expected to fall by this power of its own error. */
    private static final double ERROR_POWER = 3;

    private static final int EVALUATIONS = 40;
    private static final double TOLERANCE = 1e-4;

    /** Of the label, in the trials of a backtest. */
    public record Trials(double[] labels, LatentGaussians predicted) {}

    /** Learns from the backtests of all series.
     *
     * @param calibrate whether to correct the variance */
    public static Pooling learn(List<Backtest> tests, boolean calibrate) {
        List<Backtest> tried = tests.stream().filter(test -> test.count() > 0).toList();
        double[] logits = Lbfgs.minimize(weightLoss(tried), new double[NONE.weights.length], EVALUATIONS, TOLERANCE)
                .point();
        Pooling weighted = new Pooling(Arrays.stream(logits).map(Math::exp).toArray(), 0, 0, 1, 0);
        if (!calibrate) {
            return weighted;
        }
        double[] line = Lbfgs.minimize(
                        weighted.factorLoss(tried),
                        new double[] {EXPECTED_LOG_FACTOR, EXPECTED_GROWTH},
                        EVALUATIONS,
                        TOLERANCE)
                .point();
        return new Pooling(
                weighted.weights,
                line[0],
                line[1],
                tried.stream()
                        .flatMapToDouble(test -> Arrays.stream(test.steps()))
                        .reduce(1, Math::max),
                independent(tried) / (independent(tried) + ERRORS_TO_NARROW));
    }

    /** Each quarter of the series, or of the trials' times if the series are few, by what the rest teach. */
    public static List<Trials> crossFit(List<Backtest> tests, boolean calibrate) {
        List<Trials> trials = new ArrayList<>();
        for (int part = 0; part < Defaults.FOLDS; part++) {
            Pooling pooling = learn(part(tests, part, false), calibrate);
            part(tests, part, true).forEach(test -> trials.add(pooling.trials(test)));
        }
        return trials;
    }

    public Trials trials(Backtest test) {
        return new Trials(
                Vectors.of(
                        test.count(),
                        trial -> test.adjustment().restore(trial, test.scale().restore(test.labels()[trial]))),
                test.adjustment().restore(widen(test.scale().restore(mix(test)), test.steps())));
    }

    public static Pooling read(BinaryReader in) {
        double[] saved = in.readDoubles();
        in.require(saved.length > Structure.GIVEN.ordinal(), "a structure without a weight");
        // An earlier release knew fewer structures.
        return new Pooling(
                Vectors.of(NONE.weights.length, at -> at < saved.length ? saved[at] : 1),
                in.readDouble(),
                in.readDouble(),
                in.readDouble(),
                in.readDouble());
    }

    public void write(BinaryWriter out) {
        out.writeDoubles(weights);
        out.writeDouble(logFactor);
        out.writeDouble(growth);
        out.writeDouble(farthest);
        out.writeDouble(narrowing);
    }

    /** Relative to the others'. */
    public double weight(Structure structure) {
        return weights[structure.ordinal()];
    }

    /** It is 1 up to the last row, and sets in over the first step. */
    public double varianceFactor(double steps) {
        double logarithm =
                steps > 0 ? Math.min(1, steps) * logFactor + growth * logSteps(Math.min(steps, farthest)) : 0;
        return Math.exp(logarithm < 0 ? narrowing * logarithm : logarithm);
    }

    /** In place. */
    public LatentGaussians widen(LatentGaussians forecasts, double[] steps) {
        for (int row = 0; row < steps.length; row++) {
            forecasts.variance()[row] *= varianceFactor(steps[row]);
            forecasts.noise()[row] *= varianceFactor(steps[row]);
        }
        return forecasts;
    }

    /** The combination's absolute error, as a Laplace likelihood with a scale for each series, by the logarithms of the weights. */
    static Objective weightLoss(List<Backtest> tests) {
        double[] expected = expectedLogits(tests);
        return (logits, gradient) -> {
            double loss = 0;
            for (int at = 0; at < logits.length; at++) {
                loss += Math.pow((logits[at] - expected[at]) / WEIGHT_DEVIATION, 2) / 2;
                gradient[at] = (logits[at] - expected[at]) / (WEIGHT_DEVIATION * WEIGHT_DEVIATION);
            }
            Pooling trial = new Pooling(Arrays.stream(logits).map(Math::exp).toArray(), 0, 0, 1, 0);
            for (Backtest test : tests) {
                loss += trial.addErrorGradient(test, gradient);
            }
            return loss;
        };
    }

    Objective factorLoss(List<Backtest> tests) {
        List<LatentGaussians> mixed = tests.stream().map(this::mix).toList();
        return (line, gradient) -> {
            double level = (line[0] - EXPECTED_LOG_FACTOR) / FACTOR_DEVIATION;
            double slope = (line[1] - EXPECTED_GROWTH) / GROWTH_DEVIATION;
            double loss = (level * level + slope * slope) / 2;
            gradient[0] = level / FACTOR_DEVIATION;
            gradient[1] = slope / GROWTH_DEVIATION;
            for (int at = 0; at < tests.size(); at++) {
                Backtest test = tests.get(at);
                double weight = test.independent() / test.count() / 2;
                for (int trial = 0; trial < test.count(); trial++) {
                    double logSteps = logSteps(test.steps()[trial]);
                    double logFactor = line[0] + line[1] * logSteps;
                    double square =
                            Math.pow(test.labels()[trial] - mixed.get(at).mean()[trial], 2)
                                    / (mixed.get(at).totalVariance(trial) * Math.exp(logFactor) * (FREEDOM - 1.5));
                    loss += weight * (logFactor + (FREEDOM + 1) * Math.log1p(square));
                    double byLogFactor = weight * (1 - (FREEDOM + 1) * square / (1 + square));
                    gradient[0] += byLogFactor;
                    gradient[1] += byLogFactor * logSteps;
                }
            }
            return loss;
        };
    }

    private double addErrorGradient(Backtest test, double[] gradient) {
        double[] mean = mix(test).mean();
        // Rounds off the kink at no error.
        double softness = 0.01
                * Arrays.stream(test.forecasts().values().iterator().next().noise())
                        .average()
                        .orElseThrow();
        double[] slopes = new double[mean.length];
        double sum = 0;
        for (int trial = 0; trial < mean.length; trial++) {
            double error = mean[trial] - test.labels()[trial];
            double size = Math.sqrt(error * error + softness);
            sum += size;
            slopes[trial] = error / size;
        }
        double total =
                test.forecasts().keySet().stream().mapToDouble(this::weight).sum();
        for (Map.Entry<Structure, LatentGaussians> own : test.forecasts().entrySet()) {
            gradient[own.getKey().ordinal()] += test.independent()
                    / sum
                    * weight(own.getKey())
                    / total
                    * (Vectors.dot(slopes, own.getValue().mean()) - Vectors.dot(slopes, mean));
        }
        return test.independent() * Math.log(sum);
    }

    private LatentGaussians mix(Backtest test) {
        return LatentGaussians.mix(
                List.copyOf(test.forecasts().values()),
                test.forecasts().keySet().stream().mapToDouble(this::weight).toArray());
    }

    private static double logSteps(double steps) {
        return Math.log(Math.max(1, steps));
    }

    private static List<Backtest> part(List<Backtest> tests, int part, boolean inside) {
        return IntStream.range(0, tests.size())
                .mapToObj(at -> tests.get(at)
                        .select(IntStream.range(0, tests.get(at).count())
                                .filter(trial -> inside
                                        == (part
                                                == (tests.size() >= 2 * Defaults.FOLDS
                                                        ? at % Defaults.FOLDS
                                                        : (int) (Defaults.FOLDS
                                                                * tests.get(at).progress()[trial]))))
                                .toArray()))
                .filter(test -> test.count() > 0)
                .toList();
    }

    private static double independent(List<Backtest> tests) {
        return tests.stream().mapToDouble(Backtest::independent).sum();
    }

    /** From each structure's error beside the others', over the series that have it, as if after two that told nothing. */
    private static double[] expectedLogits(List<Backtest> tests) {
        double[] sums = new double[NONE.weights.length];
        double[] counts = Vectors.filled(sums.length, 2);
        for (Backtest test : tests) {
            Map<Structure, Double> logErrors = new TreeMap<>();
            test.forecasts()
                    .forEach((structure, forecast) -> logErrors.put(
                            structure,
                            Math.log(1e-6
                                    + IntStream.range(0, test.count())
                                            .mapToDouble(
                                                    trial -> Math.abs(test.labels()[trial] - forecast.mean()[trial]))
                                            .average()
                                            .orElseThrow())));
            double usual = logErrors.values().stream()
                    .mapToDouble(logError -> logError)
                    .average()
                    .orElseThrow();
            logErrors.forEach((structure, logError) -> {
                sums[structure.ordinal()] += test.independent() * (usual - logError);
                counts[structure.ordinal()] += test.independent();
            });
        }
        return Vectors.of(sums.length, at -> ERROR_POWER * sums[at] / counts[at]);
    }
}
