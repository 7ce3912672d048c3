package io.copse.api;

import io.copse.InvalidInputException;
import io.copse.TrainingSummary;
import io.copse.kernels.data.Parallel;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.settings.Decision;
import io.copse.partitioning.table.QueryRow;
import io.copse.planning.Anomalies;
import io.copse.planning.Backtesting;
import io.copse.planning.PlacedModel;
import io.copse.planning.SamplePaths;
import io.copse.planning.Update;
import io.copse.scorer.Assessment;
import io.copse.scorer.Average;
import io.copse.scorer.ClassPrediction;
import io.copse.scorer.Explanation;
import io.copse.scorer.Forecast;
import io.copse.scorer.Origins;
import io.copse.scorer.Plan;
import io.copse.scorer.Prediction;
import io.copse.scorer.Scorer;
import io.copse.training.Choices;
import io.copse.training.LocalModel;
import io.copse.training.RowLayout;
import io.copse.training.Training;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * A fitted model in this JVM. The same rows, params and seed give the same model as on Spark. Safe for use by many threads.
 *
 * <pre>{@code
 * GaussianProcess model = GaussianProcess.fit(table, Params.label("price"));
 * Prediction price = model.predict(Map.of("carat", 0.7, "cut", "Ideal"));
 * }</pre>
 *
 * @since 0.3.0
 */
public final class GaussianProcess {
    /** Rows that one thread scores at a time. */
    private static final int SHARE_ROWS = 8192;

    private final LocalModel model;
    private final Scorer scorer;

    private GaussianProcess(LocalModel model) {
        this.model = model;
        scorer = new Scorer(
                model.resident().model(),
                model.resident()::shard,
                model.stage().thresholds(model.summary().classes().size()));
    }

    /**
     * Trains on all of this JVM's cores. The class path needs Breeze and Scala's library, which nothing else here does.
     *
     * @throws InvalidInputException if the table or the params cannot be used; the message says what to change
     * @since 0.3.0
     */
    public static GaussianProcess fit(Table table, Params params) {
        requireOptimiser();
        Training training = new Training(params.settings);
        TrainingRows rows = new TrainingRows(table, params);
        return new GaussianProcess(training.fit(rows.layout(), rows.iterator()));
    }

    /**
     * Fits a model to the rows up to each origin, and scores its forecasts of the rows after it.
     *
     * @since 0.3.0
     */
    public static Backtest backtest(Table table, Params params, Origins origins) {
        requireOptimiser();
        Backtesting backtesting = new Backtesting(new Training(params.settings), origins);
        TrainingRows rows = new TrainingRows(table, params);
        RowLayout layout = rows.layout();
        return new Backtest(backtesting.run(layout, layout.pack(rows.iterator())));
    }

    /**
     * Reads a model that this class, a stage, the command line or Python saved.
     *
     * @since 0.3.0
     */
    public static GaussianProcess load(Path folder) throws IOException {
        return new GaussianProcess(LocalModel.load(ModelFolder.local(folder.toString())));
    }

    /**
     * Saves to a new folder, which every part of Copse opens. It holds the training rows.
     *
     * @since 0.3.0
     */
    public void save(Path folder) throws IOException {
        save(folder, false);
    }

    /**
     * As {@link #save(Path)}, and may replace an earlier model, once this one is complete.
     *
     * @since 0.3.0
     */
    public void save(Path folder, boolean overwrite) throws IOException {
        ModelFolder target = ModelFolder.local(folder.toString());
        if (!overwrite && target.isOccupied()) {
            throw new InvalidInputException("'" + folder
                    + "' is in use. Choose another path, or replace a model there with save(folder, true).");
        }
        model.save(target, overwrite);
    }

    /**
     * The distribution of one row's label, as {@link Scorer#predict} describes.
     *
     * @since 0.3.0
     */
    public Prediction predict(Map<String, ?> row) {
        return scorer.predict(row);
    }

    /**
     * The distribution of each row's label. Columns that the model does not know are ignored.
     *
     * @since 0.3.0
     */
    public List<Prediction> predict(Table table) {
        return inShares(table, scorer::predictAll);
    }

    /**
     * The probabilities of one row's classes.
     *
     * @since 0.3.0
     */
    public ClassPrediction classify(Map<String, ?> row) {
        return scorer.classify(row);
    }

    /**
     * The probabilities of each row's classes.
     *
     * @since 0.3.0
     */
    public List<ClassPrediction> classify(Table table) {
        return inShares(table, scorer::classifyAll);
    }

    /**
     * Why a row gets its prediction, as {@link Scorer#explain} describes. The {@link #scorer} also explains its interval.
     *
     * @since 0.3.0
     */
    public Explanation explain(Map<String, ?> row) {
        return scorer.explain(row);
    }

    /**
     * Why each row gets its prediction.
     *
     * @since 0.3.0
     */
    public List<Explanation> explain(Table table) {
        return inShares(table, rows -> scorer.explainAll(rows, ""));
    }

    /** Carries each series on from its last row, at its own rhythm.
     *
     * @param horizon how far, such as 36h, 14d or 18mo. A plain number counts steps on dates, and the column's own units on numbers.
     * @since 0.3.0
     */
    public List<Forecast> forecast(String horizon) {
        return forecast(horizon, "", Table.empty());
    }

    /**
     * With a step and future covariates, as {@link Scorer#forecast} describes.
     *
     * @since 0.3.0
     */
    public List<Forecast> forecast(String horizon, String step, Table future) {
        return scorer.forecast(horizon, step, future.rows());
    }

    /**
     * Possible futures, noise included: the keys, the time, {@code path} from 1, and {@code value}. Sums and totals are as in {@link #totals}.
     *
     * @param future the future rows, with the covariates; {@link Table#empty} if the model has none and the plan has a horizon
     * @since 0.3.0
     */
    public Table paths(Plan plan, Table future) {
        SamplePaths paths =
                new SamplePaths(model.resident().model(), plan, !future.names().isEmpty());
        PlacedModel placed = PlacedModel.of(model.resident());
        return ResultTables.toTable(paths.draws(placed, paths.place(queries(future), placed.engine())));
    }

    /**
     * The distribution of sums over steps and of totals over series, from joint paths. The columns are the keys that are kept, the time,
     * {@code until} for a sum, {@code parts}, which counts the rows that were added up, and then {@code prediction}, {@code variance},
     * {@code lower}, {@code upper} and any quantiles.
     *
     * @param future as for {@link #paths}
     * @since 0.3.0
     */
    public Table totals(Plan plan, Table future) {
        SamplePaths paths =
                new SamplePaths(model.resident().model(), plan, !future.names().isEmpty());
        PlacedModel placed = PlacedModel.of(model.resident());
        return ResultTables.toTable(paths.totals(placed, paths.place(queries(future), placed.engine())));
    }

    /**
     * The label's average over all rows, such as the cells of a region, with its 95% interval.
     *
     * @since 0.3.0
     */
    public Average average(Table cells) {
        return averages(cells, "", "").get(0);
    }

    /**
     * The label's average over each region with its 95% interval, as {@link Scorer#averages} describes.
     *
     * @since 0.3.0
     */
    public List<Average> averages(Table cells, String by, String weight) {
        return scorer.averages(cells.rows(), by, weight, Choices.INTERVAL_LEVEL);
    }

    /**
     * Every row that a model of series holds: the keys, the time, {@code actual}, {@code expected}, {@code score} in deviations, and {@code unusual}.
     *
     * @since 0.3.0
     */
    public Table anomalies() {
        return ResultTables.toTable(Anomalies.of(PlacedModel.of(model.resident()), false));
    }

    /**
     * A model of series that has taken in more rows, without learning anew. They may be of new series, and they replace the rows that
     * their series has at the same times. This model stays as it is.
     *
     * @since 0.3.0
     */
    public GaussianProcess update(Table rows) {
        NewRows added = new NewRows(rows, model, scorer);
        return new GaussianProcess(
                Update.of(model, added.layout(), added.packed()).trained().collect());
    }

    /**
     * What was chosen, how well held-out rows were predicted, and any warnings.
     *
     * @since 0.3.0
     */
    public TrainingSummary summary() {
        return model.summary();
    }

    /**
     * Each feature's share of what the model explains, by its name.
     *
     * @since 0.3.0
     */
    public Map<String, Double> importances() {
        return scorer.importances();
    }

    /**
     * The same model for everything else: several labels at once, joint samples, and suggestions of what to try next.
     *
     * @since 0.3.0
     */
    public Scorer scorer() {
        return scorer;
    }

    /**
     * Scores the model on rows that have its label. They count by the weight of training, if the table has that column.
     *
     * @since 0.3.0
     */
    public Assessment evaluate(Table table) {
        return evaluate(table, "");
    }

    /**
     * As {@link #evaluate(Table)}, and also for each segment or period of a column.
     *
     * @since 0.3.0
     */
    public Assessment evaluate(Table table, String by) {
        String weight = model.stage().text("weightCol");
        return scorer.evaluate(
                table.rows(), model.stage().text("labelCol"), table.names().contains(weight) ? weight : "", by);
    }

    /**
     * Compares the table's features with those of training, as {@link Scorer#drift} describes.
     *
     * @since 0.3.0
     */
    public Assessment drift(Table table) {
        return scorer.drift(table.rows(), model.stage().text("weightCol"));
    }

    /**
     * The same model of two classes, predicting this one when its probability is above the threshold. That is saved with it.
     *
     * @since 0.3.0
     */
    public GaussianProcess withThreshold(String positive, double threshold) {
        return new GaussianProcess(model.deciding(Decision.above(positive, threshold)));
    }

    /**
     * The same model, predicting the class of least expected cost. That is saved with it.
     *
     * @param costs for each class, what it costs to mistake a row that has it for another
     * @since 0.3.0
     */
    public GaussianProcess withCosts(Map<String, ? extends Number> costs) {
        return new GaussianProcess(model.deciding(Decision.costing(costs)));
    }

    private List<QueryRow> queries(Table table) {
        return table.rows().stream().map(scorer::queryOf).toList();
    }

    private <T> List<T> inShares(Table table, Function<List<? extends Map<String, ?>>, List<T>> answer) {
        List<? extends Map<String, ?>> rows = table.rows();
        int shareRows = model.resident().model().head().readsEarlierQueries() ? Math.max(1, rows.size()) : SHARE_ROWS;
        List<List<T>> shares = Parallel.map(
                Runtime.getRuntime().availableProcessors(),
                (rows.size() + shareRows - 1) / shareRows,
                share -> answer.apply(rows.subList(share * shareRows, Math.min(rows.size(), (share + 1) * shareRows))));
        return shares.stream().flatMap(List::stream).toList();
    }

    /** Or else the fit would fail much later, on another thread, with the name of some inner class. */
    private static void requireOptimiser() {
        try {
            Class.forName("breeze.optimize.LBFGS", false, GaussianProcess.class.getClassLoader());
        } catch (ClassNotFoundException | NoClassDefFoundError absent) {
            throw new IllegalStateException(
                    "Training needs Breeze's optimiser. Add org.scalanlp:breeze_2.13:2.1.0 and org.scala-lang:scala-library:2.13.18 to the class path.",
                    absent);
        }
    }
}
