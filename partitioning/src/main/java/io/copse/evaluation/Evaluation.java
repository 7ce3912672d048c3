package io.copse.evaluation;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.likelihood.Normal;
import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.series.NaiveForecast;
import io.copse.partitioning.table.Feature;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Scores and histograms of all rows, and a sample of them to draw. The evaluations of parts of a table add up. */
public final class Evaluation implements Scorecard<Evaluation> {
    /** The intervals whose coverage is counted. */
    static final double[] LEVELS = {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99};

    /** Standardised errors are counted in bins of this width around zero. The outermost bins take all beyond them. */
    static final double BIN_WIDTH = 0.25;

    static final int BINS_EACH_SIDE = 16;

    private static final long serialVersionUID = 1L;

    private static final int MOST_LABELS_DRAWN = 8;

    private static final int MOST_LABELS_PRINTED = 64;

    final double[] inside = new double[LEVELS.length];
    final long[] errorCounts = new long[2 * BINS_EACH_SIDE + 1];
    final NotableRows notable;
    final MeanGuess baseline = new MeanGuess();
    final Ranking ranking = new Ranking();
    private final Deviances deviances = new Deviances();

    /** One for each label drawn. Ranked by series first, so that the first series is as complete as it can be. */
    final Sample[] seriesRows;

    /** The features that tell one series from another: the key, or else the place. */
    final int[] seriesFeatures;

    private final double level;

    /** Empty unless the model has several. */
    private final List<String> labels;

    private final Scores[] scoresByLabel;
    private final long[] rowsByLabel;
    private final Scores scores;
    private final HorizonScores horizons;
    private long rows;
    private long unlabelled;

    /** {@code level} is the probability of the interval whose coverage is the headline figure. */
    /** With scores by horizon for the series that have a naive forecast. */
    private Evaluation(List<Feature> features, double level, Map<Integer, NaiveForecast> naive) {
        horizons = new HorizonScores(features, naive, level);
        this.level = level;
        scores = new Scores(level);
        int[] key = Feature.withRole(Feature.Role.SERIES, features);
        seriesFeatures = key.length > 0 ? key : Feature.withRole(Feature.Role.SPACE, features);
        labels = features.stream()
                .filter(Feature::namesLabels)
                .findFirst()
                .map(Feature::levels)
                .orElse(List.of());
        scoresByLabel = labels.stream().map(label -> new Scores(level)).toArray(Scores[]::new);
        rowsByLabel = new long[labels.size()];
        int size = NotableRows.sampleSize(features.size());
        notable = new NotableRows(features.size());
        seriesRows = new Sample[Math.max(1, Math.min(MOST_LABELS_DRAWN, labels.size()))];
        Arrays.setAll(seriesRows, label -> new Sample(size));
    }

    /** Makes empty ones for a model, with intervals of this level. */
    public static Blank<Evaluation> blankFor(Model model, IntFunction<Shard> shards, double level) {
        List<Feature> features = model.encodedFeatures();
        Map<Integer, NaiveForecast> naive = HorizonScores.naiveForecasts(model, shards);
        return () -> new Evaluation(features, level, naive);
    }

    @Override
    public Evaluation add(Observation row) {
        if (!Double.isFinite(row.label())) {
            unlabelled++;
            return this;
        }
        rows++;
        scores.add(row.predicted(), 0, row.label(), row.weight());
        horizons.add(row);
        double error = row.standardisedError();
        for (int i = 0; i < LEVELS.length; i++) {
            inside[i] += row.predicted().covers(0, LEVELS[i], row.label()) ? row.weight() : 0;
        }
        long bin = Math.max(-BINS_EACH_SIDE, Math.min(BINS_EACH_SIDE, Math.round(error / BIN_WIDTH)));
        errorCounts[BINS_EACH_SIDE + (int) bin]++;
        long hash = row.contentHash();
        notable.offer(row, hash, Math.abs(row.label() - row.predicted().mean(0)));
        double mean = row.predicted().mean(0);
        baseline.add(row.label(), mean, row.exposure(), row.weight());
        ranking.add(row.label(), mean, row.exposure(), row.weight());
        deviances.add(row.label(), mean, row.exposure(), row.weight());
        // An unknown label has a code that is negative or NaN.
        double label = labels.isEmpty() ? 0 : row.features()[seriesFeatures[0]];
        if (label >= 0 && label < labels.size()) {
            scoresByLabel[(int) label].add(row.predicted(), 0, row.label(), row.weight());
            rowsByLabel[(int) label]++;
        }
        if (label >= 0 && label < seriesRows.length) {
            seriesRows[(int) label].offer(seriesOf(row) << Integer.SIZE | hash >>> Integer.SIZE, row);
        }
        return this;
    }

    /** What {@link #errorCounts} would be if the distributions were right. */
    double[] expectedCounts() {
        IntToDoubleFunction below = bin ->
                bin == 0 ? 0 : bin == errorCounts.length ? 1 : Normal.cdf((bin - BINS_EACH_SIDE - 0.5) * BIN_WIDTH);
        return IntStream.range(0, errorCounts.length)
                .mapToDouble(bin -> rows * (below.applyAsDouble(bin + 1) - below.applyAsDouble(bin)))
                .toArray();
    }

    /** A hash that the rows of one series share. */
    long seriesOf(Observation row) {
        long series = 0;
        for (int feature : seriesFeatures) {
            series = Hashes.combineNumber(series, row.features()[feature]);
        }
        return series;
    }

    @Override
    public Evaluation merge(Evaluation other) {
        rows += other.rows;
        unlabelled += other.unlabelled;
        scores.merge(other.scores);
        horizons.merge(other.horizons);
        Arrays.setAll(inside, i -> inside[i] + other.inside[i]);
        Arrays.setAll(errorCounts, i -> errorCounts[i] + other.errorCounts[i]);
        notable.merge(other.notable);
        baseline.merge(other.baseline);
        ranking.merge(other.ranking);
        deviances.merge(other.deviances);
        for (int label = 0; label < seriesRows.length; label++) {
            seriesRows[label].merge(other.seriesRows[label]);
        }
        for (int label = 0; label < labels.size(); label++) {
            scoresByLabel[label].merge(other.scoresByLabel[label]);
            rowsByLabel[label] += other.rowsByLabel[label];
        }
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

    /** Some of the rows, chosen at random. */
    public List<Observation> sample() {
        return notable.any.observations();
    }

    @Override
    public Map<String, Object> figures() {
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("rows", rows);
        figures.put("skipped", unlabelled);
        figures.putAll(figures(rows, scores));
        figures.put("intervalLevel", level);
        figures.put("weight", scores.weight());
        // Several labels have no unit in common.
        if (labels.isEmpty()) {
            figures.putAll(againstTheGuess());
        }
        figures.putAll(horizons.figures());
        if (!labels.isEmpty()) {
            Map<String, Object> byLabel = new LinkedHashMap<>();
            scoredLabels()
                    .forEach(
                            label -> byLabel.put(labels.get(label), figures(rowsByLabel[label], scoresByLabel[label])));
            figures.put("labels", byLabel);
        }
        return figures;
    }

    private Map<String, Object> againstTheGuess() {
        Optional<Deviances.Kind> kind = deviances.suitable();
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("baselineRmse", baseline.rmse());
        figures.put("actualOverExpected", Figures.orNull(baseline.actualOverExpected()));
        figures.put("devianceKind", kind.map(own -> own.title).orElse("normal"));
        figures.put("deviance", kind.map(deviances::of).orElse(Math.pow(scores.rmse(), 2)));
        figures.put(
                "baselineDeviance", Figures.orNull(kind.map(deviances::ofGuess).orElse(Math.pow(baseline.rmse(), 2))));
        Arrays.stream(Deviances.Kind.values())
                .forEach(own -> figures.put(own.key(), Figures.orNull(deviances.of(own))));
        figures.put("gini", Figures.orNull(ranking.gini()));
        figures.put("normalisedGini", Figures.orNull(ranking.normalisedGini()));
        return figures;
    }

    private IntStream scoredLabels() {
        return IntStream.range(0, labels.size()).filter(label -> rowsByLabel[label] > 0);
    }

    private static Map<String, Object> figures(long rows, Scores scores) {
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("rows", rows);
        figures.put("rmse", scores.rmse());
        figures.put("mae", scores.mae());
        figures.put("nll", scores.nll());
        figures.put("crps", scores.crps());
        figures.put("coverage", scores.coverage());
        figures.put("pinball", scores.pinball());
        figures.put("missedBelow", scores.missedBelow());
        figures.put("missedAbove", scores.missedAbove());
        return figures;
    }

    @Override
    public Map<String, Object> reportData(String label, String input, Model model, IntFunction<Shard> shards) {
        return new ReportData(label, input, this, model, shards).toMap();
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(System.lineSeparator()).add(pooled());
        if (labels.isEmpty()) {
            Map<String, Object> figures = againstTheGuess();
            Function<String, String> shown = name -> Figures.text(figures.get(name));
            text.add("Deviance  " + shown.apply("deviance") + " (" + shown.apply("devianceKind")
                            + "; one rate for all rows has " + shown.apply("baselineDeviance") + ")")
                    .add("Gini      " + shown.apply("gini") + " (normalised " + shown.apply("normalisedGini") + ")")
                    .add("Actual    " + shown.apply("actualOverExpected") + " times the expected total");
        }
        horizons.lines().forEach(text::add);
        if (!labels.isEmpty()) {
            String name = "%-" + labels.stream().mapToInt(String::length).reduce("Label".length(), Math::max) + "s";
            text.add("").add(String.format(name + " %11s %12s %9s %9s", "Label", "Rows", "RMSE", "NLL", "Coverage"));
            scoredLabels()
                    .limit(MOST_LABELS_PRINTED)
                    .forEach(label -> text.add(String.format(
                            Locale.ROOT,
                            name + " %,11d %12.6g %9.4f %9.4f",
                            labels.get(label),
                            rowsByLabel[label],
                            scoresByLabel[label].rmse(),
                            scoresByLabel[label].nll(),
                            scoresByLabel[label].coverage())));
            long unprinted = scoredLabels().count() - MOST_LABELS_PRINTED;
            if (unprinted > 0) {
                text.add(String.format(Locale.ROOT, "and %,d more, which --json lists", unprinted));
            }
        }
        return text.toString();
    }

    private String pooled() {
        return String.format(
                Locale.ROOT,
                "Rows      %,d%nRMSE      %.6g%nMAE       %.6g%nNLL       %.4f%nCRPS      %.6g%n"
                        + "Coverage  %.4f (of intervals meant to hold %s)%nMissed    %.4f below, %.4f above%nPinball   %.6g",
                rows,
                scores.rmse(),
                scores.mae(),
                scores.nll(),
                scores.crps(),
                scores.coverage(),
                level,
                scores.missedBelow(),
                scores.missedAbove(),
                scores.pinball());
    }
}
