package io.copse.planning;

import io.copse.kernels.data.Rows;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.series.PlanningHead;
import io.copse.partitioning.series.SeriesKeys;
import io.copse.partitioning.table.LabelScale;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How unusual each row that a model holds is, beside what all other rows predict for it. */
public final class Anomalies {

    private Anomalies() {}

    /** By key and time. */
    public static ResultTable of(PlacedModel placed, boolean onlyUnusual) {
        PlacedModel.planningHead(placed.model(), "judge its past rows");
        Header header = Header.of(placed.model())
                .withTime()
                .with(Header.Content.NUMBER, "actual", "expected", "score")
                .with(Header.Content.FLAG, "unusual");
        Engine.Shared<Model> model = placed.engine().share(placed.model());
        return new ResultTable(
                header,
                List.of(placed.<Rows>sendNothing()
                        .<ResultTable.Piece>map(
                                delivery -> () -> sections(model.get(), delivery.open(model.get()), onlyUnusual))),
                List.of());
    }

    private static Stream<ResultTable.Section> sections(Model model, Shard shard, boolean onlyUnusual) {
        SeriesKeys keys = SeriesKeys.of(model);
        LabelScale scale = model.labelScale();
        return ((PlanningHead) model.head())
                .pastRows(shard).stream()
                        .map(past -> new ResultTable.Section(
                                keys.valuesOf(past.key()),
                                IntStream.range(0, past.times().length)
                                        .filter(row -> !onlyUnusual || past.unusual()[row])
                                        .boxed()
                                        .flatMapToDouble(row -> DoubleStream.of(
                                                past.times()[row],
                                                scale.tidied(scale.restore(past.labels()[row])),
                                                scale.restore(past.expected()[row]),
                                                past.scores()[row],
                                                past.unusual()[row] ? 1 : 0))
                                        .toArray()));
    }
}
