package io.copse.partitioning.series;

import io.copse.InvalidInputException;
import io.copse.kernels.covariance.Quantity;
import io.copse.kernels.data.Points;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.table.CompositeKey;
import io.copse.partitioning.table.Feature;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The future times at which a model of series is to be asked. Each series goes on from its own last row. */
public final class Horizon implements Serializable {
    private static final long serialVersionUID = 1L;

    private final SeriesKeys keys;
    private final Forecaster head;
    private final List<Feature> features;
    private final Lead length;

    /** The features that only the future rows can give. */
    private final int[] covariates;

    /** Null to keep each series' own. */
    private final @Nullable Lead step;

    /** The rows that hold the covariates, by series and time. */
    private final Map<Moment, double[]> future = new HashMap<>();

    private record Moment(int key, double time) implements Serializable {}

    /** Refuses a model that cannot forecast. An empty step keeps each series' own. */
    public Horizon(Model model, String length, String step) {
        this(model, length, step, Optional.empty());
    }

    /** @param known encoded rows that give the covariates at the future times */
    public Horizon(Model model, String length, String step, Optional<List<double[]>> known) {
        head = forecaster(model);
        keys = SeriesKeys.of(model);
        features = model.encodedFeatures();
        SeriesColumns columns = head.columns();
        covariates = Arrays.stream(columns.covariateFeatures())
                .filter(at -> !keys.columns().contains(features.get(at).name()))
                .filter(at -> Arrays.stream(head.attributes()).noneMatch(attribute -> attribute == at))
                .toArray();
        if (covariates.length > 0 && known.isEmpty()) {
            throw new InvalidInputException(
                    "This model needs the future values of its covariates ("
                            + Arrays.stream(covariates)
                                    .mapToObj(at -> features.get(at).name())
                                    .collect(Collectors.joining(", "))
                            + "). Give rows that hold them, with --future FILE or to transform, or train it without those columns.");
        }
        this.length = Lead.parse(length, "The horizon", columns.calendar());
        this.step = step.isEmpty() ? null : step(step, features.get(columns.time()));
        for (double[] row : known.orElse(List.of())) {
            Moment moment = moment(columns.keyOf(new Points(row, 1, row.length), 0), row[columns.time()]);
            double[] earlier = future.put(moment, row);
            if (earlier != null && moment.key >= 0 && Double.isFinite(moment.time) && !Arrays.equals(earlier, row)) {
                throw new InvalidInputException(
                        "The future rows hold different covariates for " + describe(moment) + ". Keep one row.");
            }
        }
    }

    /** Refuses a model that is not one of series. */
    public static Forecaster forecaster(Model model) {
        if (model.head() instanceof Forecaster series && series.columns().time() >= 0) {
            return series;
        }
        throw new InvalidInputException(
                "This model was trained with expert '" + model.summary().expert()
                        + "' and cannot forecast. Give 'predict' rows that hold the future times, or train with --expert kalman --time COLUMN.");
    }

    /** The names of the features that a model knows for each of its series, such as a store's region. No key column is among them. */
    public static Set<String> attributesOf(Model model) {
        if (!(model.head() instanceof Forecaster head)) {
            return Set.of();
        }
        List<Feature> seen = model.encodedFeatures();
        return Arrays.stream(head.attributes())
                .mapToObj(seen::get)
                .filter(feature -> !CompositeKey.isPart(feature, seen))
                .map(Feature::name)
                .collect(Collectors.toSet());
    }

    /** The columns that tell the series apart; they and the time lead each forecast. */
    public List<String> keyColumns() {
        return keys.columns();
    }

    /** What the {@link #keyColumns} hold for one series' {@link #queries}. */
    public List<String> keysOf(Points queries) {
        return keys.valuesOf(head.columns().keyOf(queries, 0));
    }

    public Feature time() {
        return features.get(head.columns().time());
    }

    /** An encoded time as people write it, on the series' own clock. */
    public String text(double time) {
        return head.localCalendar().text(time(), time);
    }

    /** Encoded, of one of the {@link #queries}. */
    public double timeOf(Points queries, int row) {
        return queries.get(row, head.columns().time());
    }

    /** Whether a shard holds the end of a series. */
    public boolean concerns(int shard) {
        return head.holdsAnEnd(shard);
    }

    /** For each series of such a shard, its encoded queries by ascending time. */
    public List<Points> queries(Shard shard) {
        SeriesColumns columns = head.columns();
        List<Points> queries = new ArrayList<>();
        for (Forecaster.End end : head.ends(shard)) {
            double[] times = end.cadence().times(length, Optional.ofNullable(step), head.localCalendar());
            Points points = Points.zeros(times.length, columns.width());
            double[] keyed = keyed(end.key());
            for (int row = 0; row < times.length; row++) {
                System.arraycopy(keyed, 0, points.values(), row * keyed.length, keyed.length);
                points.set(row, columns.time(), times[row]);
                for (int covariate : covariates) {
                    points.set(row, covariate, known(moment(end.key(), times[row]))[covariate]);
                }
            }
            queries.add(points);
        }
        return queries;
    }

    /** A query that holds nothing but a series' key, and its parts if the head sees them. */
    private double[] keyed(int key) {
        double[] query = new double[head.columns().width()];
        Arrays.fill(query, Double.NaN);
        List<String> names = keys.columns();
        List<String> values = keys.valuesOf(key);
        for (int at = 0; at < query.length; at++) {
            int part = names.indexOf(features.get(at).name());
            if (at == head.columns().key()) {
                query[at] = key;
            } else if (part >= 0) {
                query[at] = features.get(at).codeOf(values.get(part));
            }
        }
        return query;
    }

    private double[] known(Moment moment) {
        double[] row = future.get(moment);
        if (row == null) {
            throw new InvalidInputException(
                    "The future rows lack " + describe(moment) + ". Add that row, or shorten the horizon.");
        }
        return row;
    }

    /** A sum of steps differs from the time that was written in its last digits. */
    private static Moment moment(int key, double time) {
        return new Moment(
                key,
                Double.isFinite(time)
                        ? BigDecimal.valueOf(time).round(new MathContext(14)).doubleValue()
                        : time);
    }

    private String describe(Moment moment) {
        SeriesColumns columns = head.columns();
        return (columns.hasKey() ? "series '" + features.get(columns.key()).text(moment.key) + "' at " : "the time ")
                + text(moment.time);
    }

    private static Lead step(String text, Feature time) {
        Lead step = Lead.parse(text, "The step", time.type() != Feature.Type.NUMBER);
        if (step.inSteps()) {
            throw new InvalidInputException(
                    "The step is " + text + ", and needs a unit of time. Write, for example, 1h, 7d or 1mo.");
        }
        if (time.type() == Feature.Type.DATE
                && step.months() == 0
                && step.length() % Quantity.Unit.DAY.seconds() != 0) {
            throw new InvalidInputException("The step is " + text + ", but column '" + time.name()
                    + "' holds dates. Give whole days or months.");
        }
        return step;
    }
}
