package io.copse.cli.input.csv;

import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** What one pass saw in a column. Each cell is missing, a placeholder, a number, a date, a boolean or a word. */
final class ColumnProfile implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int MAX_REMEMBERED = 1000;

    final Tally missing = new Tally();
    final Tally placeholders = new Tally();
    final Spellings numbers = new Spellings();
    final Spellings dates = new Spellings();
    final Tally booleans = new Tally();
    final Tally words = new Tally();
    final Tally wordsWithUnit = new Tally();
    final Set<String> symbols = new TreeSet<>();
    final DistinctCounter distinct = new DistinctCounter();

    /** Up to {@link #MAX_REMEMBERED} of the distinct words, and whether each is a number with a unit. */
    final Map<String, Boolean> knownWords = new HashMap<>();

    /** Up to {@link #MAX_REMEMBERED} of the distinct values of any kind. */
    final Set<String> knownValues = new HashSet<>();

    boolean hasClock;

    void add(String cell, CsvRow row, Set<String> missingWords) {
        String text = Words.tidy(cell);
        if (Words.isMissing(text) || missingWords.contains(text)) {
            missing.add(text, row);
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
        placeholders.merge(later.placeholders);
        numbers.merge(later.numbers);
        dates.merge(later.dates);
        booleans.merge(later.booleans);
        words.merge(later.words);
        wordsWithUnit.merge(later.wordsWithUnit);
        symbols.addAll(later.symbols);
        distinct.merge(later.distinct);
        later.knownWords.forEach(this::rememberWord);
        later.knownValues.forEach(this::remember);
        hasClock |= later.hasClock;
    }

    private boolean addNumber(String text, CsvRow row) {
        Reading reading = Numbers.reading(text);
        if (reading == Reading.NEITHER) {
            return false;
        }
        numbers.of(reading).add(text, row);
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
        dates.of(reading).add(text, row);
        hasClock |= Times.hasClock(text);
        return true;
    }

    private boolean addKeyword(String text, CsvRow row) {
        if (Words.isBoolean(text)) {
            booleans.add(text, row);
        } else if (Words.isPlaceholder(text)) {
            placeholders.add(text, row);
        } else {
            return false;
        }
        return true;
    }

    private void addWord(String text, CsvRow row) {
        Boolean hasUnit = knownWords.get(text);
        if (hasUnit == null) {
            hasUnit = Numbers.hasUnit(text);
            rememberWord(text, hasUnit);
        }
        words.add(text, row);
        if (hasUnit) {
            wordsWithUnit.add(text, row);
        }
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
