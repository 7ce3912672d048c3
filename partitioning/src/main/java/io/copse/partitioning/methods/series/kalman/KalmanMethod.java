package io.copse.partitioning.methods.series.kalman;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.methods.series.SeriesColumns;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TrainingTable;
import java.util.List;

/** State-space Gaussian processes along a time column, for one series or for one per key. */
public final class KalmanMethod implements Method {

    /** By default, effects are smooth for up to this many covariates and also vary over a season for half as many. */
    private static final int FEW_COVARIATES = 8;

    private static final ExpertOption<String> EFFECTS = ExpertOption.choice(
            "effects", List.of("auto", "smooth", "linear"), "the shape of the effects of covariates");
    private static final ExpertOption<String> HYPERPARAMETERS =
            ExpertOption.choice("hyperparameters", List.of("own", "shared"), "for each series, or for all");

    @Override
    public Declaration declaration() {
        return Declaration.of("kalman", "forecasts and gaps in one or many series", EFFECTS, HYPERPARAMETERS)
                .needing(Feature.Role.TIME)
                .taking(Feature.Role.SERIES);
    }

    @Override
    public Head read(BinaryReader in) {
        return SeriesHead.read(in);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext context) {
        Settings settings = context.settings();
        String effects = EFFECTS.in(settings);
        boolean shared = HYPERPARAMETERS.in(settings).equals("shared");
        boolean auto = effects.equals("auto");
        SeriesColumns columns =
                SeriesColumns.of(table, auto ? FEW_COVARIATES : effects.equals("smooth") ? Integer.MAX_VALUE : 0);
        SeriesLearner learner = SeriesLearner.of(
                settings.kernel(),
                columns.calendar(),
                columns.covariates(),
                auto && columns.covariates().size() <= FEW_COVARIATES / 2,
                settings.seed());
        return columns.hasKey()
                ? new ManySeries(table, columns, engine, context).train(learner, shared)
                : new OneSeries(table, columns, engine, context).train(learner);
    }
}
