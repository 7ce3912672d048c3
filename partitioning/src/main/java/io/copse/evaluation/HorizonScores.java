package io.copse.evaluation;

import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.series.Forecaster;
import io.copse.partitioning.series.NaiveForecast;
import io.copse.partitioning.table.Feature;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;

/** Scores of the rows that lie after their series' end: by how far ahead they are, and beside the seasonal naive forecast. */
public final class HorizonScores implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int MOST_NAIVE_FORECASTS = 50_000;

    /** The first steps have a line each, and later ones share lines that double in length. */
    private static final int SINGLE_STEPS = 4;

    private static final int SINGLE_STEPS_OF_BACKTEST = 16;

    /** Only {@link #add} needs them, so they stay where the rows are scored. */
    private final transient Map<Integer, NaiveForecast> naive;

    private final int time;
    private final int key;
    private final double level;
    private final int singleSteps;
    private final Map<Integer, Sums> byBand = new TreeMap<>();
    private final Map<String, Sums> bySeries = new TreeMap<>();

    /** The scores of some rows. A figure that lacks a scale or a naive forecast is NaN. */
    public record Line(
            long rows,
            long farthest,
            double rmse,
            double naiveRmse,
            double mase,
            double naiveMase,
            double msis,
            double coverage) {
        private static final int LEAST_NAME_WIDTH = 13;

        public static String heading(String name, int width) {
            return padded(name, width) + "     Rows         RMSE   Naive RMSE     MASE  Naive MASE  Coverage";
        }

        public String text(String name, int width) {
            return padded(name, width)
                    + String.format(
                                    Locale.ROOT,
                                    " %,8d %12.6g %12.6g %8.3f %11.3f %9.3f",
                                    rows,
                                    rmse,
                                    naiveRmse,
                                    mase,
                                    naiveMase,
                                    coverage)
                            .replace("NaN", "  -");
        }

        /** Those that are not NaN. */
        public Map<String, Object> figures() {
            Map<String, Object> figures = new LinkedHashMap<>();
            figures.put("rows", rows);
            figures.put("rmse", rmse);
            figures.put("naiveRmse", naiveRmse);
            figures.put("mase", mase);
            figures.put("naiveMase", naiveMase);
            figures.put("coverage", coverage);
            figures.values().removeIf(value -> value instanceof Double number && number.isNaN());
            return figures;
        }

        private static String padded(String name, int width) {
            return name + " ".repeat(Math.max(0, Math.max(LEAST_NAME_WIDTH, width) - name.length()));
        }
    }

    private static final class Sums implements Serializable {
        private static final long serialVersionUID = 1L;

        long rows;
        long farthest;
        long covered;
        double squares;
        double naiveSquares;

        // Of the rows whose series has a scale, in that scale.
        long scaledRows;
        double errors;
        double naiveErrors;
        double intervalScores;

        Line line() {
            return new Line(
                    rows,
                    farthest,
                    Math.sqrt(squares / (double) rows),
                    Math.sqrt(naiveSquares / (double) rows),
                    errors / (double) scaledRows,
                    naiveErrors / (double) scaledRows,
                    intervalScores / (double) scaledRows,
                    (double) covered / (double) rows);
        }

        Sums merge(Sums other) {
            rows += other.rows;
            farthest = Math.max(farthest, other.farthest);
            covered += other.covered;
            squares += other.squares;
            naiveSquares += other.naiveSquares;
            scaledRows += other.scaledRows;
            errors += other.errors;
            naiveErrors += other.naiveErrors;
            intervalScores += other.intervalScores;
            return this;
        }
    }

    /** @param naive by key, in the label's units; rows of other series are not scored here */
    HorizonScores(List<Feature> features, Map<Integer, NaiveForecast> naive, double level) {
        this(features, naive, level, SINGLE_STEPS);
    }

    private HorizonScores(List<Feature> features, Map<Integer, NaiveForecast> naive, double level, int singleSteps) {
        this.singleSteps = singleSteps;
        this.naive = naive;
        this.level = level;
        time = Arrays.stream(Feature.withRole(Feature.Role.TIME, features))
                .findFirst()
                .orElse(-1);
        key = Arrays.stream(Feature.withRole(Feature.Role.SERIES, features))
                .findFirst()
                .orElse(-1);
    }

    /** For rows that bring their own naive forecasts. */
    public static HorizonScores ofBacktest(double level) {
        return new HorizonScores(List.of(), Map.of(), level, SINGLE_STEPS_OF_BACKTEST);
    }

    /** By key and in the label's units, if the model is one of series. Of very many series, those of the first shards. */
    static Map<Integer, NaiveForecast> naiveForecasts(Model model, IntFunction<Shard> shards) {
        Map<Integer, NaiveForecast> forecasts = new TreeMap<>();
        if (model.head() instanceof Forecaster head) {
            for (int index = 0; index < head.shardCount() && forecasts.size() < MOST_NAIVE_FORECASTS; index++) {
                if (head.holdsAnEnd(index)) {
                    head.naiveForecasts(shards.apply(index))
                            .forEach((key, naive) -> forecasts.put(
                                    key, naive.inUnits(model.labelScale()).livingBy(head.localCalendar())));
                }
            }
        }
        return forecasts;
    }

    void add(Observation row) {
        int series = key < 0 ? 0 : Double.isNaN(row.features()[key]) ? -1 : (int) row.features()[key];
        NaiveForecast own = naive.get(series);
        long steps = own == null ? 0 : own.stepsTo(row.features()[time]);
        if (own == null || steps == 0) {
            return;
        }
        add(String.valueOf(series), steps, row.label(), row.predicted(), own.at(steps), own.scale());
    }

    /** A forecast, as a batch of one, beside the naive one and its {@link NaiveForecast#scale}. */
    public void add(
            String series,
            long steps,
            double label,
            PredictiveDistribution predicted,
            double naiveValue,
            double scale) {
        double error = Math.abs(label - predicted.mean(0));
        double naiveError = Math.abs(label - naiveValue);
        double lower = predicted.lower(0, level);
        double upper = predicted.upper(0, level);
        double miss = Math.max(0, Math.max(lower - label, label - upper));
        Sums one = new Sums();
        one.rows = 1;
        one.farthest = steps;
        one.covered = miss == 0 ? 1 : 0;
        one.squares = error * error;
        one.naiveSquares = naiveError * naiveError;
        if (scale > 0) {
            one.scaledRows = 1;
            one.errors = error / scale;
            one.naiveErrors = naiveError / scale;
            one.intervalScores = (upper - lower + 2 / (1 - level) * miss) / scale;
        }
        byBand.computeIfAbsent(
                        (int) (steps <= singleSteps ? steps : Long.highestOneBit(steps - 1) + 1), first -> new Sums())
                .merge(one);
        bySeries.computeIfAbsent(series, first -> new Sums()).merge(one);
    }

    public void merge(HorizonScores other) {
        other.byBand.forEach((band, sums) -> byBand.merge(band, sums, Sums::merge));
        other.bySeries.forEach((series, sums) -> bySeries.merge(series, sums, Sums::merge));
    }

    /** None if no row is a forecast. A figure without a scale is left out. */
    public Map<String, Object> figures() {
        Map<String, Object> figures = new LinkedHashMap<>();
        if (scaledSeries() > 0) {
            figures.put("mase", overSeries(sums -> sums.errors));
            figures.put("naiveMase", overSeries(sums -> sums.naiveErrors));
            figures.put("msis", overSeries(sums -> sums.intervalScores));
            figures.put("scaledSeries", scaledSeries());
        }
        if (!byBand.isEmpty()) {
            figures.put(
                    "horizons",
                    byBand.entrySet().stream()
                            .map(band -> figures(band.getKey(), band.getValue()))
                            .toList());
        }
        return figures;
    }

    /** By the first step of each line. */
    public Map<Integer, Line> byStep() {
        return linesOf(byBand);
    }

    public Map<String, Line> bySeries() {
        return linesOf(bySeries);
    }

    public Line overall() {
        Sums all = new Sums();
        byBand.values().forEach(all::merge);
        return all.line();
    }

    private static <K> Map<K, Line> linesOf(Map<K, Sums> sums) {
        Map<K, Line> lines = new LinkedHashMap<>();
        sums.forEach((part, own) -> lines.put(part, own.line()));
        return lines;
    }

    /** Empty if no row is a forecast. */
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        if (scaledSeries() > 0) {
            lines.add(String.format(
                    Locale.ROOT,
                    "MASE      %.4f (repeating the last season: %.4f; means over %,d series)",
                    overSeries(sums -> sums.errors),
                    overSeries(sums -> sums.naiveErrors),
                    scaledSeries()));
            lines.add(String.format(Locale.ROOT, "MSIS      %.4f", overSeries(sums -> sums.intervalScores)));
        }
        if (!byBand.isEmpty()) {
            lines.add("");
            lines.add(Line.heading("Steps ahead", 0));
        }
        byBand.forEach((first, sums) -> lines.add(
                sums.line().text(first == sums.farthest ? first.toString() : first + " to " + sums.farthest, 0)));
        return lines;
    }

    private static Map<String, Object> figures(int first, Sums sums) {
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("fromStep", first);
        figures.put("toStep", sums.farthest);
        figures.putAll(sums.line().figures());
        return figures;
    }

    private long scaledSeries() {
        return bySeries.values().stream().filter(sums -> sums.scaledRows > 0).count();
    }

    private double overSeries(ToDoubleFunction<Sums> sum) {
        return bySeries.values().stream()
                .filter(sums -> sums.scaledRows > 0)
                .mapToDouble(sums -> sum.applyAsDouble(sums) / (double) sums.scaledRows)
                .average()
                .orElseThrow();
    }
}
