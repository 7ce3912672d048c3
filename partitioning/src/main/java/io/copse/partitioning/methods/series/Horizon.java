package io.copse.partitioning.methods.series;

import io.copse.InvalidInputException;
import io.copse.kernels.covariance.Quantity;
import io.copse.kernels.covariance.Quantity.Unit;
import io.copse.kernels.data.Points;
import io.copse.kernels.temporal.Covariate;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.table.Feature;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** The future times at which a model of series is to be asked. Each series goes on from its own last row. */
public final class Horizon implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Forecaster head;
    private final double length;

    /** 0 to keep each series' own step. */
    private final double step;

    /** Refuses a model that cannot forecast. An empty step keeps each series' own. */
    public Horizon(Model model, String length, String step) {
        if (!(model.head() instanceof Forecaster series)) {
            throw new InvalidInputException(
                    "This model was trained with expert '" + model.summary().expert()
                            + "' and cannot forecast. Give 'predict' rows that hold the future times, or train with"
                            + " --expert kalman --time COLUMN.");
        }
        head = series;
        List<Covariate> covariates = head.columns().covariates();
        if (!covariates.isEmpty()) {
            throw new InvalidInputException("This model needs the future values of its covariates ("
                    + covariates.stream().map(Covariate::name).collect(Collectors.joining(", "))
                    + "). Give it rows that hold them with 'predict', or train it without those columns.");
        }
        this.length = duration(length, "The horizon");
        this.step = step.isEmpty() ? 0 : duration(step, "The step");
        Feature time = model.features().get(head.columns().time());
        if (time.type() == Feature.Type.DATE && this.step % Unit.DAY.seconds() != 0) {
            throw new InvalidInputException(
                    "The step is " + step + ", but column '" + time.name() + "' holds dates. Give whole days.");
        }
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
            double[] times = end.cadence().times(length, step);
            Points points = Points.zeros(times.length, columns.width());
            Arrays.fill(points.values(), Double.NaN);
            for (int row = 0; row < times.length; row++) {
                points.set(row, columns.time(), times[row]);
                if (columns.hasKey()) {
                    points.set(row, columns.key(), end.key());
                }
            }
            queries.add(points);
        }
        return queries;
    }

    private double duration(String text, String subject) {
        Quantity quantity = Quantity.parse(text, subject);
        if (quantity.value() <= 0) {
            throw new InvalidInputException(subject + " is " + text + "; make it positive.");
        }
        if (head.columns().calendar() && !quantity.hasUnit()) {
            throw new InvalidInputException(subject + " needs a unit, because the time column holds dates or"
                    + " timestamps. Write, for example, " + text + "d or " + text + "h.");
        }
        return quantity.value();
    }
}
