package io.copse.api;

import io.copse.InvalidInputException;
import io.copse.partitioning.settings.Bounds;
import io.copse.partitioning.settings.Settings;
import io.copse.training.Choices;
import io.copse.training.EdgeTable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Which column plays which part, and how to fit. The names and the defaults are those of the Spark stages' params, without
 * "Col". Immutable: each method returns a changed copy. {@link GaussianProcess#fit} checks the values.
 *
 * @since 0.3.0
 */
public final class Params {
    /** By the param that names them. */
    final Map<String, List<String>> columns;

    final Settings settings;
    final boolean skipInvalid;
    final boolean saveRows;

    private Params(Map<String, List<String>> columns, Settings settings, boolean skipInvalid, boolean saveRows) {
        this.columns = columns;
        this.settings = settings;
        this.skipInvalid = skipInvalid;
        this.saveRows = saveRows;
    }

    /**
     * Predicts a column: classes if it holds categories, and otherwise numbers.
     *
     * @since 0.3.0
     */
    public static Params label(String column) {
        return labels(column);
    }

    /**
     * Predicts several columns of numbers together, which needs a {@link #time} or the expert {@code emulator}.
     *
     * @since 0.3.0
     */
    public static Params labels(String... columns) {
        return new Params(Map.of(), Choices.DEFAULTS, false, true).naming("label", columns);
    }

    /**
     * Predicts a column as classes, even if it holds numbers.
     *
     * @since 0.3.0
     */
    public static Params classes(String column) {
        return label(column).naming("classes", column);
    }

    /**
     * The columns to predict from; none leaves only those of {@link #time} and the like. By default, every column that no
     * other param names.
     *
     * @since 0.3.0
     */
    public Params features(String... columns) {
        return naming("features", columns);
    }

    /**
     * Features that are categories although they hold numbers, or look like text.
     *
     * @since 0.3.0
     */
    public Params categorical(String... columns) {
        return naming("categorical", columns);
    }

    /**
     * Features to read for their words. Those that look like text need not be named.
     *
     * @since 0.3.0
     */
    public Params text(String... columns) {
        return naming("text", columns);
    }

    /**
     * A number or a time by which the rows to predict will come later, such as a year. It is a feature too. By default, a date or
     * timestamp among the features.
     *
     * @since 0.3.0
     */
    public Params orderedBy(String column) {
        return naming("orderedBy", column);
    }

    /**
     * Features whose rise never lowers the prediction, or the probability of the second of two classes.
     *
     * @since 0.3.0
     */
    public Params increasing(String... columns) {
        return naming("increasing", columns);
    }

    /**
     * Features whose rise never raises the prediction, or the probability of the second of two classes.
     *
     * @since 0.3.0
     */
    public Params decreasing(String... columns) {
        return naming("decreasing", columns);
    }

    /**
     * Whether the model may hold training rows, as is the default. If not, it is made of boosted trees alone.
     *
     * @since 0.3.0
     */
    public Params saveRows(boolean allowed) {
        return new Params(columns, settings, skipInvalid, allowed);
    }

    /**
     * Row weights: twice the weight is half the noise variance.
     *
     * @since 0.3.0
     */
    public Params weight(String column) {
        return naming("weight", column);
    }

    /**
     * The subject of a row, so that scores and intervals hold for new subjects. It is not a feature.
     *
     * @since 0.3.0
     */
    public Params group(String column) {
        return naming("group", column);
    }

    /**
     * The time of a series: a number, date or timestamp.
     *
     * @since 0.3.0
     */
    public Params time(String column) {
        return naming("time", column);
    }

    /**
     * The key that tells many series apart.
     *
     * @since 0.3.0
     */
    public Params series(String column) {
        return naming("series", column);
    }

    /**
     * Several columns that together tell the series apart, such as a store and an item.
     *
     * @since 0.3.0
     */
    public Params series(String... columns) {
        return naming("series", columns);
    }

    /**
     * The coordinates of a row's place.
     *
     * @since 0.3.0
     */
    public Params space(String... columns) {
        return naming("space", columns);
    }

    /**
     * The row's node in the network of {@link #edges}.
     *
     * @since 0.3.0
     */
    public Params node(String column) {
        return naming("node", column);
    }

    /**
     * A network's edges, with the columns from, to and perhaps length.
     *
     * @since 0.3.0
     */
    public Params edges(Table edges) {
        List<List<?>> cells = edges.names().stream().<List<?>>map(edges::column).toList();
        return with(settings.withEdges(EdgeTable.read(
                edges.names(),
                edges.rows().size(),
                (row, column) -> cells.get(column).get(row),
                "the param edges")));
    }

    /**
     * What a count or an amount is per, such as hours or people.
     *
     * @since 0.3.0
     */
    public Params exposure(String column) {
        return naming("exposure", column);
    }

    /**
     * What becomes of a row with an unusable label, weight or value: {@code error}, the default, or {@code skip}.
     *
     * @since 0.3.0
     */
    public Params handleInvalid(String choice) {
        if (!choice.equals("error") && !choice.equals("skip")) {
            throw new InvalidInputException("handleInvalid is '" + choice + "'; give 'error' or 'skip'.");
        }
        return new Params(columns, settings, choice.equals("skip"), saveRows);
    }

    /**
     * The method. The default, {@code auto}, suits most tables.
     *
     * @since 0.3.0
     */
    public Params expert(String name) {
        return with(settings.withExpert(name));
    }

    /**
     * A choice of one expert's, such as {@code train --help} lists. Call it once for each.
     *
     * @since 0.3.0
     */
    public Params expertOption(String name, Object value) {
        return with(settings.withOption(name, value.toString()));
    }

    /**
     * The covariance, in text form. By default it is chosen.
     *
     * @since 0.3.0
     */
    public Params kernel(String text) {
        return with(settings.withKernel(text));
    }

    /**
     * The label's distribution, such as {@code gaussian}. By default it is learned.
     *
     * @since 0.3.0
     */
    public Params likelihood(String name) {
        return with(settings.withLikelihood(name));
    }

    /**
     * What the label cannot go beyond, and so no prediction, quantile or sample does. An infinite side is open.
     *
     * @since 0.3.0
     */
    public Params bounds(double least, double greatest) {
        return with(settings.withPremises(settings.premises().withBounds(new Bounds(least, greatest))));
    }

    /**
     * The wall clock that series follow, such as {@code Europe/Berlin}. By default, that of the zones or offsets of the {@link #time}.
     *
     * @since 0.3.0
     */
    public Params timeZone(String zone) {
        return with(settings.withPremises(settings.premises().withTimeZone(zone)));
    }

    /**
     * The public holidays that series keep, by the code of a country or region, such as {@code DE} or {@code US-NY}.
     *
     * @since 0.3.0
     */
    public Params holidays(String country) {
        return with(settings.withPremises(settings.premises().withHolidays(country)));
    }

    /**
     * The most rows in a cell. The default, 0, leaves it to the expert.
     *
     * @since 0.3.0
     */
    public Params maxExpertRows(int rows) {
        return with(settings.withCells(rows, settings.correlationDegree()));
    }

    /**
     * How far cells overlap; 1 is not at all. The default, 0, leaves it to the expert.
     *
     * @since 0.3.0
     */
    public Params correlationDegree(int degree) {
        return with(settings.withCells(settings.maxExpertRows(), degree));
    }

    /**
     * Fits the best model that takes about so many seconds, which then depends on the machine's speed. The default, 0, is no limit.
     *
     * @since 0.3.0
     */
    public Params timeLimit(double seconds) {
        return with(settings.withTimeLimit(seconds));
    }

    /**
     * How local experts are combined. The default is {@code cpoe}.
     *
     * @since 0.3.0
     */
    public Params fusion(String name) {
        return with(settings.withFusion(name));
    }

    /**
     * Whether to fit the error bars to held-out errors, as is the default.
     *
     * @since 0.3.0
     */
    public Params calibrate(boolean wanted) {
        return with(settings.withCalibrate(wanted));
    }

    /**
     * The same rows and seed give the same model. The default is 0.
     *
     * @since 0.3.0
     */
    public Params seed(long value) {
        return with(settings.withSeed(value));
    }

    /** None if the param was not given. */
    List<String> named(String param) {
        return columns.getOrDefault(param, List.of());
    }

    private Params naming(String param, String... names) {
        Map<String, List<String>> changed = new HashMap<>(columns);
        changed.put(param, List.of(names));
        return new Params(changed, settings, skipInvalid, saveRows);
    }

    private Params with(Settings changed) {
        return new Params(columns, changed, skipInvalid, saveRows);
    }
}
