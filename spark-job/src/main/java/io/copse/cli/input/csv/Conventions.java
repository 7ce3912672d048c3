package io.copse.cli.input.csv;

import io.copse.InvalidInputException;
import io.copse.cli.input.csv.CsvOptions.DateOrder;
import io.copse.cli.input.csv.CsvOptions.DecimalMark;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Settles whether 1,234 is about one or about a thousand, and whether 01/02/2024 is in January. The user's flag decides;
 * failing that, the column's other values; failing that, the other columns; failing that, the training file.
 */
final class Conventions {
    private static final Rivals<DecimalMark> MARKS = new Rivals<>(
            DecimalMark.POINT, DecimalMark.COMMA, "--decimal point or --decimal comma", other -> other.numbers);

    private static final Rivals<DateOrder> ORDERS =
            new Rivals<>(DateOrder.MDY, DateOrder.DMY, "--date-order dmy or --date-order mdy", other -> other.dates);

    private final TableProfile table;

    Conventions(TableProfile table) {
        this.table = table;
    }

    DecimalMark decimalMark(ColumnProfile column, Spellings numbers, String name, String subject) {
        DecimalMark mark = settle(MARKS, table.layout().options().decimal(), numbers, subject);
        if (mark != null) {
            return mark;
        }
        Map<String, String> learned = table.layout().options().learned();
        // Another delimiter is a sign of another country, where training's mark says nothing.
        boolean sameDelimiter = table.columns().size() == 1
                || learned.containsKey(ValueReading.SEMICOLONS)
                        == (table.layout().delimiter() == ';');
        Optional<DecimalMark> trained = ValueReading.choice(DecimalMark.values(), name, ValueReading.DECIMAL, learned);
        if (trained.isPresent() && sameDelimiter) {
            return trained.get();
        }
        // A file that uses neither semicolons nor commas in its numbers gives no reason to doubt that 1.234 is a
        // fraction.
        boolean usesCommas = column.knownValues.stream().anyMatch(value -> value.indexOf(',') >= 0);
        if (!usesCommas
                && (table.layout().delimiter() != ';')
                && trained.orElse(DecimalMark.POINT) == DecimalMark.POINT) {
            return DecimalMark.POINT;
        }
        throw ambiguous(MARKS, numbers, subject, "a fraction or a number of thousands");
    }

    /** Null if the table does not show one. */
    @Nullable
    DecimalMark prevailingDecimalMark() {
        DecimalMark stated = table.layout().options().decimal();
        return stated != null ? stated : usedElsewhere(MARKS);
    }

    /** Null if the table does not show one. */
    @Nullable
    DateOrder prevailingDateOrder() {
        DateOrder stated = table.layout().options().dateOrder();
        return stated != null ? stated : usedElsewhere(ORDERS);
    }

    DateOrder dateOrder(ColumnProfile column, String name, String subject) {
        return Optional.ofNullable(settle(ORDERS, table.layout().options().dateOrder(), column.dates, subject))
                .or(() -> ValueReading.choice(
                        DateOrder.values(),
                        name,
                        ValueReading.DATE_ORDER,
                        table.layout().options().learned()))
                .orElseThrow(() -> ambiguous(ORDERS, column.dates, subject, "day first or month first"));
    }

    private record Rivals<T>(T first, T second, String flags, Function<ColumnProfile, Spellings> spellings) {}

    private <T> @Nullable T settle(Rivals<T> rivals, @Nullable T stated, Spellings own, String subject) {
        Tally first = own.of(Reading.FIRST_ONLY);
        Tally second = own.of(Reading.SECOND_ONLY);
        if (first.any() && second.any()) {
            throw new InvalidInputException(subject + " mixes two spellings, " + first.example() + " and "
                    + second.example() + "; write them all in one way.");
        }
        if (stated != null) {
            Tally contrary = stated.equals(rivals.first()) ? second : first;
            if (contrary.any()) {
                throw new InvalidInputException(subject + " has " + contrary.example()
                        + ", which contradicts the flag you passed; choose the other of " + rivals.flags() + ".");
            }
            return stated;
        }
        if (second.any()) {
            return rivals.second();
        }
        return first.any() || !own.of(Reading.BOTH_DIFFER).any() ? rivals.first() : usedElsewhere(rivals);
    }

    private <T> @Nullable T usedElsewhere(Rivals<T> rivals) {
        boolean first = false;
        boolean second = false;
        for (ColumnProfile other : table.columns()) {
            if (!other.words.any()) {
                first |= rivals.spellings().apply(other).of(Reading.FIRST_ONLY).any();
                second |=
                        rivals.spellings().apply(other).of(Reading.SECOND_ONLY).any();
            }
        }
        if (first == second) {
            return null;
        }
        return first ? rivals.first() : rivals.second();
    }

    private static InvalidInputException ambiguous(Rivals<?> rivals, Spellings own, String subject, String meanings) {
        String example = own.of(Reading.BOTH_DIFFER).example();
        return new InvalidInputException(
                subject + " has " + example + ", which could be " + meanings + ". Pass " + rivals.flags() + ".");
    }
}
