package io.copse.kernels.covariance;

import io.copse.InvalidInputException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A finite number, perhaps with a unit of time: {@code 3}, {@code 12h}, {@code 365.25d}. */
public record Quantity(double amount, Unit unit) implements Serializable {
    /** A number, then the letters of its unit. */
    static final Pattern FORM = Pattern.compile("([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?)\\s*([A-Za-z]*)");

    private static final MathContext SHOWN_DIGITS = new MathContext(6);

    /** Units have fixed lengths, whatever the calendar and the time zone do. A year is 365.25 days, and a month a twelfth of that. */
    public enum Unit {
        NONE("", "", 1),
        MILLISECOND("ms", "millisecond", 1e-3),
        SECOND("s", "second", 1),
        MINUTE("min", "minute", 60),
        HOUR("h", "hour", 3_600),
        DAY("d", "day", 86_400),
        WEEK("w", "week", 7 * 86_400),
        MONTH("mo", "month", 365.25 * 86_400 / 12),
        QUARTER("q", "quarter", 365.25 * 86_400 / 4),
        YEAR("y", "year", 365.25 * 86_400);

        private final String symbol;
        private final String word;
        private final double seconds;

        Unit(String symbol, String word, double seconds) {
            this.word = word;
            this.symbol = symbol;
            this.seconds = seconds;
        }

        public double seconds() {
            return seconds;
        }

        private boolean isWritten(String letters) {
            return letters.equals(symbol)
                    || (this != NONE && (letters.equalsIgnoreCase(word) || letters.equalsIgnoreCase(word + "s")));
        }
    }

    public static Quantity of(double number) {
        return new Quantity(number, Unit.NONE);
    }

    /** A duration for people to read: six digits, in the largest unit up to days of which it holds at least one. */
    public static Quantity ofSeconds(double seconds) {
        Unit unit = Unit.SECOND;
        for (Unit larger : new Unit[] {Unit.MINUTE, Unit.HOUR, Unit.DAY}) {
            unit = seconds >= larger.seconds ? larger : unit;
        }
        return new Quantity(seconds / unit.seconds, unit).rounded();
    }

    /** Reads a quantity; {@code subject} names it in a refusal, as in "--horizon". */
    public static Quantity parse(String text, String subject) {
        Matcher parts = FORM.matcher(text.strip());
        if (parts.matches()) {
            // Adding zero turns -0 into 0, which is how it is written back.
            double amount = Double.parseDouble(parts.group(1)) + 0.0;
            for (Unit unit : Unit.values()) {
                if (unit.isWritten(parts.group(2)) && Double.isFinite(amount * unit.seconds)) {
                    return new Quantity(amount, unit);
                }
            }
        }
        String units = Arrays.stream(Unit.values())
                .filter(unit -> unit != Unit.NONE)
                .map(unit -> unit.symbol)
                .collect(Collectors.joining(", "));
        throw new InvalidInputException(subject + " is '" + text + "'; write a finite number, or a duration such as 14d"
                + " in one of the units " + units + ". Months are mo, and minutes min.");
    }

    public boolean hasUnit() {
        return unit != Unit.NONE;
    }

    /** The seconds of a duration, or a plain number as it is. */
    public double value() {
        return amount * unit.seconds;
    }

    /** This quantity to six digits. */
    public Quantity rounded() {
        return new Quantity(BigDecimal.valueOf(amount).round(SHOWN_DIGITS).doubleValue(), unit);
    }

    @Override
    public String toString() {
        BigDecimal digits = BigDecimal.valueOf(amount).stripTrailingZeros();
        boolean fitsPlainly = Math.abs(digits.scale()) <= 2 * SHOWN_DIGITS.getPrecision();
        return (fitsPlainly ? digits.toPlainString() : digits.toString()) + unit.symbol;
    }
}
