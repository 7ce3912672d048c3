package io.copse.cli.input.csv;

import io.copse.cli.input.csv.CsvOptions.DateOrder;
import io.copse.partitioning.table.SeenOffsets;
import java.io.Serializable;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** What one pass saw in a column. Each cell is missing, a placeholder, a number, a date, a boolean or a word. */
final class ColumnProfile implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int MAX_REMEMBERED = 1000;
    private static final int LEAN_REMEMBERED = 12;
    private static final int MAX_UNITS = 32;

    final Tally missing = new Tally();

    /** Of the missing cells, those with one of the usual words for that, and a workbook's formulas without a result. */
    final Tally usualWords = new Tally();

    final Tally uncalculated = new Tally();
    final Tally placeholders = new Tally();
    final Spellings numbers = new Spellings();
    final Spellings dates = new Spellings();
    final Tally booleans = new Tally();
    final Tally words = new Tally();

    /** The words that are numbers with a unit, for the first few units. */
    final Map<String, Spellings> measures = new TreeMap<>();

    /** The forms in which every number so far is a date. */
    final Set<NumberedDate> dateForms = new TreeSet<>(List.of(NumberedDate.values()));

    /** The first few of the words that are no such numbers. */
    final Map<String, Tally> otherWords = new TreeMap<>();

    final SeenOffsets offsets = new SeenOffsets();
    final Set<String> matchedWords = new HashSet<>();
    final Set<String> symbols = new TreeSet<>();
    final DistinctCounter distinct = new DistinctCounter();

    /** Up to {@link #MAX_REMEMBERED} of the distinct words, and whether each is a number with a unit. */
    final Map<String, Boolean> knownWords = new HashMap<>();

    /** Up to {@link #MAX_REMEMBERED} of the distinct values of any kind. */
    final Set<String> knownValues = new HashSet<>();

    boolean hasClock;

    /** Whether any time has an offset or says that it is in UTC, and whether any offset is not zero. */
    boolean namesZone;

    boolean hasOffset;
    boolean hasFraction;

    /** For up to {@link #MAX_REMEMBERED} tidy cells, the tallies that count them: all that a repeat changes. */
    private final Map<String, List<Tally>> talliesOfCell = new HashMap<>();

    /** Whether it remembers only a few of its numbers, so that a table of many thousand columns fits in memory. */
    private final boolean lean;

    ColumnProfile(boolean lean) {
        this.lean = lean;
    }

    void add(String cell, CsvRow row, MissingWords missingWords) {
        List<Tally> known = talliesOfCell.get(cell);
        if (known != null) {
            for (Tally tally : known) {
                tally.add(cell, row);
            }
            return;
        }
        String text = Words.tidy(cell);
        String matched = missingWords.match(text);
        if (matched != null) {
            matchedWords.add(matched);
        }
        if (matched != null || missingWords.isUsual(text)) {
            missing.add(text, row);
            if (matched == null && !text.isEmpty()) {
                (text.equals(Words.UNCALCULATED) ? uncalculated : usualWords).add(text, row);
            }
            return;
        }
        if (missingWords.keeps(text)) {
            placeholders.add(text, row);
            distinct.add(text);
            remember(text);
            return;
        }
        if (lean && knownValues.size() >= LEAN_REMEMBERED && addNumber(text, row)) {
            return;
        }
        if (!knownValues.contains(text)) {
            distinct.add(text);
            remember(text);
        }
        if (knownWords.containsKey(text) || !(addNumber(text, row) || addDate(text, row) || addKeyword(text, row))) {
            addWord(text, row);
        }
    }

    void merge(ColumnProfile later) {
        missing.merge(later.missing);
        usualWords.merge(later.usualWords);
        uncalculated.merge(later.uncalculated);
        placeholders.merge(later.placeholders);
        numbers.merge(later.numbers);
        dates.merge(later.dates);
        booleans.merge(later.booleans);
        words.merge(later.words);
        later.measures.forEach((unit, spellings) -> measuresOf(unit).merge(spellings));
        later.otherWords.forEach((word, tally) -> otherWord(word).merge(tally));
        dateForms.retainAll(later.dateForms);
        matchedWords.addAll(later.matchedWords);
        hasFraction |= later.hasFraction;
        symbols.addAll(later.symbols);
        distinct.merge(later.distinct);
        later.knownWords.forEach(this::rememberWord);
        later.knownValues.forEach(this::remember);
        hasClock |= later.hasClock;
        namesZone |= later.namesZone;
        hasOffset |= later.hasOffset;
        offsets.merge(later.offsets);
    }

    private boolean addNumber(String text, CsvRow row) {
        Reading reading = Numbers.reading(text);
        if (reading == Reading.NEITHER) {
            return false;
        }
        count(text, row, numbers.of(reading));
        if (!dateForms.isEmpty()) {
            Double value = NumberedDate.numberIn(text);
            dateForms.removeIf(form -> value == null || form.parse(value) == null);
            hasFraction |= value != null && value != Math.rint(value);
        }
        String symbol = Numbers.symbol(text);
        if (!symbol.isEmpty()) {
            symbols.add(symbol);
        }
        return true;
    }

    private boolean addDate(String text, CsvRow row) {
        Reading reading = Times.reading(text);
        if (reading == Reading.NEITHER) {
            return false;
        }
        count(text, row, dates.of(reading));
        if (Times.hasClock(text)) {
            hasClock = true;
            Times.offsetOf(text).ifPresent(offset -> addOffset(text, reading, offset));
        }
        return true;
    }

    private void addOffset(String text, Reading reading, ZoneOffset offset) {
        namesZone = true;
        hasOffset |= offset.getTotalSeconds() != 0;
        // Which of two days it means is not settled yet.
        if (reading != Reading.BOTH_DIFFER) {
            Instant instant = Times.parse(text, DateOrder.MDY);
            offsets.add(instant != null ? instant : Objects.requireNonNull(Times.parse(text, DateOrder.DMY)), offset);
        }
    }

    private boolean addKeyword(String text, CsvRow row) {
        if (Words.isBoolean(text)) {
            count(text, row, booleans);
        } else if (Words.isPlaceholder(text)) {
            placeholders.add(text, row);
        } else {
            return false;
        }
        return true;
    }

    private void addWord(String text, CsvRow row) {
        Measure measure = knownWords.getOrDefault(text, true) ? Measure.of(text) : null;
        rememberWord(text, measure != null);
        count(text, row, words, measure != null ? measuresOf(measure.unit()).of(measure.reading()) : otherWord(text));
    }

    private void count(String text, CsvRow row, Tally... tallies) {
        for (Tally tally : tallies) {
            tally.add(text, row);
        }
        if (!lean && talliesOfCell.size() < MAX_REMEMBERED) {
            talliesOfCell.put(text, List.of(tallies));
        }
    }

    /** The plain numbers, and those that suit a unit. */
    Spellings numbersIn(String unit) {
        Spellings all = new Spellings();
        all.merge(numbers);
        measures.forEach((own, spellings) -> {
            if (Measure.suits(own, unit)) {
                all.merge(spellings);
            }
        });
        return all;
    }

    private Tally otherWord(String word) {
        return otherWords.size() < MAX_UNITS
                ? otherWords.computeIfAbsent(word, first -> new Tally())
                : otherWords.getOrDefault(word, new Tally());
    }

    private Spellings measuresOf(String unit) {
        return measures.size() < MAX_UNITS
                ? measures.computeIfAbsent(unit, first -> new Spellings())
                : measures.getOrDefault(unit, new Spellings());
    }

    private void remember(String value) {
        if (knownValues.size() < MAX_REMEMBERED) {
            knownValues.add(value);
        }
    }

    private void rememberWord(String word, boolean hasUnit) {
        if (knownWords.size() < MAX_REMEMBERED) {
            knownWords.put(word, hasUnit);
        }
    }
}
