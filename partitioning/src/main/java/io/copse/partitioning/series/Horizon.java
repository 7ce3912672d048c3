package io.copse.partitioning.series;

import io.copse.InvalidInputException;
import io.copse.kernels.covariance.Quantity;
import io.copse.kernels.data.Points;
import io.copse.kernels.temporal.Covariate;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Shard;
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
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The future times at which a model of series is to be asked. Each series goes on from its own last row. */
public final class Horizon implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Forecaster head;
    private final List<Feature> features;
    private final Lead length;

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
        features = model.features();
        SeriesColumns columns = head.columns();
        if (!columns.covariates().isEmpty() && known.isEmpty()) {
            throw new InvalidInputException(
                    "This model needs the future values of its covariates ("
                            + columns.covariates().stream().map(Covariate::name).collect(Collectors.joining(", "))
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

    /** The features that tell forecasts apart: the series key, if there is one, and then the time. */
    public int[] features() {
        SeriesColumns columns = head.columns();
        return columns.hasKey() ? new int[] {columns.key(), columns.time()} : new int[] {columns.time()};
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
            double[] times = end.cadence().times(length, Optional.ofNullable(step));
            Points points = Points.zeros(times.length, columns.width());
            Arrays.fill(points.values(), Double.NaN);
            for (int row = 0; row < times.length; row++) {
                points.set(row, columns.time(), times[row]);
                if (columns.hasKey()) {
                    points.set(row, columns.key(), end.key());
                }
                for (int covariate : columns.covariateFeatures()) {
                    points.set(row, covariate, known(moment(end.key(), times[row]))[covariate]);
                }
            }
            queries.add(points);
        }
        return queries;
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
                + features.get(columns.time()).text(moment.time);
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
