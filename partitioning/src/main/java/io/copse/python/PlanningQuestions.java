package io.copse.python;

import com.fasterxml.jackson.databind.JsonNode;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.table.TimeZones;
import io.copse.planning.Anomalies;
import io.copse.planning.BacktestResult;
import io.copse.planning.FutureRows;
import io.copse.planning.Header;
import io.copse.planning.PlacedModel;
import io.copse.planning.ResultTable;
import io.copse.planning.SamplePaths;
import io.copse.planning.Update;
import io.copse.scorer.Plan;
import io.copse.training.LocalModel;
import io.copse.training.RowLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Python's requests for paths, totals, anomalies and updates, and the form in which it gets tables. */
public final class PlanningQuestions {
    private PlanningQuestions() {}

    public static Plan planOf(String json) {
        return Wire.as(Plan.class, Wire.parse(json));
    }

    static Map<String, Object> paths(LocalModel model, JsonNode question) {
        SentRows sent = SentRows.of(question);
        SamplePaths paths =
                new SamplePaths(model.resident().model(), Wire.as(Plan.class, question.path("plan")), sent.width() > 0);
        PlacedModel placed = PlacedModel.of(model.resident());
        Optional<Distributed<FutureRows>> future = paths.place(
                IntStream.range(0, sent.width() > 0 ? sent.count() : 0)
                        .mapToObj(sent::get)
                        .toList(),
                placed.engine());
        return tables(
                "", question.path("summed").asBoolean() ? paths.totals(placed, future) : paths.draws(placed, future));
    }

    static Map<String, Object> anomalies(LocalModel model) {
        return tables("", Anomalies.of(PlacedModel.of(model.resident()), false));
    }

    /** The columns are the features, the label, and perhaps the weight. */
    static Update update(LocalModel model, JsonNode request) {
        SentRows rows = SentRows.of(request);
        int features = model.resident().model().features().size();
        RowLayout layout = Update.layout(
                model.resident().model(),
                model.stage().text("labelCol"),
                rows.width() > features + 1,
                request.path("skipInvalid").asBoolean());
        return Update.of(
                model,
                layout,
                layout.pack(
                        IntStream.range(0, rows.count()).iterator(), (row, block) -> rows.addTo(block, row, features)));
    }

    static Map<String, Object> of(BacktestResult result) {
        return tables(result.toString(), result.forecasts(), result.byHorizon(), result.bySeries());
    }

    /** The numbers of all tables follow one another. Each run of rows has its keys once. */
    private static Map<String, Object> tables(String report, ResultTable... results) {
        DoubleStream.Builder values = DoubleStream.builder();
        List<Map<String, Object>> tables = new ArrayList<>();
        for (ResultTable result : results) {
            Header header = result.header();
            List<List<String>> keys = new ArrayList<>();
            List<Integer> lengths = new ArrayList<>();
            result.sections().forEachOrdered(section -> {
                keys.add(section.keys());
                lengths.add(section.values().length / header.headings().size());
                Arrays.stream(section.values()).forEachOrdered(values);
            });
            tables.add(Map.of(
                    "keyColumns",
                    header.keys(),
                    "headings",
                    header.headings(),
                    "keys",
                    keys,
                    "lengths",
                    lengths,
                    "isTime",
                    header.time().isTime(),
                    "zone",
                    header.zone(),
                    "zoned",
                    TimeZones.heldInstants(header.reading(), header.time().name())));
        }
        return Map.of(
                "tables",
                tables,
                "report",
                report,
                "warnings",
                results[0].warnings(),
                Wire.VALUES,
                Wire.encode(values.build().toArray()));
    }
}
