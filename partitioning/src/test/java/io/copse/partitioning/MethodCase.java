package io.copse.partitioning;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.registry.Methods;
import io.copse.partitioning.settings.Edges;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.specialist.interactions.Flock;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A small table that suits a method, with its columns, quick settings and some encoded queries. */
public record MethodCase(TestTable table, Columns columns, Settings settings, Points queries) {
    public static MethodCase of(String expert, int rows) {
        Settings settings = TestTable.quickSettings(expert);
        Points unit = TestTable.surface(100, 2).points();
        SplittableRandom random = new SplittableRandom(1);
        return switch (expert) {
            case "graph" ->
                new MethodCase(
                        numbered(rows, row -> new double[] {
                            row % 40, Math.floor(random.nextExponential() * (3 + 2 * Math.sin(row % 40 / 4.0)))
                        }),
                        columns(category("node", Feature.Role.NODE)),
                        settings.withEdges(Edges.of(
                                IntStream.range(0, 50)
                                        .mapToObj(node -> new Object[] {"" + node, "" + (node + 1) % 50})
                                        .toList(),
                                "a ring")),
                        new Points(Vectors.of(100, query -> query % 51 - 1), 100, 1));
            case "replicates" ->
                new MethodCase(
                        numbered(rows, row -> new double[] {
                            row % 20 / 20.0,
                            Math.floor(row / 20.0),
                            Math.sin(row % 20 / 4.0) + Math.cos(row / 15.0) / 2 + random.nextGaussian() / 10
                        }),
                        columns(time(), category("trial", Feature.Role.SERIES)),
                        settings,
                        new Points(Vectors.of(200, at -> at % 2 == 0 ? unit.values()[at] : at % 5 - 1), 100, 2));
            case "interactions" -> Flock.example(rows, settings);
            case "epidemic" ->
                new MethodCase(
                        numbered(rows / 4, day -> new double[] {
                            day,
                            1e6,
                            Math.rint(2e4 / (1 + Math.exp(4 - day / 8.0))),
                            Math.rint(300 / (1 + Math.exp(5.5 - day / 8.0)))
                        }),
                        columns(time(), Feature.number("population"), Feature.number("cases")),
                        settings.withOption("days", "10"),
                        new Points(Vectors.of(300, at -> (at + 33) % (rows / 4 + 10)), 100, 3));
            default -> {
                TestTable table = TestTable.surface(rows, 1).onGrid();
                yield new MethodCase(
                        table, table.columnsFor(Methods.named(expert).declaration()), settings, unit);
            }
        };
    }

    public static TestTable numbered(int count, IntFunction<double[]> row) {
        return new TestTable(IntStream.range(0, count).mapToObj(row).toList());
    }

    public static Columns columns(Feature... features) {
        return new Columns(List.of(features), "y", "", false);
    }

    public static Feature time() {
        return Feature.of("time", Feature.Type.NUMBER, Feature.Role.TIME);
    }

    public static Feature category(String name, Feature.Role role) {
        return Feature.of(name, Feature.Type.CATEGORY, role);
    }

    public ResidentModel fit() {
        return fit(table, settings);
    }

    public ResidentModel fit(TestTable rows, Settings chosen) {
        return rows.fit(columns, chosen, 1000, 2);
    }
}
