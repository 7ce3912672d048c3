package io.copse.planning;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Rows;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Outputs;
import io.copse.partitioning.model.Outputs.OutputColumn;
import io.copse.partitioning.model.Statistic;
import io.copse.partitioning.series.Horizon;
import io.copse.partitioning.series.SeriesKeys;
import io.copse.partitioning.settings.Limits;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.QueryRow;
import io.copse.scorer.Plan;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Sample paths of a model's series, and the sums and totals that follow from them. */
public final class SamplePaths implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int BATCH_ROWS = 16_384;

    private final Model model;
    private final Plan plan;
    private final boolean hasFuture;

    /** One shard's part of it. */
    record Work(
            Engine.Shared<Model> model,
            Engine.Shared<Roster> roster,
            Plan plan,
            PlacedModel.Delivery<Rows> delivery,
            boolean hasFuture)
            implements Serializable {
        PathDrawer drawer() {
            return new PathDrawer(model.get(), roster.get(), plan, delivery.open(model.get()));
        }

        List<PathDrawer.Series> queries(PathDrawer drawer) {
            return drawer.queries(delivery.index(), hasFuture ? Optional.of(delivery.arrived()) : Optional.empty());
        }
    }

    /** Refuses what cannot be done, before any future row is read. */
    public SamplePaths(Model model, Plan given, boolean hasFuture) {
        PlacedModel.planningHead(model, "draw paths, sums or totals");
        this.model = model;
        this.hasFuture = hasFuture;
        if (given.sum() < 1) {
            throw new InvalidInputException("A sum has " + given.sum() + " steps; give 1 or more.");
        }
        if (given.draws() < 1 || given.draws() > Limits.JOINT_SAMPLE_DRAWS) {
            throw new InvalidInputException("The number of paths is " + given.draws() + "; ask for 1 to "
                    + Limits.JOINT_SAMPLE_DRAWS + ", and change the seed for more.");
        }
        String horizon =
                given.horizon().isEmpty() && !hasFuture && given.sum() > 1 ? given.sum() + " steps" : given.horizon();
        if (!horizon.isEmpty()) {
            Horizon unused =
                    new Horizon(model, horizon, given.step(), hasFuture ? Optional.of(List.of()) : Optional.empty());
        } else if (!hasFuture || !given.step().isEmpty()) {
            throw new InvalidInputException("Say how far to forecast with a horizon, such as 14d, or "
                    + (hasFuture ? "leave out the step." : "give the future rows."));
        }
        plan = new Plan(
                horizon,
                given.step(),
                given.sum(),
                given.totalled(),
                given.keys().stream().map(this::keyColumn).distinct().toList(),
                given.draws(),
                given.seed(),
                given.level(),
                given.quantiles());
    }

    /** Encodes future rows in batches, wherever they are. With a horizon, those that no series asks for are ignored, as in a forecast. */
    public Iterator<FutureRows> encode(Iterator<QueryRow> rows) {
        return Stream.generate(() -> nextBatch(rows))
                .takeWhile(batch -> !batch.isEmpty())
                .map(batch -> FutureRows.of(model, batch, plan.horizon().isEmpty()))
                .iterator();
    }

    private static List<QueryRow> nextBatch(Iterator<QueryRow> rows) {
        List<QueryRow> batch = new ArrayList<>();
        while (batch.size() < BATCH_ROWS && rows.hasNext()) {
            batch.add(rows.next());
        }
        return batch;
    }

    /** For a model in this JVM.  */
    public Optional<Distributed<FutureRows>> place(List<QueryRow> rows, Engine engine) {
        return hasFuture ? Optional.of(PlacedModel.distributed(encode(rows.iterator()), engine)) : Optional.empty();
    }

    /** A row for each path and time. The future rows have been through {@link #encode}. */
    public ResultTable draws(PlacedModel placed, Optional<Distributed<FutureRows>> future) {
        return table(placed, future, new PathTable(plan, null));
    }

    /** The prediction, the variance, the interval and the quantiles of the plan. */
    public ResultTable totals(PlacedModel placed, Optional<Distributed<FutureRows>> future) {
        double level = probability("The level", plan.level());
        List<OutputColumn> columns = new ArrayList<>(List.of(
                new OutputColumn("prediction", "", Statistic.MEAN),
                new OutputColumn("variance", "", Statistic.VARIANCE),
                new OutputColumn("lower", "", Statistic.lower(level)),
                new OutputColumn("upper", "", Statistic.upper(level))));
        for (double quantile : plan.quantiles()) {
            Statistic statistic = Statistic.quantile(probability("A quantile", quantile));
            columns.add(new OutputColumn("quantile_" + Feature.number("").text(quantile), "", statistic));
        }
        return totals(placed, future, new Outputs(columns, false));
    }

    /** With other columns, each of one number that draws can give. */
    public ResultTable totals(PlacedModel placed, Optional<Distributed<FutureRows>> future, Outputs outputs) {
        return table(placed, future, new PathTable(plan, outputs));
    }

    static double probability(String subject, double value) {
        if (!(value > 0 && value < 1)) {
            throw new InvalidInputException(
                    subject + " is " + value + "; give a probability between 0 and 1, such as 0.95.");
        }
        return value;
    }

    private ResultTable table(PlacedModel placed, Optional<Distributed<FutureRows>> future, PathTable table) {
        Engine.Shared<Model> shared = placed.engine().share(model);
        Roster roster = Roster.of(model, future);
        Engine.Shared<Roster> numbers = placed.engine().share(roster);
        boolean given = hasFuture;
        Distributed<Work> work = future.map(rows -> placed.<FutureRows, Rows>send(
                        rows,
                        batch -> PlacedModel.route(
                                shared.get().head(),
                                batch.numbered(
                                        numbers.get(),
                                        Horizon.forecaster(shared.get()).columns()))))
                .orElseGet(placed::sendNothing)
                .map(delivery -> new Work(shared, numbers, table.plan(), delivery, given));
        return plan.totalled()
                ? SeriesTotals.of(placed, roster, work, table)
                : new ResultTable(
                        table.header(Header.of(model)),
                        List.of(work.<ResultTable.Piece>map(own -> () -> ofEachSeries(own, table))),
                        roster.warnings());
    }

    private static Stream<ResultTable.Section> ofEachSeries(Work work, PathTable table) {
        PathDrawer drawer = work.drawer();

        return work.queries(drawer).stream()
                .map(series -> table.section(work.roster().get().valuesOf(series.number()), drawer.draw(series)));
    }

    private String keyColumn(String name) {
        List<String> columns = SeriesKeys.of(model).columns();
        return Stream.concat(
                        columns.stream().filter(name::equals), columns.stream().filter(name::equalsIgnoreCase))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException("Totals cannot be kept apart by '" + name + "', as "
                        + (columns.isEmpty()
                                ? "the model has no key column"
                                : "the model's key columns are " + String.join(", ", columns))
                        + ". Train with it among the series columns, or leave it out."));
    }
}
