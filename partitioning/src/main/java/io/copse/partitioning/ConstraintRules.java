package io.copse.partitioning;

import io.copse.InvalidInputException;
import io.copse.TrainingSummary;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.registry.Methods;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Constraints;
import io.copse.partitioning.table.Feature;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Refuses {@link Constraints} that cannot be kept, and tells the summary what the others cost. */
final class ConstraintRules {
    /** A held-out loss so many times that of the same expert without directions suggests that one of them is false. */
    private static final double SUSPECT_RATIO = 1.1;

    private static final String INCREASING = "increasingCols (--increasing)";
    private static final String DECREASING = "decreasingCols (--decreasing)";

    private ConstraintRules() {}

    static void require(Method method, Settings settings, Columns columns) {
        Constraints constraints = columns.hints().constraints();
        if (constraints.isEmpty()) {
            return;
        }
        String setting = !constraints.increasing().isEmpty()
                ? INCREASING
                : constraints.isMonotone() ? DECREASING : "saveRows=false (--save-rows false)";
        if (!Methods.hasBoostedTrees(method)) {
            throw new InvalidInputException("Expert '" + method.declaration().name() + "' cannot keep to " + setting
                    + ". Leave that out, or fit a plain table with expert 'auto' or 'boosted'.");
        }
        if (!settings.kernel().isEmpty()) {
            throw new InvalidInputException("A kernel (--kernel) is for local experts, which cannot keep to " + setting
                    + ". Leave one of them out.");
        }
        constraints.increasing().forEach(name -> requireOrdered(name, INCREASING, columns));
        constraints.decreasing().forEach(name -> requireOrdered(name, DECREASING, columns));
        constraints.increasing().stream()
                .filter(constraints.decreasing()::contains)
                .findFirst()
                .ifPresent(name -> {
                    throw new InvalidInputException(
                            "Column '" + name + "' is named as both increasing and decreasing. Name it once.");
                });
    }

    /** Of three classes or more, no one probability is the prediction. */
    static void requireTwoClasses(Columns columns, List<String> present) {
        if (columns.hints().constraints().isMonotone() && present.size() > 2) {
            throw new InvalidInputException(
                    "Label column '" + columns.label() + "' holds " + present.size()
                            + " classes, and monotone effects (--increasing, --decreasing) are for a number or two classes. Leave them out, or predict one class against the rest.");
        }
    }

    /** @param free the summary of the same fit without monotone effects */
    static void noteCost(TrainingSummary kept, TrainingSummary free, Notes notes) {
        boolean classes = !kept.classes().isEmpty();
        double with = classes ? kept.leaveOneOutNll() : kept.leaveOneOutRmse();
        double without = classes ? free.leaveOneOutNll() : free.leaveOneOutRmse();
        if (!(with > 0 && without > 0)) {
            return;
        }
        String loss = classes ? "log loss" : "RMSE";
        notes.chose(
                "cost of monotone effects",
                String.format(
                        Locale.ROOT,
                        "%+.1f%% of held-out %s, which is %.4g for '%s' without them",
                        100 * (with / without - 1),
                        loss,
                        without,
                        free.expert()));
        if (with > SUSPECT_RATIO * without && kept.expert().equals(free.expert())) {
            notes.warn(String.format(
                    Locale.ROOT,
                    "The monotone effects make the held-out %s %.1f times as large. Check that each has the right direction.",
                    loss,
                    with / without));
        }
    }

    /** @param classes those that have rows; none for a number */
    static void note(Constraints constraints, List<String> classes, Notes notes) {
        if (constraints.isMonotone()) {
            notes.chose(
                    "monotone effects",
                    (classes.isEmpty()
                                    ? "the prediction "
                                    : "the probability of '" + classes.get(classes.size() - 1) + "' ")
                            + Stream.of(
                                            clause("never falls with ", constraints.increasing()),
                                            clause("never rises with ", constraints.decreasing()))
                                    .flatMap(Optional::stream)
                                    .collect(Collectors.joining("; it ")));
        }
        if (!constraints.saveRows()) {
            notes.chose("saved rows", "none");
        }
    }

    private static Optional<String> clause(String words, List<String> names) {
        return names.isEmpty() ? Optional.empty() : Optional.of(words + String.join(", ", names));
    }

    private static void requireOrdered(String name, String setting, Columns columns) {
        Feature feature = Suitability.featureNamed(name, setting, columns);
        if (feature.isCategory() || feature.role() == Feature.Role.EXPOSURE) {
            throw new InvalidInputException("Column '" + name + "', which " + setting + " names, "
                    + (feature.isCategory()
                            ? "holds categories, which have no order. Give their ranks as numbers."
                            : "is the exposure, which multiplies the prediction. Leave it out."));
        }
    }
}
