package io.copse.cli.input.csv;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.dhatim.fastexcel.reader.CellRangeAddress;

/**
 * Gives each row of a merged range the value that only the first one stores. A range across columns fills only its first, since it
 * is a title or a note, and no row of equal values.
 */
final class MergedCells {
    private final Deque<CellRangeAddress> waiting;
    private final Map<CellRangeAddress, String> open = new HashMap<>();

    MergedCells(List<String> ranges) {
        waiting = ranges.stream()
                .map(CellRangeAddress::valueOf)
                .filter(range -> range.getLastRow() > range.getFirstRow())
                .sorted(Comparator.comparingInt(CellRangeAddress::getFirstRow))
                .collect(Collectors.toCollection(ArrayDeque::new));
    }

    /** Rows are counted from 0, and come in their order. One without values of its own is not to be given. */
    void fill(int row, List<String> texts) {
        while (!waiting.isEmpty() && waiting.getFirst().getFirstRow() <= row) {
            CellRangeAddress range = waiting.removeFirst();
            if (range.getFirstRow() == row && range.getFirstColumn() < texts.size()) {
                open.put(range, texts.get(range.getFirstColumn()));
            }
        }
        open.keySet().removeIf(range -> range.getLastRow() < row);
        open.forEach((range, text) -> {
            texts.addAll(Collections.nCopies(Math.max(0, range.getFirstColumn() + 1 - texts.size()), ""));
            texts.set(range.getFirstColumn(), text);
        });
    }
}
