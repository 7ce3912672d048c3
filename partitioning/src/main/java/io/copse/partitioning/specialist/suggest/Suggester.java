package io.copse.partitioning.specialist.suggest;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.ModelDamage;
import io.copse.kernels.data.Points;
import io.copse.kernels.specialist.shared.acquisition.ConfidenceBound;
import io.copse.kernels.specialist.shared.acquisition.FeasibleSet;
import io.copse.kernels.specialist.shared.acquisition.Surrogate;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.table.Feature;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** Bayesian optimisation: one round of it, as the user runs the trials and trains again. */
public final class Suggester {
    public static final double DEFAULT_EXPLORATION = 2;
    public static final double DEFAULT_SPACING = 0.05;

    /** Each row is a search of its own, which the earlier rows make dearer. */
    private static final int MOST_ROWS = 100;

    private static final double MOST_EXPLORATION = 1000;

    private final Model model;
    private final SearchDomain domain;
    private final SearchConstraints constraints;
    private final Surrogate surrogate;

    /** Refuses a model that is not one of a plain table's numeric label. */
    public Suggester(Model model, IntFunction<Shard> shards, List<FeatureLimit> limits, List<String> constraints) {
        if (!model.classes().isEmpty()) {
            throw new InvalidInputException(
                    "The model predicts classes, and suggestions need a number to raise or lower. Train one on a numeric label.");
        }
        if (!(model.head() instanceof EncodingHead head)) {
            throw new InvalidInputException(
                    "A '" + model.summary().expert()
                            + "' model gives no suggestions. Train one with expert auto or forest, on one label and with no time, series, space or node column.");
        }
        this.model = model;
        this.constraints = new SearchConstraints(model, constraints);
        domain = new SearchDomain(model, head.coordinates(), limits);
        Surrogate own = head.shardCount() == 1 && shards.apply(0) instanceof SurrogateShard shard
                ? shard.surrogate()
                : new BlendSurrogate(model, shards, Points.zeros(0, model.width()));
        Surrogate widened = new WidenedSurrogate(own, model.novelty(), head.coordinates());
        surrogate = model.condenser().changesNothing() ? widened : new CondensedSurrogate(widened, model);
    }

    /** Encoded rows, the most promising first, and none of the excluded ones. There are fewer only if no more are within the limits. */
    public Points suggest(int count, ConfidenceBound bound, Points excluded, long seed) {
        if (count < 1 || count > MOST_ROWS) {
            throw new InvalidInputException("The count is " + count + "; ask for 1 to " + MOST_ROWS
                    + " rows, and train again once they are tried.");
        }
        if (!(bound.exploration() >= 0 && bound.exploration() <= MOST_EXPLORATION)) {
            throw new InvalidInputException("The exploration is " + bound.exploration()
                    + "; give a number of standard deviations from 0 to " + (int) MOST_EXPLORATION + ", such as 2.");
        }
        if (!(bound.spacing() >= 0 && bound.spacing() <= 1)) {
            throw new InvalidInputException("The spacing is " + bound.spacing()
                    + "; give a share of a feature's range from 0 to 1, such as 0.05.");
        }
        Points barred = excluded.columns(Indices.range(model.features().size()));
        return ModelDamage.refusedIn(() -> {
            FeasibleSet feasible = new FeasibleSet(domain.axes(surrogate, count), constraints.limits());
            if (!feasible.hasRoom()) {
                throw constraints.unmet();
            }
            Points rows = bound.choose(surrogate, feasible, barred, count, seed);
            if (rows.count() == 0
                    && barred.count() == 0
                    && !constraints.limits().isEmpty()) {
                throw constraints.unmet();
            }
            return rows;
        });
    }

    /** Suggested rows as the model takes them. */
    public Points asQueries(Points rows) {
        return CondensedSurrogate.queriesOf(model, rows);
    }

    /** A suggested row by the features' names. Each value is a Long, a Double, a category's text, a LocalDate or an Instant. */
    public Map<String, Object> decode(Points rows, int row) {
        Map<String, Object> values = new LinkedHashMap<>();
        for (int index = 0; index < rows.dimensions(); index++) {
            values.put(model.features().get(index).name(), valueOf(index, rows.get(row, index)));
        }
        return Collections.unmodifiableMap(values);
    }

    Surrogate surrogate() {
        return surrogate;
    }

    private Object valueOf(int index, double code) {
        Feature feature = model.features().get(index);
        return switch (feature.type()) {
            case NUMBER -> domain.isWhole(index) && Math.abs(code) < 0x1p63 ? (Object) (long) code : (Object) code;
            case CATEGORY -> feature.text(code);
            case DATE -> LocalDate.parse(feature.text(code));
            case TIMESTAMP -> Instant.parse(feature.text(code));
        };
    }
}
