package io.copse.cli.input.csv;

import static io.copse.cli.input.csv.TableProfile.counted;

import io.copse.InvalidInputException;
import io.copse.cli.input.csv.CsvOptions.DateOrder;
import io.copse.cli.input.csv.CsvOptions.DecimalMark;
import io.copse.partitioning.table.Feature;
import java.text.Normalizer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;

/** Decides what a column holds. Only the columns that a command uses are judged, so the others may hold anything. */
public final class ColumnTypes {
    /** Up to this many different words among numbers are strays. More make a column of codes, like ticket numbers. */
    private static final int FEW_WORDS = 10;

    /** Words in fewer than one cell in this many are strays, however many different ones there are. */
    private static final int RARE = 10;

    /** Among at most so many different values, a word that is common is one of a scale's steps, as in K, 1, 2, 3. */
    private static final int FEW_STEPS = 16;

    /** Such a word is in so many cells at least, and in one of every {@link #COMMON} of them. */
    private static final int LEAST_STEP_CELLS = 20;

    private static final int COMMON = 50;

    /** A column is in one unit if at least this share of its values are. */
    private static final double UNIT_SHARE = 0.9;

    private final TableProfile table;
    private final String source;
    private final List<String> names;
    private final Conventions conventions;
    private final Consumer<String> warnings;
    private final Map<String, String> learned;

    public ColumnTypes(TableProfile table, String source, Consumer<String> warnings) {
        this.table = table;
        this.source = source;
        this.names = table.layout().names();
        this.conventions = new Conventions(table);
        this.warnings = warnings;
        learned = table.layout().options().learned();
        table.unmatchedWords().stream()
                .filter(word -> !learned.containsKey(ValueReading.MISSING + word))
                .forEach(word ->
                        warnings.accept("--na '" + CsvRow.excerpt(word) + "' matches no cell of " + source + "."));
    }

    /** A column that is mostly numbers or dates counts as such, and {@link #parser} then refuses its stray words. */
    public Feature.Type infer(int column) {
        ColumnProfile profile = table.columns().get(column);
        if (profile.booleans.any() && !profile.numbers.all().any()) {
            return Feature.Type.CATEGORY;
        }
        if (!sharedUnit(profile).isEmpty()) {
            return Feature.Type.NUMBER;
        }
        if (profile.distinct.count() > 2
                && dateForm(profile).filter(form -> form != NumberedDate.SERIAL).isPresent()) {
            return Feature.Type.DATE;
        }
        long numbers = profile.numbers.all().count() + profile.booleans.count();
        long dates = profile.dates.all().count();
        long values = Math.max(numbers, dates);
        long filled = numbers + dates + profile.words.count();
        int distinctWords = profile.knownWords.size();
        boolean mostlyValues = 2 * values >= filled;
        boolean fewStrays = distinctWords <= FEW_WORDS || RARE * (filled - values) <= filled;
        boolean wordsMeanMissing = distinctWords <= 2 && profile.distinct.count() > distinctWords + FEW_WORDS;
        boolean wordsAreSteps = mostlyValues
                && numbers > dates
                && profile.distinct.count() <= FEW_STEPS
                && profile.words.count() >= Math.max(LEAST_STEP_CELLS, filled / COMMON);
        if (wordsAreSteps || (!(mostlyValues && fewStrays) && !wordsMeanMissing)) {
            warnOfNumbersInText(column, mostlyValues, filled);
            return Feature.Type.CATEGORY;
        }
        if (numbers >= dates) {
            return Feature.Type.NUMBER;
        }
        return profile.hasClock ? Feature.Type.TIMESTAMP : Feature.Type.DATE;
    }

    /** As {@link #infer}, for a column that is known to be a time. */
    public Feature.Type inferTime(int column) {
        ColumnProfile profile = table.columns().get(column);
        return dateForm(profile).isEmpty()
                ? infer(column)
                : profile.hasFraction ? Feature.Type.TIMESTAMP : Feature.Type.DATE;
    }

    /** Whether words outnumber the other values, and are not numbers with a unit. */
    public boolean holdsText(int column) {
        ColumnProfile profile = table.columns().get(column);
        long words = profile.words.count() + profile.placeholders.count();
        return profile.words.any() && 2 * words > table.filled(column) && infer(column) == Feature.Type.CATEGORY;
    }

    /** A parser that accepts every cell of the column, or an exception that names a cell that it would not. */
    public CellParser parser(int column, Feature.Type wanted) {
        return parser(column, wanted, new HashMap<>());
    }

    /** What was given or learned about reading some columns, each as a type. */
    public Map<String, String> reading(Map<Integer, Feature.Type> used) {
        Map<String, String> reading = new TreeMap<>(Map.of(ValueReading.UNIT, ValueReading.NO_UNIT));
        table.layout().options().missingWords().forEach(word -> reading.put(ValueReading.MISSING + word, ""));
        learned.keySet().stream()
                .filter(key -> key.startsWith(ValueReading.KEPT))
                .forEach(key -> reading.put(key, ""));
        Optional.ofNullable(conventions.prevailingDecimalMark())
                .ifPresent(mark -> reading.put(ValueReading.DECIMAL, mark.name()));
        Optional.ofNullable(conventions.prevailingDateOrder())
                .ifPresent(order -> reading.put(ValueReading.DATE_ORDER, order.name()));
        if (table.layout().delimiter() == ';') {
            reading.put(ValueReading.SEMICOLONS, "");
        }
        used.forEach((column, type) -> {
            Map<String, String> own = new HashMap<>();
            parser(column, type, own);
            own.entrySet().stream()
                    .filter(topic -> !topic.getValue().equals(reading.get(topic.getKey())))
                    .forEach(topic ->
                            reading.put(ValueReading.key(names.get(column), topic.getKey()), topic.getValue()));
        });
        return reading;
    }

    /** {@code settled} receives, by topic, what had to be decided. */
    private CellParser parser(int column, Feature.Type wanted, Map<String, String> settled) {
        ColumnProfile profile = table.columns().get(column);
        CellParser.ValueParser values = switch (wanted) {
            case CATEGORY -> categories(column);
            case NUMBER -> numbers(column, settled);
            case DATE, TIMESTAMP -> times(column, settled);
        };
        if (wanted != Feature.Type.CATEGORY && profile.placeholders.any()) {
            warnings.accept(subject(column) + " has " + counted(profile.placeholders.count(), "cell") + " like "
                    + profile.placeholders.example() + ", read as missing.");
        }
        if (profile.uncalculated.any()) {
            warnings.accept(subject(column) + " has " + counted(profile.uncalculated.count(), "formula")
                    + " without a saved result, like " + profile.uncalculated.example()
                    + ", read as missing. Open the workbook in a spreadsheet program, recalculate it and save it.");
        }
        return new CellParser(table.missingWords(), values);
    }

    private CellParser.ValueParser categories(int column) {
        warnOfLookalikes(column);
        Set<String> known = table.columns().get(column).knownValues;
        return CellParser.categories(
                known.stream().map(CellParser::withoutZeroFraction).distinct().count() < known.size());
    }

    private CellParser.ValueParser numbers(int column, Map<String, String> settled) {
        ColumnProfile profile = table.columns().get(column);
        String trained = ValueReading.text(names.get(column), ValueReading.UNIT, learned);
        String own = sharedUnit(profile);
        String unit = trained.isEmpty() ? own : trained.equals(ValueReading.NO_UNIT) ? "" : trained;
        if (!own.isEmpty() && !unit.isEmpty() && !Measure.suits(own, unit)) {
            throw new InvalidInputException(subject(column) + " is in '" + own + "', as in " + profile.words.example()
                    + ", and was in '" + unit + "' in training. Convert it.");
        }
        Spellings numbers = profile.numbersIn(unit);
        if (unit.isEmpty()) {
            requireNone(column, "a number", profile.words);
        } else {
            checkUnits(column, unit, numbers);
            settled.put(ValueReading.UNIT, unit);
        }
        requireNone(column, "a number", profile.dates.all());
        requireOneSymbol(column);
        DecimalMark decimal = conventions.decimalMark(profile, numbers, names.get(column), subject(column));
        if (numbers.needConvention()) {
            settled.put(ValueReading.DECIMAL, decimal.name());
        }
        return CellParser.shifted(CellParser.numbers(decimal, unit), percentPlaces(column, settled));
    }

    /** Percentages are brought to the scale that training had. Where only one side says that they are such, nobody can tell. */
    private int percentPlaces(int column, Map<String, String> settled) {
        ColumnProfile profile = table.columns().get(column);
        Optional<Percents> own = profile.symbols.contains("%")
                ? Optional.of(Percents.POINTS)
                : Optional.of(Percents.FRACTIONS)
                        .filter(fractions -> table.layout().percentColumns().contains(column));
        own.ifPresent(percents -> settled.put(ValueReading.PERCENTS, percents.name()));
        Optional<Percents> trained =
                ValueReading.choice(Percents.values(), names.get(column), ValueReading.PERCENTS, learned);
        if (own.isPresent() && trained.isPresent()) {
            return own.get().placesTo(trained.get());
        }
        if (learned.containsKey(ValueReading.PERCENTS)
                && profile.numbers.all().any()
                && own.or(() -> trained).equals(Optional.of(Percents.POINTS))) {
            warnings.accept(subject(column)
                    + (own.isPresent()
                            ? " has percent signs, which the model does not recall from training"
                            : " had percent signs in training, and has none")
                    + ". Such a sign is dropped, so check that 7% is 7 in both, and not 0.07 in one.");
        }
        return 0;
    }

    private void checkUnits(int column, String unit, Spellings suited) {
        ColumnProfile profile = table.columns().get(column);
        Tally strays = new Tally();
        profile.otherWords.forEach((word, tally) -> strays.merge(Measure.isBare(word, unit) ? new Tally() : tally));
        requireNone(column, "a number", strays);
        long unread = profile.words.count()
                + profile.numbers.all().count()
                - suited.all().count();
        if (unread > 0) {
            String example = profile.measures.entrySet().stream()
                    .filter(other -> !Measure.suits(other.getKey(), unit))
                    .map(other -> ", such as " + other.getValue().all().example())
                    .findFirst()
                    .orElse("");
            warnings.accept(subject(column) + " is in '" + unit + "' but for " + counted(unread, "value") + example
                    + ", read as missing.");
        }
    }

    private CellParser.ValueParser times(int column, Map<String, String> settled) {
        ColumnProfile profile = table.columns().get(column);
        Optional<NumberedDate> form = dateForm(profile);
        if (form.isPresent()) {
            settled.put(ValueReading.DATE_FORM, form.get().name());
            if (!ValueReading.dateForm(names.get(column), learned).equals(form)) {
                warnings.accept(subject(column) + " is read as " + form.get().description + ", as in "
                        + profile.numbers.all().example() + ". If they are not dates, train with --numeric '"
                        + names.get(column) + "'.");
            }
            return CellParser.times(form.get());
        }
        requireNone(
                column,
                "a date like 2024-01-13, 13/01/2024, Jan 2024 or 2024Q1",
                profile.words,
                profile.numbers.all(),
                profile.booleans);
        DateOrder order = conventions.dateOrder(profile, names.get(column), subject(column));
        if (profile.dates.needConvention()) {
            settled.put(ValueReading.DATE_ORDER, order.name());
        }
        return CellParser.times(order);
    }

    private static Optional<NumberedDate> dateForm(ColumnProfile profile) {
        boolean onlyNumbers = profile.numbers.all().any()
                && !profile.words.any()
                && !profile.booleans.any()
                && !profile.dates.all().any();
        return profile.dateForms.stream().filter(form -> onlyNumbers).findFirst();
    }

    /** The unit of nearly all the column's values, where plain numbers go with any; empty if there is none. */
    private static String sharedUnit(ColumnProfile profile) {
        long plain = profile.numbers.all().count();
        boolean abbreviated =
                profile.measures.keySet().stream().allMatch(Measure::isMagnitude) && profile.measures.size() > 1;
        String unit = abbreviated
                ? Measure.MAGNITUDES
                : profile.measures.entrySet().stream()
                        .max(Comparator.comparingLong(
                                entry -> entry.getValue().all().count()))
                        .map(Map.Entry::getKey)
                        .orElse("");
        long suited = profile.numbersIn(unit).all().count();
        // A few suffixes among plain numbers, as in house numbers, are no unit.
        boolean usual = abbreviated || suited - plain > plain;
        if (!usual
                || suited
                        < UNIT_SHARE
                                * (plain
                                        + profile.words.count()
                                        + profile.dates.all().count())
                || profile.otherWords.size() > FEW_WORDS) {
            return "";
        }
        return unit.equals("k") && plain > 0 ? Measure.MAGNITUDES : unit;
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

    /** Empty if no cell has one of the usual words for a missing value. */
    public Optional<String> describeMissingWord(int column) {
        Tally words = table.columns().get(column).usualWords;
        return Optional.of(words)
                .filter(Tally::any)
                .map(some -> subject(column) + " has " + counted(words.count(), "cell") + " like " + words.example()
                        + ", read as missing. If that is a real value, pass --not-na '" + words.first() + "'.");
    }

    public boolean usesDecimalComma() {
        return conventions.prevailingDecimalMark() == DecimalMark.COMMA;
    }

    private void requireNone(int column, String kind, Tally... strays) {
        for (Tally stray : strays) {
            if (stray.any()) {
                throw new InvalidInputException(
                        subject(column) + " has " + counted(stray.count(), "value")
                                + " that cannot be read as " + kind + ", such as " + stray.example()
                                + ". Correct the file, pass --na WORD if a word means 'missing', or train with --categorical '"
                                + names.get(column)
                                + "' if the column is a feature that holds categories, or with --task classification if it is a label of classes.");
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
        } else if (profile.distinct.count() > FEW_WORDS
                && 2
                                * profile.measures.values().stream()
                                        .mapToLong(unit -> unit.all().count())
                                        .sum()
                        > filled) {
            warnings.accept(subject(column) + " is read as text, because its numbers do not share one unit; it has "
                    + String.join(
                            " and ",
                            profile.measures.keySet().stream()
                                    .limit(3)
                                    .map(unit -> "'" + unit + "'")
                                    .toList())
                    + ". Convert them to use them as numbers.");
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
