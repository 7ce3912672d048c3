package io.copse.partitioning.table;

import io.copse.InvalidInputException;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.settings.Limits;
import io.copse.partitioning.settings.Notes;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The classes of a label, found by one pass over the rows.
 *
 * @param names ascending: as numbers if all are, and otherwise as text
 * @param counts how many rows have each
 */
public record Classes(List<String> names, long[] counts) {
    /** With fewer rows, a class is named in a warning. */
    private static final int FEW_ROWS = 10;

    /** Refuses too few or too many. With no rows there are none, and preparing the table says why. */
    public static Classes of(Columns columns, Distributed<RawBlock> raw, Notes notes) {
        ClassCounts found = raw.reduce(
                "Finding the classes",
                new ClassCounts(new TreeMap<>(), false),
                block -> new ClassCounts(
                        new TreeMap<>(block.countClasses()), !block.problem().isEmpty()),
                ClassCounts::merge);
        String column = "Label column '" + columns.label() + "' ";
        if (found.byName.size() > Limits.CLASSES) {
            throw new InvalidInputException(column + "has more than " + Limits.CLASSES
                    + " classes, the limit, such as '" + found.byName.firstKey()
                    + "'. Merge the rare ones, or predict it as a number if it is one.");
        }
        if (found.byName.size() == 1 && !found.refused) {
            throw new InvalidInputException(column + "has only one class, '" + found.byName.firstKey()
                    + "', so there is nothing to tell apart. Give rows of at least two.");
        }
        List<String> names = columns.labelKind() == Columns.LabelKind.NUMBERED_CLASSES
                ? numbered(found.byName.keySet(), columns, column)
                : found.byName.keySet().stream().allMatch(name -> name.matches("-?\\d+(\\.\\d+)?"))
                        ? found.byName.keySet().stream()
                                .sorted(Comparator.comparing(BigDecimal::new))
                                .toList()
                        : List.copyOf(found.byName.keySet());
        List<String> rare = names.stream()
                .filter(name -> found.byName.getOrDefault(name, (long) FEW_ROWS) < FEW_ROWS)
                .toList();
        if (!rare.isEmpty()) {
            notes.warn("Classes with fewer than " + FEW_ROWS + " rows will seldom be predicted: '"
                    + String.join("', '", rare) + "'.");
        }
        return new Classes(
                names,
                names.stream()
                        .mapToLong(name -> found.byName.getOrDefault(name, 0L))
                        .toArray());
    }

    /** The rows with each label the number of its class. */
    public Distributed<RawBlock> number(Distributed<RawBlock> raw) {
        List<String> order = names;
        return raw.map(block -> block.numbering(order));
    }

    public List<String> presentNames() {
        return Arrays.stream(present()).mapToObj(names::get).toList();
    }

    /** The numbers of the classes that have rows. */
    public int[] present() {
        return IntStream.range(0, counts.length)
                .filter(index -> counts[index] > 0)
                .toArray();
    }

    private static List<String> numbered(Set<String> found, Columns columns, String column) {
        int count = columns.statedClasses();
        for (String name : found) {
            if (!name.matches("\\d{1,3}") || Integer.parseInt(name) >= Limits.CLASSES) {
                throw new InvalidInputException(
                        column + "holds " + name + ", and classes are numbered from 0 to at most "
                                + (Limits.CLASSES - 1) + ". Number them with StringIndexer.");
            }
            count = Math.max(count, Integer.parseInt(name) + 1);
        }
        return IntStream.range(0, count).mapToObj(Integer::toString).toList();
    }

    /** Only the first names beyond the limit are kept, which are the same in any order of merging. */
    private record ClassCounts(NavigableMap<String, Long> byName, boolean refused) implements Serializable {
        ClassCounts merge(ClassCounts other) {
            NavigableMap<String, Long> both = new TreeMap<>(byName);
            other.byName.forEach((name, count) -> both.merge(name, count, Long::sum));
            while (both.size() > Limits.CLASSES + 1) {
                both.pollLastEntry();
            }
            return new ClassCounts(both, refused || other.refused);
        }
    }
}
