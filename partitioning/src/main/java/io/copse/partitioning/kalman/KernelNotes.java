package io.copse.partitioning.kalman;

import io.copse.kernels.covariance.KernelSpec;
import io.copse.kernels.covariance.Quantity;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;

/** Tells the user what a series got. */
final class KernelNotes {
    private static final int MOST_NAMED = 5;

    private KernelNotes() {}

    /** Of a combination, the kernel is its first member's, and of many series the first pilot's. */
    static void describe(
            KernelSpec kernel, List<Double> seasons, SeriesLearner learner, Sampling sampling, Notes notes) {
        notes.chose("kernel", kernel.toString());
        notes.chose(
                "seasons",
                seasons.isEmpty()
                        ? "none"
                        : seasons.stream()
                                .map(period -> readable(period, learner))
                                .collect(Collectors.joining(", ")));
        if (!learner.covariates().isEmpty()) {
            notes.chose(
                    "effects",
                    learner.covariates().stream()
                            .map(each ->
                                    each.name() + " (" + each.shape().name().toLowerCase(Locale.ROOT) + ")")
                            .collect(Collectors.joining(", ")));
        }
        for (double period : seasons) {
            if (period > sampling.span()) {
                notes.warn("The period " + readable(period, learner) + " is longer than the series, which spans "
                        + readable(sampling.span(), learner)
                        + ". Check its unit: on a numeric time column, units such as d count seconds.");
            }
        }
    }

    static String readable(double duration, SeriesLearner learner) {
        return (learner.calendar()
                        ? Quantity.ofSeconds(duration)
                        : Quantity.of(duration).rounded())
                .toString();
    }

    static String scaleName(int root) {
        return root == 1 ? "none" : root == 2 ? "sqrt" : "fourth root";
    }

    /** The longest are named. */
    static void warnOfOutliers(List<SetAside> outliers, TrainingTable table, SeriesFrame frame, Notes notes) {
        SeriesColumns columns = frame.columns();
        DoubleFunction<String> time = clock ->
                table.features().get(columns.time()).text(frame.calendar().toInstant(clock));
        String named = outliers.stream()
                .sorted(Comparator.comparingDouble(outlier -> outlier.from - outlier.to))
                .limit(MOST_NAMED)
                .map(outlier -> (columns.hasKey()
                                ? "'"
                                        + table.features()
                                                .get(columns.key())
                                                .levels()
                                                .get(outlier.key) + "' "
                                : "")
                        + (outlier.from == outlier.to ? "at " : "from " + time.apply(outlier.from) + " to ")
                        + time.apply(outlier.to))
                .collect(Collectors.joining(", "));
        if (!outliers.isEmpty()) {
            notes.warn(String.format(
                    Locale.ROOT,
                    "Outliers and bad stretches that were given no weight (%,d): %s%s. To keep them, set the expert option outliers=keep.",
                    outliers.size(),
                    named,
                    outliers.size() > MOST_NAMED ? " and others, which the command anomalies lists" : ""));
        }
    }

    /** A bad stretch of one series, by clock times. */
    record SetAside(int key, double from, double to) implements Serializable {
        static List<SetAside> of(int key, double origin, SeriesFit fit) {
            return fit.bad().stream()
                    .map(times -> new SetAside(key, origin + times.from(), origin + times.to()))
                    .toList();
        }
    }
}
