package io.copse.partitioning.kalman;

import io.copse.kernels.drivers.Drivers;
import io.copse.kernels.temporal.CombinationLearner;
import io.copse.kernels.temporal.Covariate;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.LabelScale;
import java.util.List;
import java.util.Map;

/** What the user chose for the expert {@code kalman}. */
record KalmanOptions(Settings settings) {
    private static final ExpertOption<String> DRIVERS = ExpertOption.choice(
            "drivers", List.of("auto", "none"), "whether covariates and dates are learned across series");
    private static final ExpertOption<String> EFFECTS = ExpertOption.choice(
            "effects", List.of("auto", "smooth", "linear"), "the shape of the effects of covariates");
    private static final ExpertOption<String> HYPERPARAMETERS =
            ExpertOption.choice("hyperparameters", List.of("own", "shared"), "for each series, or for all");
    private static final ExpertOption<String> OUTLIERS =
            ExpertOption.choice("outliers", List.of("auto", "keep"), "whether spikes and bad stretches are set aside");
    private static final ExpertOption<String> SCALE = ExpertOption.choice(
            "scale",
            List.of("auto", "none"),
            "whether effects may multiply, and a series be modelled by a root of its label");
    private static final ExpertOption<String> ABSENT =
            ExpertOption.choice("absent", List.of("gap", "zero"), "what a time without a row means");
    /** By default, a filter's effects are smooth for up to this many covariates and also vary over a season for half as many. */
    private static final int FEW_COVARIATES = 8;

    static Declaration declaration() {
        return Declaration.of(
                "kalman",
                "forecasts and gaps in one or many series",
                DRIVERS,
                EFFECTS,
                HYPERPARAMETERS,
                OUTLIERS,
                SCALE,
                ABSENT);
    }

    int mostSmooth() {
        return isDefault(EFFECTS) ? FEW_COVARIATES : EFFECTS.in(settings).equals("smooth") ? Integer.MAX_VALUE : 0;
    }

    boolean sharesHyperparameters() {
        return !isDefault(HYPERPARAMETERS);
    }

    /** A user who describes the model gets that one. */
    boolean learnsDrivers() {
        return isDefault(DRIVERS)
                && isDefault(EFFECTS)
                && isDefault(HYPERPARAMETERS)
                && settings.kernel().isBlank();
    }

    boolean mayRescale() {
        return isDefault(SCALE);
    }

    boolean readsAbsentAsZero() {
        return !isDefault(ABSENT);
    }

    /** Effects that add would not do so under a root. */
    SeriesFitter fitter(SeriesFrame frame, LabelScale labels) {
        List<Covariate> covariates = frame.kernelColumns().covariates();
        SeriesLearner learner = SeriesLearner.of(
                settings.kernel(),
                frame.columns().calendar(),
                covariates,
                isDefault(EFFECTS) && covariates.size() <= FEW_COVARIATES / 2,
                settings.seed());
        Drivers drivers = frame.drivesAll() ? frame.drivers() : null;
        return new SeriesFitter(
                new CombinationLearner(
                        learner, Map.of(), drivers != null, drivers == null ? List.of() : drivers.exactPeriods()),
                isDefault(OUTLIERS),
                mayRescale() && (frame.varying().length == 0 || (drivers != null && drivers.multiplies())),
                -labels.standardise(0),
                1);
    }

    private boolean isDefault(ExpertOption<String> option) {
        return option.in(settings).equals(option.byDefault());
    }
}
