package io.copse.partitioning.kalman;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.temporal.CombinationLearner;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.series.SeriesColumns;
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

    private static final ExpertOption<String> OUTLIERS =
            ExpertOption.choice("outliers", List.of("auto", "keep"), "whether spikes and bad stretches are set aside");

    private static final ExpertOption<String> SCALE = ExpertOption.choice(
            "scale", List.of("auto", "none"), "whether a series may be modelled by a root of its label");

    @Override
    public Declaration declaration() {
        return Declaration.of(
                        "kalman", "forecasts and gaps in one or many series", EFFECTS, HYPERPARAMETERS, OUTLIERS, SCALE)
                .needing(Feature.Role.TIME)
                .taking(Feature.Role.SERIES);
    }

    @Override
    public Head read(BinaryReader in) {
        return SeriesHead.read(in, false);
    }

    @Override
    public Head readVersionOne(BinaryReader in) {
        return SeriesHead.read(in, true);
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
        // Covariates are promised to add their effects, which under a root they would not.
        SeriesFitter fitter = new SeriesFitter(
                new CombinationLearner(learner),
                OUTLIERS.in(settings).equals("auto"),
                SCALE.in(settings).equals("auto") && columns.covariates().isEmpty(),
                -table.labelScale().standardise(0),
                1);
        return columns.hasKey()
                ? new ManySeries(table, columns, engine, context).train(fitter, shared)
                : new OneSeries(table, columns, engine, context).train(fitter);
    }
}
