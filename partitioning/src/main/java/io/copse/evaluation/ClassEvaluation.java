package io.copse.evaluation;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.ClassDistribution;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.table.Feature;
import java.util.Arrays;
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

    private final List<String> classes;
    private final double[] thresholds;

    /** By true class and predicted class. */
    private final long[][] confusion;

    /** By class, whether a row has it, and rank. */
    private final long[][][] ranks;

    /** For each bin of a probability: its rows, their summed probability, and how many came true. */
    private final double[][] reliability = new double[RELIABILITY_BINS][3];

    private final NotableRows notable;

    private double logLoss;
    private long rows;
    private long unlabelled;

    /** With no thresholds, the likeliest class is the prediction. */
    public ClassEvaluation(List<String> classes, int features, double... thresholds) {
        this.thresholds = thresholds.clone();
        notable = new NotableRows(features);
        this.classes = classes;
        confusion = new long[classes.size()][classes.size()];
        ranks = new long[classes.size()][2][2 * RANKS_EACH_SIDE + 1];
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
        logLoss -= predicted.logDensity(0, actual);
        confusion[actual][predicted.choose(0, thresholds)]++;
        notable.offer(row, row.contentHash(), -predicted.logDensity(0, actual));
        for (int index = 0; index < probabilities.length; index++) {
            long rank = Math.round(Math.log(probabilities[index] / (1 - probabilities[index])) / RANK_WIDTH);
            ranks[index][index == actual ? 1 : 0][
                    RANKS_EACH_SIDE + (int) Math.max(-RANKS_EACH_SIDE, Math.min(RANKS_EACH_SIDE, rank))]++;
        }
        // Of two classes the second is judged, and of more the likeliest.
        int judged = probabilities.length == 2 ? 1 : predicted.choose(0, new double[0]);
        Vectors.addScaled(
                reliability[Math.min(RELIABILITY_BINS - 1, (int) (RELIABILITY_BINS * probabilities[judged]))],
                1,
                new double[] {1, probabilities[judged], judged == actual ? 1 : 0});
        return this;
    }

    @Override
    public ClassEvaluation merge(ClassEvaluation other) {
        rows += other.rows;
        unlabelled += other.unlabelled;
        logLoss += other.logLoss;
        notable.merge(other.notable);
        for (int index = 0; index < classes.size(); index++) {
            addTo(confusion[index], other.confusion[index]);
            addTo(ranks[index][0], other.ranks[index][0]);
            addTo(ranks[index][1], other.ranks[index][1]);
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
        figures.put("logLoss", logLoss / rows);
        figures.put("accuracy", accuracy());
        figures.put("auc", Double.isNaN(auc()) ? null : auc());
        figures.put("calibrationError", calibrationError());
        figures.put("classes", classes);
        figures.put("confusion", confusion);
        return figures;
    }

    @Override
    public Map<String, Object> reportData(String label, String input, Model model, IntFunction<Shard> shards) {
        return Map.of(
                "effects",
                new Effects(model, shards).of(notable.any.observations()),
                "worst",
                WorstRows.of(model, notable.worst.observations()),
                "label",
                label,
                "input",
                input,
                "summary",
                model.summary().toString(),
                "figures",
                figures(),
                "reliability",
                reliability,
                "features",
                model.features().stream().map(Feature::name).toList(),
                "importances",
                model.importances());
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "Rows               %,d%nLog loss           %.4f%nAccuracy           %.4f%nAUC                %.4f%nCalibration error  %.4f",
                rows,
                logLoss / rows,
                accuracy(),
                auc(),
                calibrationError());
    }

    private double accuracy() {
        return (double) IntStream.range(0, classes.size())
                        .mapToLong(index -> confusion[index][index])
                        .sum()
                / rows;
    }

    /** Each class against the rest, averaged over those that some rows have and some lack; NaN if there is none. */
    private double auc() {
        return Arrays.stream(ranks)
                .mapToDouble(ClassEvaluation::auc)
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
    }

    private static double auc(long[][] counts) {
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
                / rows;
    }

    private static void addTo(long[] sums, long[] counts) {
        Arrays.setAll(sums, at -> sums[at] + counts[at]);
    }
}
