package io.copse.partitioning.series;

import io.copse.InvalidInputException;
import io.copse.kernels.covariance.Quantity;
import java.io.Serializable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A horizon or a step as the user wrote it: a length of time, or a number of steps.
 *
 * @param inSteps whether the quantity counts steps
 */
record Lead(Quantity quantity, boolean inSteps) implements Serializable {
    private static final Pattern STEPS = Pattern.compile("(.*?)\\s*steps?");

    /** On dates and timestamps, a plain number counts steps. */
    static Lead parse(String text, String subject, boolean calendar) {
        Matcher counted = STEPS.matcher(text.strip());
        Quantity quantity = Quantity.parse(counted.matches() ? counted.group(1) : text, subject);
        Lead lead = new Lead(quantity, counted.matches() || (calendar && !quantity.hasUnit()));
        if (quantity.value() <= 0) {
            throw new InvalidInputException(subject + " is " + text + "; make it positive.");
        }
        if (lead.inSteps && (quantity.hasUnit() || quantity.value() != Math.rint(quantity.value()))) {
            throw new InvalidInputException(
                    subject + " is " + text + "; give a whole number of steps, or a duration such as 14d.");
        }
        return lead;
    }

    double length() {
        return quantity.value();
    }

    /** The whole months that it spans if its unit is a month or longer, and otherwise 0. */
    int months() {
        double months = length() / MonthlyDays.MONTH;
        return quantity.unit().seconds() >= MonthlyDays.MONTH && Math.abs(months - Math.rint(months)) < 1e-9
                ? (int) Math.rint(months)
                : 0;
    }

    /** Whether it ends by the calendar. A horizon in years does not: each has 365.25 days. */
    boolean countsMonths() {
        return months() > 0 && quantity.unit() != Quantity.Unit.YEAR;
    }
}
