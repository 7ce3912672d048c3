package io.copse.partitioning.specialist.suggest;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.specialist.shared.acquisition.Surrogate;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.table.Feature;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** A belief about rows of a model's own features, from one about the columns that they are condensed to. */
record CondensedSurrogate(Surrogate own, Model model) implements Surrogate {
    static Points queriesOf(Model model, Points rows) {
        return model.condenser().changesNothing()
                ? rows
                : model.encoder()
                        .encodeAll(
                                rows.count(),
                                row -> feature -> valueOf(model.features().get(feature), rows.get(row, feature)),
                                false);
    }

    @Override
    public List<Posterior> at(Points points) {
        return own.at(queriesOf(model, points));
    }

    @Override
    public Surrogate awaiting(Points point) {
        return new CondensedSurrogate(own.awaiting(queriesOf(model, point)), model);
    }

    private static Object valueOf(Feature feature, double code) {
        return feature.isCategory()
                ? feature.text(code)
                : feature.isTime() ? Instant.EPOCH.plus(Math.round(code * 1e6), ChronoUnit.MICROS) : (Object) code;
    }
}
