package io.copse.evaluation;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.ClassDistribution;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.table.Feature;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The scores of a classifier, from counts whose size does not grow with the rows. */
public final class ClassEvaluation implements Scorecard<ClassEvaluation> {
    private static final long serialVersionUID = 1L;

    /** Probabilities are ranked by bins of their log odds, which are this wide and reach this far. */
    private static final double RANK_WIDTH = 0.005;

    private static final int RANKS_EACH_SIDE = 2400;
    private static final int RELIABILITY_BINS = 10;

    /** A class is rare below this part of an even share: 20% of two classes. */
    private static final double RARE = 0.4;

    private final List<String> classes;
    private final double[] thresholds;

    /** By true class and predicted class. */
    private final long[][] confusion;

    /** The same, of the rows' weights. */
    private final double[][] outcomes;

    /** By class, whether a row has it, and rank. */
    private final double[][][] ranks;

    /** For each bin of a probability: its rows, their summed probability, and how many came true. */
    private final double[][] reliability = new double[RELIABILITY_BINS][3];

    private final NotableRows notable;

    private double logLoss;
    private double weight;
    private long rows;
    private long unlabelled;

    /** With no thresholds, the likeliest class is the prediction. */
    public ClassEvaluation(List<String> classes, int features, double... thresholds) {
        this.thresholds = thresholds.clone();
        notable = new NotableRows(features);
        this.classes = classes;
        confusion = new long[classes.size()][classes.size()];
        outcomes = new double[classes.size()][classes.size()];
        ranks = new double[classes.size()][2][2 * RANKS_EACH_SIDE + 1];
    }

    @Override
    public ClassEvaluation add(Observation row) {
        if (!Double.isFinite(row.label())) {
            unlabelled++;
            return this;
        }
        ClassDistribution predicted = (ClassDistribution) row.predicted();
        double[] probabilities = predicted.probabilities()[0];
        int actual = (int) row.label();

        rows++;
        weight += row.weight();
        logLoss -= row.weight() * predicted.logDensity(0, actual);
        outcomes[actual][predicted.choose(0, thresholds)] += row.weight();
        confusion[actual][predicted.choose(0, thresholds)]++;
        notable.offer(row, row.contentHash(), -predicted.logDensity(0, actual));
        for (int index = 0; index < probabilities.length; index++) {
            long rank = Math.round(Math.log(probabilities[index] / (1 - probabilities[index])) / RANK_WIDTH);
            ranks[index][index == actual ? 1 : 0][
                            RANKS_EACH_SIDE + (int) Math.max(-RANKS_EACH_SIDE, Math.min(RANKS_EACH_SIDE, rank))] +=
                    row.weight();
        }
        // Of two classes the second is judged, and of more the likeliest.
        int judged = probabilities.length == 2 ? 1 : predicted.choose(0, new double[0]);
        Vectors.addScaled(
                reliability[Math.min(RELIABILITY_BINS - 1, (int) (RELIABILITY_BINS * probabilities[judged]))],
                row.weight(),
                new double[] {1, probabilities[judged], judged == actual ? 1 : 0});
        return this;
    }

    @Override
    public ClassEvaluation merge(ClassEvaluation other) {
        rows += other.rows;
        unlabelled += other.unlabelled;
        logLoss += other.logLoss;
        weight += other.weight;
        notable.merge(other.notable);
        for (int index = 0; index < classes.size(); index++) {
            addTo(confusion[index], other.confusion[index]);
            Vectors.addScaled(outcomes[index], 1, other.outcomes[index]);
            Vectors.addScaled(ranks[index][0], 1, other.ranks[index][0]);
            Vectors.addScaled(ranks[index][1], 1, other.ranks[index][1]);
        }
        IntStream.range(0, RELIABILITY_BINS)
                .forEach(bin -> Vectors.addScaled(reliability[bin], 1, other.reliability[bin]));
        return this;
    }

    @Override
    public long rows() {
        return rows;
    }

    @Override
    public long unlabelled() {
        return unlabelled;
    }

    @Override
    public Map<String, Object> figures() {
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("rows", rows);
        figures.put("skipped", unlabelled);
        figures.put("weight", weight);
        figures.put("logLoss", logLoss / weight);
        figures.put("deviance", 2 * logLoss / weight);
        figures.put("normalisedGini", Figures.orNull(2 * auc() - 1));
        figures.put("accuracy", accuracy());
        figures.put("auc", Double.isNaN(auc()) ? null : auc());
        figures.put("calibrationError", calibrationError());
        figures.put("classes", classes);
        figures.put("confusion", confusion);
        figures.put("shares", Vectors.of(classes.size(), this::share));
        figures.put("positive", classes.get(positive()));
        figures.put("rare", isRare());
        figures.put("baseRate", share(positive()));
        figures.putAll(decided());
        figures.put("averagePrecision", Figures.orNull(detection().averagePrecision()));
        figures.put("thresholds", detection().table());
        return figures;
    }

    @Override
    public Map<String, Object> reportData(String label, String input, Model model, IntFunction<Shard> shards) {
        return Map.ofEntries(
                Map.entry("effects", new Effects(model, shards, followed()).of(notable.any.observations())),
                Map.entry("worst", WorstRows.of(model, notable.worst.observations())),
                Map.entry("explained", ExplainedRows.of(model, shards, notable, followed())),
                Map.entry("label", label),
                Map.entry("input", input),
                Map.entry("summary", model.summary().toString()),
                Map.entry("figures", figures()),
                Map.entry("reliability", reliability),
                Map.entry("curve", detection().curve()),
                Map.entry(
                        "features", model.features().stream().map(Feature::name).toList()),
                Map.entry("importances", model.importances()));
    }

    @Override
    public String toString() {
        String overall = String.format(
                Locale.ROOT,
                "Log loss           %.4f%nAccuracy           %.4f%nAUC                %.4f%nCalibration error  %.4f%nDeviance           %.4f%nNormalised Gini    %.4f",
                logLoss / weight,
                accuracy(),
                auc(),
                calibrationError(),
                2 * logLoss / weight,
                2 * auc() - 1);
        Map<String, Object> decided = decided();
        String detected = String.format(
                Locale.ROOT,
                "Class              %s, which %.4f of the rows have%s%nPrecision          %s%nRecall             %s%nLift               %s%nAverage precision  %s",
                Figures.text(classes.get(positive())),
                share(positive()),
                classes.size() == 2 ? ", is predicted above " + Figures.text(threshold()) : "",
                Figures.text(decided.get("precision")),
                Figures.text(decided.get("recall")),
                Figures.text(decided.get("lift")),
                Figures.text(detection().averagePrecision()));
        String counted = String.format(Locale.ROOT, "Rows               %,d", rows);
        return String.join(
                System.lineSeparator(),
                isRare()
                        ? List.of(
                                counted,
                                detected,
                                overall,
                                "",
                                Figures.table(
                                        List.of("Threshold", "Flagged", "Precision", "Recall", "Lift"),
                                        List.of("threshold", "flagged", "precision", "recall", "lift"),
                                        detection().table()))
                        : List.of(counted, overall, detected));
    }

    /** The class that is looked for: the rarest if it is rare, or else the last of those that the thresholds favour most. */
    int positive() {
        return isRare()
                ? rarest()
                : IntStream.range(0, classes.size())
                        .boxed()
                        .min(Comparator.<Integer>comparingDouble(
                                        index -> thresholds.length == 0 ? 0 : thresholds[index])
                                .thenComparingInt(index -> -index))
                        .orElseThrow();
    }

    /** Of more than two, among those that a row has. */
    private int rarest() {
        return IntStream.range(0, classes.size())
                .filter(index -> share(index) > 0 || classes.size() == 2)
                .boxed()
                .min(Comparator.comparingDouble(this::share))
                .orElse(0);
    }

    /** Whose probability the effect curves show: of many classes without a rare one, the commonest. */
    private int followed() {
        return isRare() || classes.size() == 2
                ? positive()
                : IntStream.range(0, classes.size())
                        .boxed()
                        .max(Comparator.comparingDouble(this::share))
                        .orElseThrow();
    }

    private boolean isRare() {
        return share(rarest()) < RARE / classes.size();
    }

    private double share(int index) {
        return Arrays.stream(outcomes[index]).sum() / weight;
    }

    /** Of two classes, the probability above which the positive one is predicted. */
    private double threshold() {
        return classes.size() > 2
                ? Double.NaN
                : thresholds.length == 0 ? 0.5 : thresholds[positive()] / (thresholds[0] + thresholds[1]);
    }

    /** What the model's own decisions achieve. */
    private Map<String, Object> decided() {
        int positive = positive();
        return detection()
                .figures(
                        threshold(),
                        outcomes[positive][positive],
                        Arrays.stream(outcomes)
                                .mapToDouble(row -> row[positive])
                                .sum());
    }

    private Detection detection() {
        double[][] own = ranks[positive()];
        return new Detection(
                Vectors.of(own[0].length, rank -> 1 / (1 + Math.exp((RANKS_EACH_SIDE - rank) * RANK_WIDTH))),
                own[1],
                own[0]);
    }

    private double accuracy() {
        return IntStream.range(0, classes.size())
                        .mapToDouble(index -> outcomes[index][index])
                        .sum()
                / weight;
    }

    /** Each class against the rest, averaged over those that some rows have and some lack; NaN if there is none. */
    private double auc() {
        return Arrays.stream(ranks)
                .mapToDouble(ClassEvaluation::auc)
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
    }

    private static double auc(double[][] counts) {
        double without = 0;
        double wins = 0;
        for (int rank = 0; rank < counts[0].length; without += counts[0][rank++]) {
            wins += counts[1][rank] * (without + counts[0][rank] / 2.0);
        }
        return wins / (without * Arrays.stream(counts[1]).sum());
    }

    /** The mean gap between a bin's probability and how often it came true. */
    private double calibrationError() {
        return Arrays.stream(reliability)
                        .mapToDouble(bin -> Math.abs(bin[1] - bin[2]))
                        .sum()
                / weight;
    }

    private static void addTo(long[] sums, long[] counts) {
        Arrays.setAll(sums, at -> sums[at] + counts[at]);
    }
}
