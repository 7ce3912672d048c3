package io.copse.planning;

import io.copse.evaluation.HorizonScores;
import io.copse.kernels.text.BriefText;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.table.KeyText;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;

/** The rows and the scores of a backtest. {@code toString} is a report for people. */
public final class BacktestResult {
    private static final int MOST_SERIES_PRINTED = 20;
    private static final int MOST_ORIGINS_PRINTED = 6;
    private static final String[] FIGURES = {"rmse", "naive_rmse", "mase", "naive_mase", "msis", "coverage"};

    private final ResultTable forecasts;
    private final List<String> origins;
    private final HorizonScores scores;
    private final Header keyed;
    private final Engine engine;

    BacktestResult(ResultTable forecasts, List<String> origins, HorizonScores scores, Header keyed, Engine engine) {
        this.forecasts = forecasts;
        this.origins = origins;
        this.scores = scores;
        this.keyed = keyed;
        this.engine = engine;
    }

    /** By origin, key and time. It carries the warnings. */
    public ResultTable forecasts() {
        return forecasts;
    }

    public ResultTable byHorizon() {
        double[] values = scores.byStep().entrySet().stream()
                .flatMapToDouble(band -> DoubleStream.concat(
                        DoubleStream.of(band.getKey(), (double) band.getValue().farthest()), numbers(band.getValue())))
                .toArray();
        return table(
                keyed.withKeys(List.of()).with(Header.Content.COUNT, "from_step", "to_step"),
                List.of(new ResultTable.Section(List.of(), values)));
    }

    public ResultTable bySeries() {
        return table(
                keyed,
                scores.bySeries().entrySet().stream()
                        .map(series -> new ResultTable.Section(
                                keysOf(series.getKey()),
                                numbers(series.getValue()).toArray()))
                        .toList());
    }

    /** As {@code evaluate} names them. */
    public Map<String, Object> figures() {
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("origins", origins);
        figures.putAll(scores.overall().figures());
        figures.putAll(scores.figures());
        figures.put(
                "series",
                scores.bySeries().entrySet().stream()
                        .map(series -> {
                            Map<String, String> keys = new LinkedHashMap<>();
                            keysOf(series.getKey())
                                    .forEach(value -> keys.put(keyed.keys().get(keys.size()), value));
                            Map<String, Object> own = new LinkedHashMap<>(Map.of("keys", keys));
                            own.putAll(series.getValue().figures());
                            return own;
                        })
                        .toList());
        return figures;
    }

    @Override
    public String toString() {
        HorizonScores.Line all = scores.overall();
        List<String> lines = new ArrayList<>();
        lines.add("Origins   "
                + (origins.size() <= MOST_ORIGINS_PRINTED
                        ? String.join(", ", origins)
                        : origins.size() + ", from " + origins.get(0) + " to " + origins.get(origins.size() - 1)));
        lines.add(String.format(Locale.ROOT, "Rows      %,d", all.rows()));
        lines.add(String.format(Locale.ROOT, "RMSE      %.6g", all.rmse())
                + (Double.isNaN(all.naiveRmse())
                        ? ""
                        : String.format(Locale.ROOT, " (repeating the last season: %.6g)", all.naiveRmse())));
        lines.add(String.format(Locale.ROOT, "Coverage  %.3f", all.coverage()));
        lines.addAll(scores.lines());
        Map<String, HorizonScores.Line> series = scores.bySeries();
        if (series.size() > 1) {
            lines.add("");
            if (!Double.isNaN(all.naiveRmse())) {
                lines.add(String.format(
                                Locale.ROOT,
                                "%,d of %,d series have a lower RMSE than the naive forecast.",
                                series.values().stream()
                                        .filter(own -> own.rmse() < own.naiveRmse())
                                        .count(),
                                series.size())
                        + (series.size() > MOST_SERIES_PRINTED
                                ? " These " + MOST_SERIES_PRINTED + " compare worst with it."
                                : ""));
            }
            List<Map.Entry<String, HorizonScores.Line>> shown = series.entrySet().stream()
                    .sorted(Comparator.comparingDouble(own -> series.size() > MOST_SERIES_PRINTED
                            ? own.getValue().naiveRmse() / own.getValue().rmse()
                            : 0))
                    .limit(MOST_SERIES_PRINTED)
                    .map(own -> Map.entry(BriefText.of(own.getKey().replaceAll("\\p{Cc}", " ")), own.getValue()))
                    .toList();
            int width =
                    shown.stream().mapToInt(own -> own.getKey().length()).max().orElseThrow();
            lines.add(HorizonScores.Line.heading("Series", width));
            shown.forEach(own -> lines.add(own.getValue().text(own.getKey(), width)));
        }
        return String.join(System.lineSeparator(), lines);
    }

    private List<String> keysOf(String text) {
        return keyed.keys().size() > 1
                ? KeyText.split(text)
                : keyed.keys().stream().map(only -> text).toList();
    }

    private ResultTable table(Header leading, List<ResultTable.Section> sections) {
        return new ResultTable(
                leading.with(Header.Content.COUNT, "rows").with(Header.Content.NUMBER, FIGURES),
                List.of(engine.distribute(List.<ResultTable.Piece>of(new ResultTable.Ready(sections)))),
                List.of());
    }

    private static DoubleStream numbers(HorizonScores.Line line) {
        return DoubleStream.of(
                (double) line.rows(),
                line.rmse(),
                line.naiveRmse(),
                line.mase(),
                line.naiveMase(),
                line.msis(),
                line.coverage());
    }
}
