package io.copse.cli.input.csv;

import static io.copse.cli.input.csv.TableProfile.counted;

import io.copse.InvalidInputException;
import io.copse.cli.input.csv.CsvOptions.DateOrder;
import io.copse.cli.input.csv.CsvOptions.DecimalMark;
import io.copse.partitioning.table.Feature;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;

/** Decides what a column holds. Only the columns that a command uses are judged, so the others may hold anything. */
public final class ColumnTypes {
    /** Up to this many different words among numbers are strays. More make a column of codes, like ticket numbers. */
    private static final int FEW_WORDS = 10;

    /** Words in fewer than one cell in this many are strays, however many different ones there are. */
    private static final int RARE = 10;

    private final TableProfile table;
    private final String source;
    private final List<String> names;
    private final Conventions conventions;
    private final Consumer<String> warnings;

    public ColumnTypes(TableProfile table, String source, Consumer<String> warnings) {
        this.table = table;
        this.source = source;
        this.names = table.layout().names();
        this.conventions = new Conventions(table);
        this.warnings = warnings;
    }

    /** A column that is mostly numbers or dates counts as such, and {@link #parser} then refuses its stray words. */
    public Feature.Type infer(int column) {
        ColumnProfile profile = table.columns().get(column);
        if (profile.booleans.any() && !profile.numbers.all().any()) {
            return Feature.Type.CATEGORY;
        }
        long numbers = profile.numbers.all().count() + profile.booleans.count();
        long dates = profile.dates.all().count();
        long values = Math.max(numbers, dates);
        long filled = numbers + dates + profile.words.count();
        int distinctWords = profile.knownWords.size();
        boolean mostlyValues = 2 * values >= filled;
        boolean fewStrays = distinctWords <= FEW_WORDS || RARE * (filled - values) <= filled;
        boolean wordsMeanMissing = distinctWords <= 2 && profile.distinct.count() > distinctWords + FEW_WORDS;
        if (!(mostlyValues && fewStrays) && !wordsMeanMissing) {
            warnOfNumbersInText(column, mostlyValues, filled);
            return Feature.Type.CATEGORY;
        }
        if (numbers >= dates) {
            return Feature.Type.NUMBER;
        }
        return profile.hasClock ? Feature.Type.TIMESTAMP : Feature.Type.DATE;
    }

    /** A parser that accepts every cell of the column, or an exception that names a cell that it would not. */
    public CellParser parser(int column, Feature.Type wanted) {
        ColumnProfile profile = table.columns().get(column);
        DecimalMark decimal = DecimalMark.POINT;
        DateOrder order = DateOrder.DMY;
        Feature.Type type = wanted;
        switch (wanted) {
            case CATEGORY -> warnOfLookalikes(column);
            case NUMBER -> {
                requireNone(column, "a number", profile.words, profile.dates.all());
                requireOneSymbol(column);
                decimal = conventions.decimalMark(profile, subject(column));
            }
            case DATE, TIMESTAMP -> {
                requireNone(column, "a date", profile.words, profile.numbers.all(), profile.booleans);
                order = conventions.dateOrder(profile, subject(column));
                type = profile.hasClock ? Feature.Type.TIMESTAMP : wanted;
            }
        }
        if (wanted != Feature.Type.CATEGORY && profile.placeholders.any()) {
            warnings.accept(subject(column) + " has " + counted(profile.placeholders.count(), "cell") + " like "
                    + profile.placeholders.example() + ", read as missing.");
        }
        return new CellParser(type, decimal, order, table.layout().options().missingWords());
    }

    /** How many cells of a column of numbers or dates are missing, and where the first is; empty if none is. */
    public Optional<String> describeMissing(int column) {
        Tally missing = new Tally();
        missing.merge(table.columns().get(column).missing);
        missing.merge(table.columns().get(column).placeholders);
        return missing.any()
                ? Optional.of(counted(missing.count(), "row") + ", such as " + missing.example())
                : Optional.empty();
    }

    public Map<String, String> reading(Map<Integer, Feature.Type> used) {
        return new TreeMap<>();
    }

    public boolean usesDecimalComma() {
        return conventions.prevailingDecimalMark() == DecimalMark.COMMA;
    }

    private void requireNone(int column, String kind, Tally... strays) {
        for (Tally stray : strays) {
            if (stray.any()) {
                throw new InvalidInputException(subject(column) + " has " + counted(stray.count(), "value")
                        + " that cannot be read as " + kind + ", such as " + stray.example()
                        + ". Correct the file, pass --na WORD if a word means 'missing', or train with --categorical '"
                        + names.get(column) + "' if the column is a feature that holds categories.");
            }
        }
    }

    private void requireOneSymbol(int column) {
        ColumnProfile profile = table.columns().get(column);
        if (profile.symbols.size() > 1) {
            throw new InvalidInputException(subject(column) + " mixes amounts in "
                    + String.join(" and ", profile.symbols) + "; convert them to one unit.");
        }
    }

    private void warnOfNumbersInText(int column, boolean mostlyValues, long filled) {
        ColumnProfile profile = table.columns().get(column);
        if (mostlyValues) {
            warnings.accept(subject(column) + " is read as text, because of " + counted(profile.words.count(), "value")
                    + " like " + profile.words.example() + ".");
        } else if (2 * profile.wordsWithUnit.count() > filled) {
            warnings.accept(subject(column) + " is read as text, because its numbers carry a unit, as in "
                    + profile.wordsWithUnit.example() + ". Remove the unit to use them as numbers.");
        }
    }

    private void warnOfLookalikes(int column) {
        Map<String, String> firstSpelling = new HashMap<>();
        for (String word : new TreeSet<>(table.columns().get(column).knownWords.keySet())) {
            String folded = Normalizer.normalize(word, Normalizer.Form.NFKC)
                    .toLowerCase(Locale.ROOT)
                    .replaceAll("\\.$", "");
            String other = firstSpelling.putIfAbsent(folded, word);
            if (other != null) {
                warnings.accept(subject(column) + " has both '" + CsvRow.excerpt(other) + "' and '"
                        + CsvRow.excerpt(word) + "', which count as different categories.");
                return;
            }
        }
    }

    private String subject(int column) {
        return "Column '" + names.get(column) + "' of " + source;
    }
}
