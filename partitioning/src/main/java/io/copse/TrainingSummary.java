package io.copse;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * What a fit found; it is saved with the model. The leave-one-out figures are in the label's units and come from a
 * bounded sample of training rows. They are slightly optimistic, as hyperparameters saw those rows; the blend and the calibration that score a row did not. On a small table that would matter, so there, and for grouped rows, they come from cross-validation, and {@link #choices} says so. For
 * {@code kalman} they are the scores of forecasts from earlier times.
 *
 * @since 0.1.0
 */
@SuppressWarnings("MissingSummary") // Accessors carry only their version.
public final class TrainingSummary implements Serializable {
    /** Internal: the topic among the choices which says that the scores are those of forecasts. */
    public static final String ROLLING_ORIGINS = "rolling origins";

    private static final long serialVersionUID = 1L;

    /** Topics whose key alone would tell a reader too little. */
    private static final Map<String, String> HEADINGS =
            Map.of("scale", "the label's scale", "text", "to read as text", "later rows", "to test on later rows");

    private final String expert;
    private final long rows;
    private final long cells;
    private final long largestCell;
    private final double leaveOneOutRmse;
    private final double leaveOneOutNll;
    private final double leaveOneOutCoverage;
    private final Map<String, String> choices;
    private final List<String> warnings;
    private final List<String> classes;
    private final double leaveOneOutAccuracy;
    private double laterRmse = Double.NaN;
    private double laterNll = Double.NaN;
    private double laterAccuracy = Double.NaN;

    /** Internal: summaries come from a model. */
    public TrainingSummary(
            String expert,
            long rows,
            long cells,
            long largestCell,
            double leaveOneOutRmse,
            double leaveOneOutNll,
            double leaveOneOutCoverage,
            Map<String, String> choices,
            List<String> warnings) {
        this(
                expert,
                rows,
                cells,
                largestCell,
                leaveOneOutRmse,
                leaveOneOutNll,
                leaveOneOutCoverage,
                choices,
                warnings,
                List.of(),
                Double.NaN);
    }

    /** Internal: summaries come from a model. */
    public TrainingSummary(
            String expert,
            long rows,
            long cells,
            long largestCell,
            double leaveOneOutRmse,
            double leaveOneOutNll,
            double leaveOneOutCoverage,
            Map<String, String> choices,
            List<String> warnings,
            List<String> classes,
            double leaveOneOutAccuracy) {
        this.classes = List.copyOf(classes);
        this.leaveOneOutAccuracy = leaveOneOutAccuracy;
        this.expert = expert;
        this.rows = rows;
        this.cells = cells;
        this.largestCell = largestCell;
        this.leaveOneOutRmse = leaveOneOutRmse;
        this.leaveOneOutNll = leaveOneOutNll;
        this.leaveOneOutCoverage = leaveOneOutCoverage;
        this.choices = Collections.unmodifiableMap(new LinkedHashMap<>(choices));
        this.warnings = List.copyOf(warnings);
    }

    /** Internal: a copy with the scores of later rows. */
    public TrainingSummary withLater(
            double rmse, double nll, double accuracy, Map<String, String> allChoices, List<String> allWarnings) {
        TrainingSummary copy = new TrainingSummary(
                expert,
                rows,
                cells,
                largestCell,
                leaveOneOutRmse,
                leaveOneOutNll,
                leaveOneOutCoverage,
                allChoices,
                allWarnings,
                classes,
                leaveOneOutAccuracy);
        copy.laterRmse = rmse;
        copy.laterNll = nll;
        copy.laterAccuracy = accuracy;
        return copy;
    }

    /**
     * The value of the {@code expert} param that the model was fitted with.
     *
     * @since 0.1.0
     */
    public String expert() {
        return expert;
    }

    /**
     * The rows that the model was fitted to.
     *
     * @since 0.1.0
     */
    public long rows() {
        return rows;
    }

    /**
     * How many cells, time ranges or series the rows were cut into, over all expert families.
     *
     * @since 0.1.0
     */
    public long cells() {
        return cells;
    }

    /**
     * The most rows that one cell owns, not counting those it borrows.
     *
     * @since 0.1.0
     */
    public long largestCell() {
        return largestCell;
    }

    /** @since 0.1.0 */
    public double leaveOneOutRmse() {
        return leaveOneOutRmse;
    }

    /**
     * The mean negative log predictive density; for classes, the log loss.
     *
     * @since 0.1.0
     */
    public double leaveOneOutNll() {
        return leaveOneOutNll;
    }

    /**
     * The share of labels inside their 95% interval.
     *
     * @since 0.1.0
     */
    public double leaveOneOutCoverage() {
        return leaveOneOutCoverage;
    }

    /**
     * What the fit decided by itself, by topic, for people to read.
     *
     * @since 0.1.0
     */
    public Map<String, String> choices() {
        return choices;
    }

    /** @since 0.1.0 */
    public List<String> warnings() {
        return warnings;
    }

    /**
     * The names of the classes, in the order of their probabilities; none for a regression. With classes, the RMSE and the coverage are NaN.
     *
     * @since 0.2.0
     */
    public List<String> classes() {
        return classes;
    }

    /**
     * The share of rows whose class was the likeliest; NaN for a regression.
     *
     * @since 0.2.0
     */
    public double leaveOneOutAccuracy() {
        return leaveOneOutAccuracy;
    }

    /**
     * The RMSE of the latest fifth of the rows, when predicted from the earlier ones. NaN for classes, and unless the table has a date,
     * a timestamp or an {@code orderedByCol}.
     *
     * @since 0.3.0
     */
    public double laterRmse() {
        return laterRmse;
    }

    /**
     * The mean negative log predictive density of those rows; for classes, their log loss.
     *
     * @since 0.3.0
     */
    public double laterNll() {
        return laterNll;
    }

    /**
     * The share of those rows whose class was the likeliest; NaN for a regression.
     *
     * @since 0.3.0
     */
    public double laterAccuracy() {
        return laterAccuracy;
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(String.format(Locale.ROOT, "Expert: %s%nRows: %,d%n", expert, rows));
        text.append(
                classes.isEmpty()
                        ? String.format(
                                Locale.ROOT,
                                "%s: RMSE %s, NLL %.3f, 95%% coverage %.3f",
                                choices.containsKey(ROLLING_ORIGINS) ? "Past forecasts" : "Held-out rows",
                                fourDigits(leaveOneOutRmse),
                                leaveOneOutNll,
                                leaveOneOutCoverage)
                        : String.format(
                                Locale.ROOT,
                                "Classes: %s%nHeld-out rows: log loss %.4f, accuracy %.3f",
                                String.join(", ", classes),
                                leaveOneOutNll,
                                leaveOneOutAccuracy));
        if (!Double.isNaN(laterNll)) {
            text.append(
                    classes.isEmpty()
                            ? String.format(
                                    Locale.ROOT, "%nLater rows: RMSE %s, NLL %.3f", fourDigits(laterRmse), laterNll)
                            : String.format(
                                    Locale.ROOT,
                                    "%nLater rows: log loss %.4f, accuracy %.3f",
                                    laterNll,
                                    laterAccuracy));
        }
        choices.forEach((topic, choice) -> {
            // A label that stays as it is needs no line.
            if (!(topic.equals("scale") && choice.equals("none"))) {
                text.append(String.format("%nChose %s: %s", HEADINGS.getOrDefault(topic, topic), choice));
            }
        });
        warnings.forEach(warning -> text.append(String.format("%nWarning: %s", warning)));
        return text.toString();
    }

    /** A price or a count is written out, without an exponent. */
    private static String fourDigits(double value) {
        return String.format(Locale.ROOT, value >= 1000 && value < 1e12 ? "%.0f" : "%.4g", value);
    }
}
