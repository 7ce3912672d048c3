package io.copse.scorer;

import io.copse.InvalidInputException;
import io.copse.TrainingSummary;
import io.copse.evaluation.Drift;
import io.copse.evaluation.Review;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.ClassDistribution;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.format.SavedModel;
import io.copse.partitioning.model.JointSamples;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Players;
import io.copse.partitioning.model.Reasons;
import io.copse.partitioning.model.RegionAverages;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.series.Horizon;
import io.copse.partitioning.settings.Suggestions;
import io.copse.partitioning.specialist.suggest.Suggester;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.KeyText;
import io.copse.partitioning.table.QueryEncoder;
import io.copse.partitioning.table.QueryRow;
import io.copse.partitioning.table.TimeZones;
import io.copse.training.Choices;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Predicts from named values in this JVM, with the same numbers as {@code transform}. Safe for use by many threads.
 * Experts are unpacked when a row first reaches them, so the first predictions take longer than the rest.
 *
 * @since 0.1.0
 */
@SuppressWarnings("MissingSummary") // Accessors carry only their version.
public final class Scorer {
    private final Model model;
    private final IntFunction<Shard> shards;
    private final QueryEncoder encoder;
    private final Set<String> attributes;
    private final double[] thresholds;

    /** Internal: use {@link #load}, or the {@code scorer()} of a fitted stage. */
    public Scorer(Model model, IntFunction<Shard> shards, double... thresholds) {
        this.thresholds = thresholds.clone();
        this.model = model;
        this.shards = shards;
        encoder = model.encoder();
        attributes = Horizon.attributesOf(model);
    }

    /**
     * Reads and checks a whole saved model.
     *
     * @since 0.1.0
     */
    public static Scorer load(Path folder) throws IOException {
        SavedModel saved = SavedModel.open(ModelFolder.local(folder.toString()));
        ResidentModel resident = saved.load();
        return new Scorer(
                resident.model(),
                resident::shard,
                saved.stage().thresholds(resident.model().classes().size()));
    }

    /**
     * The names that a row must have. It may lack those that are constant within each series.
     *
     * @since 0.1.0
     */
    public List<String> featureNames() {
        return model.features().stream().map(Feature::name).toList();
    }

    /** @since 0.1.0 */
    public TrainingSummary summary() {
        return model.summary();
    }

    /**
     * Predicts one row.
     *
     * @param row for each feature a number, a category's text or a {@code java.time} value. Null and NaN are missing
     *     values. If the model was trained with weights, an entry of that name sets the row's noise. Other entries are ignored.
     * @since 0.1.0
     */
    public Prediction predict(Map<String, ?> row) {
        return predictAll(List.of(row)).get(0);
    }

    /**
     * Predicts several rows, which is faster than one at a time and gives the same numbers. The exception is a model of series whose
     * covariates act with a delay: give it all future rows of a series in one call.
     *
     * @since 0.1.0
     */
    public List<Prediction> predictAll(List<? extends Map<String, ?>> rows) {
        requireClasses(false);
        PredictiveDistribution total = model.answer(encode(rows, model.weights().areUsed()), shards, false)
                .total();
        return IntStream.range(0, total.count())
                .mapToObj(i -> new Prediction(total.select(i)))
                .toList();
    }

    /**
     * The names of the labels, if the model has several.
     *
     * @since 0.2.0
     */
    public List<String> labels() {
        return model.labels();
    }

    /**
     * Predicts every label of one row, which then needs no {@code label_name}.
     *
     * @return in the order of {@link #labels}
     * @since 0.2.0
     */
    public List<Prediction> predictLabels(Map<String, ?> row) {
        if (labels().isEmpty()) {
            throw new InvalidInputException("The model has one label. Call predict or predictAll.");
        }
        Map<String, @Nullable Object> keyed = new HashMap<>(row);
        keyed.put(Feature.LABEL_NAME, null);
        PredictiveDistribution total = model.answerEveryLabel(
                        encode(List.of(keyed), model.weights().areUsed()), shards, false)
                .total();
        return IntStream.range(0, total.count())
                .mapToObj(i -> new Prediction(total.select(i)))
                .toList();
    }

    /**
     * Draws the underlying function, without noise, at up to 2,000 rows jointly. Each row has its predicted mean and
     * latent variance. Rows are correlated through the experts that they share, and independent if they share none.
     * A map or a hierarchical model takes up to 250,000.
     *
     * @return for each draw, the value at each row
     * @since 0.1.0
     */
    public double[][] sample(List<? extends Map<String, ?>> rows, int draws, long seed) {
        requireClasses(false);
        return JointSamples.draw(model, encode(rows, false), shards, draws, seed);
    }

    /**
     * The label's average over each region, with an interval that allows for how the rows' errors are correlated.
     *
     * @param rows the cells of the regions, such as those of a fine grid
     * @param by the entry that names a row's region; empty for one region of all rows
     * @param weight the entry that says how much a row counts, such as its area; empty for equally
     * @param level the probability of the intervals, such as 0.95
     * @return in the order of the regions' first rows
     * @since 0.3.0
     */
    public List<Average> averages(List<? extends Map<String, ?>> rows, String by, String weight, double level) {
        requireEntries(rows, List.of(by, weight));
        int features = model.features().size();
        IntFunction<QueryRow> cells = at -> {
            Map<String, ?> row = rows.get(at);
            QueryRow query = queryOf(row);
            return place -> place < features ? query.get(place) : row.get(place == features ? by : weight);
        };
        return RegionAverages.of(model, shards, rows.size(), cells, by, weight, level).stream()
                .map(region -> new Average(
                        region.key(), region.rows(), region.mean(), region.variance(), region.lower(), region.upper()))
                .toList();
    }

    /**
     * The rows that are most worth trying next, the most promising first: one round of Bayesian optimisation. They differ from
     * each other. There are fewer than asked for only if no more are within the search's limits.
     *
     * @param count from 1 to 100
     * @since 0.2.0
     */
    public List<Suggestion> suggest(int count, Search search) {
        Suggester suggester = new Suggester(model, shards, search.limits, search.constraints);
        Points rows = suggester.suggest(
                count,
                search.bound,
                new QueryEncoder(model.features())
                        .encodeAll(search.excluded.size(), at -> queryOf(search.excluded.get(at)), false),
                search.seed);
        PredictiveDistribution total =
                model.answer(suggester.asQueries(rows), shards, false).total();
        return IntStream.range(0, rows.count())
                .mapToObj(row -> new Suggestion(suggester.decode(rows, row), new Prediction(total.select(row))))
                .toList();
    }

    /**
     * The names of the classes; none if the model predicts numbers.
     *
     * @since 0.2.0
     */
    public List<String> classes() {
        return model.classes();
    }

    /**
     * As {@link #predict}, for a model of classes.
     *
     * @since 0.2.0
     */
    public ClassPrediction classify(Map<String, ?> row) {
        return classifyAll(List.of(row)).get(0);
    }

    /**
     * As {@link #predictAll}, for a model of classes.
     *
     * @since 0.2.0
     */
    public List<ClassPrediction> classifyAll(List<? extends Map<String, ?>> rows) {
        requireClasses(true);
        PredictiveDistribution total =
                model.answer(encode(rows, false), shards, false).total();
        return IntStream.range(0, total.count())
                .mapToObj(row -> new ClassPrediction(classes(), (ClassDistribution) total.select(row), thresholds))
                .toList();
    }

    /**
     * Carries each series on from its last row.
     *
     * @param horizon how far, such as 36h, 14d or 18mo. A plain number counts steps on dates, and the column's own units on numbers.
     * @param step the time between forecasts; empty for each series' own rhythm
     * @param future if the model has covariates, rows that hold them with the time and the series; otherwise none
     * @return series by series, each by ascending time
     * @since 0.3.0
     */
    public List<Forecast> forecast(String horizon, String step, List<? extends Map<String, ?>> future) {
        Horizon times = new Horizon(
                model, horizon, step, future.isEmpty() ? Optional.empty() : Optional.of(encodeRows(future)));
        return IntStream.range(0, model.head().shardCount())
                .filter(times::concerns)
                .boxed()
                .flatMap(shard -> times.queries(shards.apply(shard)).stream())
                .flatMap(queries -> forecasts(queries, times))
                .toList();
    }

    /**
     * Each feature's share of what the model explains, in the order of {@link #featureNames}.
     *
     * @since 0.3.0
     */
    public Map<String, Double> importances() {
        List<String> names = featureNames();
        Map<String, Double> shares = new LinkedHashMap<>();
        IntStream.range(0, names.size()).forEach(at -> shares.put(names.get(at), model.importances()[at]));
        return Collections.unmodifiableMap(shares);
    }

    /**
     * Scores the model on rows whose labels are known. Those without a usable label are counted as {@code skipped}.
     *
     * @param weight the entry that says how much a row counts; empty for equally
     * @param by the entry whose segments or periods are also scored; empty for none
     * @since 0.3.0
     */
    public Assessment evaluate(List<? extends Map<String, ?>> rows, String label, String weight, String by) {
        List<String> last = List.of(weight, by, label);
        requireEntries(rows, last);
        int width = model.features().size() + 1;
        Review review = Review.of(
                model, shards, new Review.Request(Choices.INTERVAL_LEVEL, thresholds, weight, by), rows.size(), at -> {
                    Map<String, ?> row = rows.get(at);
                    QueryRow query = queryOf(row);
                    @Nullable Object[] values = new Object[width + last.size()];
                    Arrays.setAll(values, place -> place < width ? query.get(place) : row.get(last.get(place - width)));
                    return values;
                });
        return new Assessment(review.figures(), review.toString());
    }

    /**
     * Compares the rows' features with those of training. The figure {@code moved} names those that differ. It needs no labels.
     *
     * @param weight for a model of a tally, the entry that counts the rows; empty for none
     * @since 0.3.0
     */
    public Assessment drift(List<? extends Map<String, ?>> rows, String weight) {
        Drift drift = Drift.of(model, rows.size(), at -> {
            Map<String, ?> row = rows.get(at);
            QueryRow query = queryOf(row);
            return place -> place < model.features().size() ? query.get(place) : row.get(weight);
        });
        return new Assessment(drift.figures(), drift.toString());
    }

    /**
     * Why a row gets its prediction. Of two classes it explains the log odds of the second, and of more those of the likeliest.
     *
     * @since 0.3.0
     */
    public Explanation explain(Map<String, ?> row) {
        return explainAll(List.of(row), "").get(0);
    }

    /**
     * As {@link #explain}, for several rows.
     *
     * @param className the class whose log odds are explained; empty for a number, or for the class that {@link #explain} takes
     * @since 0.3.0
     */
    public List<Explanation> explainAll(List<? extends Map<String, ?>> rows, String className) {
        List<String> names = Players.of(model).names();
        int wanted = Reasons.classNamed(className, model);
        Reasons reasons = reasons(rows);
        return IntStream.range(0, rows.size())
                .mapToObj(row -> {
                    int output = reasons.output(row, wanted);
                    return new Explanation(
                            names,
                            reasons.contributions(row)[output],
                            classes().isEmpty() ? "" : classes().get(output));
                })
                .toList();
    }

    /**
     * How much of a row's interval is noise and how much lack of data, and which feature makes the row unfamiliar.
     *
     * @since 0.3.0
     */
    public IntervalExplanation explainInterval(Map<String, ?> row) {
        Reasons reasons = reasons(List.of(row));
        return new IntervalExplanation(reasons.noiseShare(0), reasons.unfamiliarFeature(0));
    }

    /**
     * Up to so many training rows, the most similar first. There are none unless the model has local experts.
     *
     * @since 0.3.0
     */
    public List<SimilarRow> similarRows(Map<String, ?> row, int count) {
        return reasons(List.of(row)).similarRows(0, count).stream()
                .map(similar -> new SimilarRow(similar.values(), similar.label(), similar.distance()))
                .toList();
    }

    private Reasons reasons(List<? extends Map<String, ?>> rows) {
        return Reasons.of(model, shards, encode(rows, model.weights().areUsed()));
    }

    /** Internal: the features of each row, as the model takes them. */
    public List<double[]> encodeRows(List<? extends Map<String, ?>> rows) {
        return rows.stream().map(row -> encode(List.of(row), false).values()).toList();
    }

    private Stream<Forecast> forecasts(Points queries, Horizon horizon) {
        PredictiveDistribution total = model.answer(queries, shards, false).total();
        List<String> values = horizon.keysOf(queries);
        Map<String, String> keys = new LinkedHashMap<>();
        horizon.keyColumns().forEach(name -> keys.put(name, values.get(keys.size())));
        String series = KeyText.join(values);
        return IntStream.range(0, queries.count())
                .mapToObj(row -> new Forecast(
                        series,
                        TimeZones.valueOf(model.reading(), horizon.time(), horizon.timeOf(queries, row)),
                        new Prediction(total.select(row)),
                        Collections.unmodifiableMap(keys)));
    }

    /** An empty name asks for none. */
    private static void requireEntries(List<? extends Map<String, ?>> rows, List<String> names) {
        for (String name : names) {
            if (!name.isEmpty() && !rows.isEmpty() && rows.stream().noneMatch(row -> row.containsKey(name))) {
                throw new InvalidInputException("The rows have no column '" + name + "'. "
                        + Suggestions.hint(name, List.copyOf(rows.get(0).keySet())));
            }
        }
    }

    private void requireClasses(boolean wanted) {
        if (classes().isEmpty() == wanted) {
            throw new InvalidInputException(
                    wanted
                            ? "The model predicts numbers. Call predict or predictAll."
                            : "The model predicts classes. Call classify or classifyAll.");
        }
    }

    private Points encode(List<? extends Map<String, ?>> rows, boolean weighted) {
        return encoder.encodeAll(rows.size(), at -> queryOf(rows.get(at)), weighted);
    }

    /** Internal: a row's values in the order of the features. */
    public QueryRow queryOf(Map<String, ?> row) {
        List<Feature> features = model.features();
        return position -> position < features.size()
                ? valueOf(features.get(position).name(), row)
                : row.get(model.weights().column());
    }

    private @Nullable Object valueOf(String name, Map<String, ?> row) {
        Object value = row.get(name);
        if (value != null || row.containsKey(name)) {
            return value;
        }
        List<String> alike =
                row.keySet().stream().filter(name::equalsIgnoreCase).toList();
        if (alike.size() == 1) {
            return row.get(alike.get(0));
        }
        if (alike.isEmpty() && attributes.contains(name)) {
            return null;
        }
        throw new InvalidInputException("The row has no value for feature '" + name + "'"
                + Suggestions.nearest(name, row.keySet())
                        .map(near -> ", though it has '" + near + "'")
                        .orElse("")
                + ". Add one; null or NaN says that it is missing.");
    }
}
