package io.copse.cli.report;

import io.copse.kernels.data.Hashes;
import io.copse.partitioning.model.Scores;
import io.copse.partitioning.table.Feature;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Scores and histograms of all rows, and a sample of them to draw. The evaluations of parts of a table add up. */
public final class Evaluation implements Serializable {
    /** The intervals whose coverage is counted. */
    static final double[] LEVELS = {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99};

    /** Standardised errors are counted in bins of this width around zero. The outermost bins take all beyond them. */
    static final double BIN_WIDTH = 0.25;

    static final int BINS_EACH_SIDE = 16;

    private static final long serialVersionUID = 1L;
    private static final int SAMPLE_ROWS = 3000;
    private static final int SAMPLE_VALUES = 300_000;
    private static final double[] HALF_WIDTHS = Arrays.stream(LEVELS)
            .map(level -> Scores.normalQuantile((1 + level) / 2))
            .toArray();

    final long[] inside = new long[LEVELS.length];
    final long[] errorCounts = new long[2 * BINS_EACH_SIDE + 1];
    final Sample anyRows;

    /** Ranked by series first, so that the first series is as complete as it can be. */
    final Sample seriesRows;

    private final double level;
    private final int seriesFeature;
    private final Scores scores;
    private long rows;
    private long unlabelled;

    /** {@code level} is the probability of the interval whose coverage is the headline figure. */
    public Evaluation(List<Feature> features, double level) {
        this.level = level;
        scores = new Scores(level);
        seriesFeature = indexOf(Feature.Role.SERIES, features);
        int size = Math.min(SAMPLE_ROWS, SAMPLE_VALUES / features.size());
        anyRows = new Sample(size);
        seriesRows = new Sample(size);
    }

    /** A row whose label is missing or infinite is only counted. */
    public Evaluation add(Observation row) {
        if (!Double.isFinite(row.label())) {
            unlabelled++;
            return this;
        }
        rows++;
        scores.add(row.label(), row.mean(), row.variance(), 1);
        double error = row.standardisedError();
        for (int i = 0; i < LEVELS.length; i++) {
            inside[i] += Math.abs(error) <= HALF_WIDTHS[i] ? 1 : 0;
        }
        long bin = Math.max(-BINS_EACH_SIDE, Math.min(BINS_EACH_SIDE, Math.round(error / BIN_WIDTH)));
        errorCounts[BINS_EACH_SIDE + (int) bin]++;
        long hash = row.contentHash();
        anyRows.offer(hash, row);
        if (seriesFeature >= 0) {
            long series = Hashes.combineNumber(0, row.features()[seriesFeature]);
            seriesRows.offer(series << Integer.SIZE | hash >>> Integer.SIZE, row);
        }
        return this;
    }

    public Evaluation merge(Evaluation other) {
        rows += other.rows;
        unlabelled += other.unlabelled;
        scores.merge(other.scores);
        Arrays.setAll(inside, i -> inside[i] + other.inside[i]);
        Arrays.setAll(errorCounts, i -> errorCounts[i] + other.errorCounts[i]);
        anyRows.merge(other.anyRows);
        seriesRows.merge(other.seriesRows);
        return this;
    }

    public long rows() {
        return rows;
    }

    public long unlabelled() {
        return unlabelled;
    }

    /** Some of the rows, chosen at random. */
    public List<Observation> sample() {
        return anyRows.observations();
    }

    /** The figures under their names in JSON. */
    public Map<String, Number> figures() {
        Map<String, Number> figures = new LinkedHashMap<>();
        figures.put("rows", rows);
        figures.put("skipped", unlabelled);
        figures.put("rmse", scores.rmse());
        figures.put("mae", scores.mae());
        figures.put("nll", scores.nll());
        figures.put("crps", scores.crps());
        figures.put("coverage", scores.coverage());
        figures.put("intervalLevel", level);
        return figures;
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "Rows      %,d%nRMSE      %.6g%nMAE       %.6g%nNLL       %.4f%nCRPS      %.6g%n"
                        + "Coverage  %.4f (of intervals meant to hold %s)",
                rows,
                scores.rmse(),
                scores.mae(),
                scores.nll(),
                scores.crps(),
                scores.coverage(),
                level);
    }

    /** The first feature with the role, or -1. */
    static int indexOf(Feature.Role role, List<Feature> features) {
        return IntStream.range(0, features.size())
                .filter(index -> features.get(index).role() == role)
                .findFirst()
                .orElse(-1);
    }
}
