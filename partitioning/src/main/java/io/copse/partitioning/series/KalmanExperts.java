package io.copse.partitioning.series;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.expert.Pilot;
import io.copse.kernels.expert.Settings;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.model.Fit;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.Method;
import io.copse.partitioning.table.TrainingTable;
import java.util.List;
import java.util.Set;

/** State-space Gaussian processes along a time column, for one series or for one per key. */
public final class KalmanExperts implements Method {
    private static final String EFFECTS = "effects";
    private static final String HYPERPARAMETERS = "hyperparameters";

    /** By default, effects are smooth for up to this many covariates and also vary over a season for half as many. */
    private static final int FEW_COVARIATES = 8;

    @Override
    public Set<String> optionNames() {
        return Set.of(EFFECTS, HYPERPARAMETERS);
    }

    @Override
    public Head read(BinaryReader in) {
        return SeriesHead.read(in);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, Pilot pilot) {
        Settings settings = pilot.settings();
        String effects = settings.choiceOption(EFFECTS, List.of("auto", "smooth", "linear"));
        boolean shared =
                settings.choiceOption(HYPERPARAMETERS, List.of("own", "shared")).equals("shared");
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
                ? new ManySeries(table, columns, engine, pilot).train(learner, shared)
                : new OneSeries(table, columns, engine, pilot).train(learner);
    }
}
