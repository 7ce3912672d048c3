package io.copse.training;

import io.copse.partitioning.Trainer;
import io.copse.partitioning.calibration.LabelForms;
import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.fusion.Fusion;
import io.copse.partitioning.registry.Methods;
import io.copse.partitioning.settings.Settings;
import java.util.List;

/** What a user may choose, for the help and the checks of every front end. */
public final class Choices {
    public static final Settings DEFAULTS = Settings.of(Methods.DEFAULT);
    public static final List<String> EXPERTS = Methods.names();
    public static final List<String> EXPERTS_FOR_CLASSES = Methods.namesForClasses();
    public static final List<String> FUSIONS = Fusion.names();
    public static final List<String> LIKELIHOODS = LabelForms.names();

    /** The probability of an interval, unless the user gives another. */
    public static final double INTERVAL_LEVEL = Scores.DEFAULT_LEVEL;

    private Choices() {}

    /** Each everyday expert and its options, a line each; or else the specialists. */
    public static List<String> help(boolean everyday) {
        return Methods.help(everyday);
    }

    /** Whether a plain table's texts are read for their words, without being named. */
    public static boolean readsText(Settings settings) {
        return Trainer.readsText(settings);
    }

    /** Whether an expert takes several labels in one row. The others need a row for each label. */
    public static boolean takesLabelsSideBySide(String expert) {
        return Trainer.takesLabelsSideBySide(expert);
    }
}
