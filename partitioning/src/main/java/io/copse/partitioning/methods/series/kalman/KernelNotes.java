package io.copse.partitioning.methods.series.kalman;

import io.copse.kernels.covariance.Quantity;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.kernels.temporal.SeriesModel;
import io.copse.partitioning.settings.Notes;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Tells the user which kernel a series got. */
final class KernelNotes {
    private KernelNotes() {}

    static void describe(SeriesModel model, SeriesLearner learner, Sampling sampling, Notes notes) {
        List<Double> periods = model.kernel().periods();
        notes.chose("kernel", model.kernel().spec().toString());
        notes.chose(
                "seasons",
                periods.isEmpty()
                        ? "none"
                        : periods.stream()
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
        for (double period : periods) {
            if (period > sampling.span()) {
                notes.warn("The period " + readable(period, learner) + " is longer than the series, which spans "
                        + readable(sampling.span(), learner) + ". Check its unit: on a numeric time column, units"
                        + " such as d count seconds.");
            }
        }
    }

    static String readable(double duration, SeriesLearner learner) {
        return (learner.calendar()
                        ? Quantity.ofSeconds(duration)
                        : Quantity.of(duration).rounded())
                .toString();
    }
}
