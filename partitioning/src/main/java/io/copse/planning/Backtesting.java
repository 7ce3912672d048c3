package io.copse.planning;

import io.copse.InvalidInputException;
import io.copse.evaluation.HorizonScores;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.series.Cadence;
import io.copse.partitioning.series.Forecaster;
import io.copse.partitioning.series.Horizon;
import io.copse.partitioning.series.LocalCalendar;
import io.copse.partitioning.series.NaiveForecast;
import io.copse.partitioning.series.Reach;
import io.copse.partitioning.series.SeriesKeys;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.KeyText;
import io.copse.partitioning.table.RawBlock;
import io.copse.scorer.Origins;
import io.copse.training.RowLayout;
import io.copse.training.TrainedModel;
import io.copse.training.Training;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * Evaluation on a rolling origin (Tashman, 2000, "Out-of-sample tests of forecasting accuracy"). Each origin has a fit of its own to the
 * rows up to it, which then forecasts the rows after it from their true covariates.
 */
public final class Backtesting {
    private final Training training;
    private final Origins origins;

    /** One shard's forecasts from one origin. */
    private record Trial(List<ResultTable.Section> rows, Tally tally) implements Serializable {}

    /** @param newSeriesRows later rows of series that had not begun */
    private record Tally(HorizonScores scores, long newSeriesRows) implements Serializable {}

    /** Refuses bad origins at once, before any row is read. */
    public Backtesting(Training training, Origins origins) {
        OriginTimes.requireSound(origins);
        this.training = training;
        this.origins = origins;
    }

    /** In this JVM, of rows that the layout has packed. */
    public BacktestResult run(RowLayout layout, Iterator<RawBlock> packed) {
        Engine engine = PlacedModel.threads();
        return run(layout, PlacedModel.distributed(packed, engine), engine, fit -> {});
    }

    /**
     * The result lasts until the engine closes.
     *
     * @param announce is told of each fit as it begins
     */
    public BacktestResult run(RowLayout layout, Distributed<RawBlock> input, Engine engine, Consumer<String> announce) {
        Columns columns = layout.columns();
        int position = Arrays.stream(Feature.withRole(Feature.Role.TIME, columns.features()))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException(
                        "A backtest needs the time of each row. Name that column, as with --time COLUMN."));
        if (columns.hasClasses() || columns.hasSeveralLabels()) {
            throw new InvalidInputException(
                    "A backtest needs one number as the label of each row, and '" + columns.label() + "' holds "
                            + (columns.hasClasses() ? "classes" : "several") + ". Choose another label.");
        }
        Feature time = columns.features().get(position);
        Reach horizon = new Reach(origins.horizon(), "The horizon", time.isTime());
        Distributed<RawBlock> blocks = input.keep();
        LabelledBlocks.requireUsable(columns, blocks);
        OriginTimes finder =
                new OriginTimes(columns, blocks, position, training.settings().premises());
        double[] times = finder.of(origins, horizon);

        double level = origins.level();
        HorizonScores scores = HorizonScores.ofBacktest(level);
        List<Distributed<ResultTable.Piece>> pieces = new ArrayList<>();
        long newSeriesRows = 0;
        Model model = null;
        for (double origin : times) {
            announce.accept("Fitting to the rows up to " + finder.text(origin) + " (origin " + (pieces.size() + 1)
                    + " of " + times.length + ")");
            Distributed<RawBlock> earlier =
                    blocks.map(block -> LabelledBlocks.where(block, position, own -> own <= origin));
            TrainedModel trained = training.fit(layout, earlier, engine);
            model = trained.model();
            Horizon.forecaster(model);
            Engine.Shared<Model> shared = engine.share(model);
            Distributed<Trial> trials = new PlacedModel(model, trained.shards(), engine)
                    .<RawBlock, Rows>send(
                            blocks,
                            block -> PlacedModel.route(
                                    shared.get().head(),
                                    LabelledBlocks.encode(
                                            LabelledBlocks.where(block, position, own -> own > origin), shared.get())))
                    .map(delivery -> trial(shared.get(), delivery, origin, horizon, level))
                    .keep();
            for (Tally tally : trials.collect("Forecasting", Trial::tally)) {
                scores.merge(tally.scores);
                newSeriesRows += tally.newSeriesRows;
            }
            earlier.release();
            trained.shards().release();
            pieces.add(trials.map(trial -> new ResultTable.Ready(trial.rows)));
        }
        if (model == null || scores.byStep().isEmpty()) {
            throw new InvalidInputException(
                    "No series has a row within the horizon of any origin, so there is nothing to score. Choose other origins, or a longer horizon.");
        }
        List<String> warnings = new ArrayList<>(model.summary().warnings());
        if (newSeriesRows > 0) {
            warnings.add("Some series began after an origin, and are left out of its forecasts.");
        }
        Header keyed = Header.of(model);
        Header header = keyed.with(Header.Content.TIME, "origin")
                .with(Header.Content.COUNT, "step")
                .withTime()
                .with(Header.Content.NUMBER, "actual", "prediction", "variance", "lower", "upper", "naive");
        return new BacktestResult(
                new ResultTable(header, pieces, warnings),
                Arrays.stream(times).mapToObj(finder::text).toList(),
                scores,
                keyed,
                engine);
    }

    private static Trial trial(
            Model model, PlacedModel.Delivery<Rows> delivery, double origin, Reach horizon, double level) {
        Forecaster head = Horizon.forecaster(model);
        SeriesKeys keys = SeriesKeys.of(model);
        Shard shard = delivery.open(model);
        boolean holdsEnds = head.holdsAnEnd(delivery.index());
        Map<Integer, Cadence> cadences = holdsEnds
                ? head.ends(shard).stream().collect(Collectors.toMap(Forecaster.End::key, Reach::cadenceOf))
                : Map.of();
        Map<Integer, NaiveForecast> naives = holdsEnds ? head.naiveForecasts(shard) : Map.of();
        LocalCalendar calendar = head.localCalendar();

        HorizonScores scores = HorizonScores.ofBacktest(level);
        List<ResultTable.Section> sections = new ArrayList<>();
        long newSeriesRows = 0;
        for (Rows later : PlacedModel.bySeries(delivery.arrived(), head.columns())) {
            int key = head.columns().keyOf(later.points(), 0);
            Cadence cadence = cadences.get(key);
            if (cadence == null) {
                newSeriesRows += later.count();
                continue;
            }
            double[] times = later.points().column(head.columns().time());
            long[] steps = Arrays.stream(times)
                    .mapToLong(time -> horizon.stepsWithin(calendar.toClock(origin), calendar.toClock(time), cadence))
                    .takeWhile(step -> step > 0)
                    .toArray();
            if (steps.length == 0) {
                continue;
            }
            Rows rows = later.select(Indices.range(steps.length));
            PredictiveDistribution predicted =
                    model.answer(weighted(rows), asked -> shard, false).total();
            Optional<NaiveForecast> naive =
                    Optional.ofNullable(naives.get(key)).map(own -> own.inUnits(model.labelScale()));
            DoubleStream.Builder values = DoubleStream.builder();
            for (int row = 0; row < steps.length; row++) {
                long sinceEnd = Math.max(1, cadence.stepsTo(calendar.toClock(times[row])));
                double repeated = naive.map(own -> model.labelScale().tidied(own.at(sinceEnd)))
                        .orElse(Double.NaN);
                scores.add(
                        KeyText.join(keys.valuesOf(key)),
                        steps[row],
                        rows.labels()[row],
                        predicted.select(row),
                        repeated,
                        naive.map(NaiveForecast::scale).orElse(0.0));
                DoubleStream.of(
                                origin,
                                (double) steps[row],
                                times[row],
                                rows.labels()[row],
                                predicted.mean(row),
                                predicted.variance(row),
                                predicted.lower(row, level),
                                predicted.upper(row, level),
                                repeated)
                        .forEach(values);
            }
            sections.add(
                    new ResultTable.Section(keys.valuesOf(key), values.build().toArray()));
        }
        return new Trial(sections, new Tally(scores, newSeriesRows));
    }

    /** Each query followed by its weight, which a model that was fitted without any ignores. */
    private static Points weighted(Rows rows) {
        int width = rows.dimensions() + 1;
        return new Points(
                Vectors.of(
                        rows.count() * width,
                        at -> at % width < width - 1
                                ? rows.points().get(at / width, at % width)
                                : rows.weights()[at / width]),
                rows.count(),
                width);
    }
}
