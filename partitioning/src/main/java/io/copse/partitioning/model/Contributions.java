package io.copse.partitioning.model;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.ClassDistribution;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.table.Feature;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;

/**
 * Shapley values of a model's prediction, or of each class's log odds, against its {@link Background}. They are linear in what they explain. So the prediction is taken as a multiple of the boosted trees' score, whose values are exact, and a rest, whose values {@link Coalitions} estimate. The multiple is the one that leaves the least rest. Under a log link a {@link ProductGame} takes the place of the score. For one thread.
 */
final class Contributions {
    /** Leaves are floats, so a rest below this share of the background's spread is their rounding. */
    private static final double ROUNDING = 1e-5;

    private final Model model;
    private final IntFunction<Shard> shards;
    private final Players players;
    private final Points background;
    private final Optional<TreeScores> trees;
    private final Values ofBackground;

    /** What is explained and the trees' score that goes with it, each by output and row. */
    private record Values(double[][] explained, double[][] scores) {
        Values plus(Values more) {
            return new Values(joined(explained, more.explained), joined(scores, more.scores));
        }

        private static double[][] joined(double[][] first, double[][] second) {
            return IntStream.range(0, first.length)
                    .mapToObj(at -> DoubleStream.concat(Arrays.stream(first[at]), Arrays.stream(second[at]))
                            .toArray())
                    .toArray(double[][]::new);
        }
    }

    Contributions(Model model, IntFunction<Shard> shards, Players players) {
        this.model = model;
        this.shards = shards;
        this.players = players;
        background = model.background().rows();
        trees = shards.apply(0).trees(background, players.ofColumn());
        ofBackground =
                valuesAt(background, model.answer(background, shards, false).total());
    }

    /** For the label or for each class: each player's value, and then the baseline. */
    double[][] of(Points query, PredictiveDistribution predicted) {
        Values ends = ofBackground.plus(valuesAt(query, predicted));
        double[][] exact = trees.map(known -> known.shapley(query)).orElseGet(() -> new double[1][players.count()]);
        int outputs = ends.explained.length;
        double[] multiples =
                Vectors.of(outputs, output -> multipleWithoutRest(ends.explained[output], ends.scores[output]));
        List<Coalitions.Step> steps = List.of();
        Values all = ends;
        if (Arrays.stream(multiples).anyMatch(Double::isNaN)) {
            Coalitions coalitions = new Coalitions(background, query, players);
            Points mixed = coalitions.mixed();
            steps = coalitions.steps();
            all = mixed.count() == 0
                    ? ends
                    : ends.plus(
                            valuesAt(mixed, model.answer(mixed, shards, false).total()));
        }
        double[][] values = new double[outputs][];
        for (int output = 0; output < outputs; output++) {
            double[] explained = all.explained[output];
            double[] scores = all.scores[output];
            double multiple =
                    Double.isNaN(multiples[output]) ? bestMultiple(steps, explained, scores) : multiples[output];
            double[] own = new double[players.count()];
            if (!steps.isEmpty() && multiplies(explained)) {
                own = ProductGame.estimate(steps, explained, background.count(), own.length);
            } else {
                Vectors.addScaled(own, multiple, exact[Math.min(output, exact.length - 1)]);
                for (Coalitions.Step step : steps) {
                    own[step.player()] += step.weight() * (step.rise(explained) - multiple * step.rise(scores));
                }
            }
            values[output] = withBaseline(
                    own,
                    Arrays.stream(ofBackground.explained[output]).average().orElseThrow(),
                    explained[background.count()]);
        }
        return values;
    }

    private Values valuesAt(Points rows, PredictiveDistribution predicted) {
        int count = rows.count();
        double[][] explained = predicted instanceof ClassDistribution classes
                ? IntStream.range(0, model.classes().size())
                        .mapToObj(index -> Vectors.of(count, row -> logOdds(classes.probabilities()[row], index)))
                        .toArray(double[][]::new)
                : new double[][] {predicted.mean()};
        double[] scores = trees.map(known -> known.at(rows)).orElseGet(() -> new double[count]);
        // Two classes share one score.
        return new Values(
                explained,
                IntStream.range(0, explained.length)
                        .map(output -> Math.min(output * count, scores.length - count))
                        .mapToObj(first -> Arrays.copyOfRange(scores, first, first + count))
                        .toArray(double[][]::new));
    }

    /** The others are added up, since 1 less a probability near 1 has few digits. */
    private static double logOdds(double[] probabilities, int index) {
        double others = 0;
        for (int other = 0; other < probabilities.length; other++) {
            others += other == index ? 0 : probabilities[other];
        }
        return Math.log(Math.max(ClassDistribution.LEAST_PROBABILITY, probabilities[index])
                / Math.max(ClassDistribution.LEAST_PROBABILITY, others));
    }

    /** The slope, if the background and the query lie on one line against their scores; otherwise NaN. */
    private static double multipleWithoutRest(double[] explained, double[] scores) {
        int[] order = Indices.ascending(scores);
        int least = order[0];
        int most = order[order.length - 1];
        double rise = explained[most] - explained[least];
        double slope = rise / (scores[most] - scores[least]);
        return IntStream.range(0, scores.length)
                        .allMatch(
                                at -> Math.abs(explained[at] - explained[least] - slope * (scores[at] - scores[least]))
                                        < ROUNDING * Math.abs(rise))
                ? slope
                : Double.NaN;
    }

    private static double bestMultiple(List<Coalitions.Step> steps, double[] explained, double[] scores) {
        double product = 0;
        double square = 0;
        for (Coalitions.Step step : steps) {
            product += step.weight() * step.rise(explained) * step.rise(scores);
            square += step.weight() * step.rise(scores) * step.rise(scores);
        }
        return square > 0 ? product / square : 0;
    }

    /** Whether a number is a rate, or its logarithm follows the trees' score more closely than it does itself, as under a log link. */
    private boolean multiplies(double[] explained) {
        if (!model.classes().isEmpty() || Arrays.stream(explained).anyMatch(value -> value <= 0)) {
            return false;
        }
        if (trees.isEmpty()) {
            return Feature.withRole(Feature.Role.EXPOSURE, model.features()).length > 0;
        }
        double[] plain = ofBackground.explained[0];
        PearsonsCorrelation pearson = new PearsonsCorrelation();
        return pearson.correlation(Arrays.stream(plain).map(Math::log).toArray(), ofBackground.scores[0])
                > pearson.correlation(plain, ofBackground.scores[0]);
    }

    /** What rounding left over goes to the players by their size, so that one without effect keeps its 0. */
    private static double[] withBaseline(double[] values, double baseline, double total) {
        double left = total - baseline - Arrays.stream(values).sum();
        double size = Arrays.stream(values).map(Math::abs).sum();
        return Vectors.of(
                values.length + 1,
                at -> at == values.length
                        ? baseline
                        : size > 0 ? values[at] + left * (Math.abs(values[at]) / size) : 0);
    }
}
