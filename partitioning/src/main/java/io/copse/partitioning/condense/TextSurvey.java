package io.copse.partitioning.condense;

import static io.copse.kernels.Defaults.Sparse.EXAMINED_TEXTS;
import static io.copse.kernels.Defaults.Sparse.LEAST_ROWS_PER_TEXT;
import static io.copse.kernels.Defaults.Sparse.LEAST_TEXTS;

import io.copse.kernels.data.Hashes;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.settings.Limits;
import io.copse.partitioning.table.RawBlock;
import io.copse.partitioning.table.Wording;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * What one pass finds out about the columns of categories. It does not depend on how the rows are shared out.
 *
 * @param lowest for each column, the beginnings of its values of lowest hash, by that hash
 * @param refused whether a block holds a fault, which preparing the table will report
 */
record TextSurvey(long rows, List<NavigableMap<Long, String>> lowest, boolean refused) implements Serializable {
    private static final int EXAMINED_CHARACTERS = 200;

    static TextSurvey of(Distributed<RawBlock> raw, int columns) {
        return raw.reduce(
                "Looking for text",
                new TextSurvey(0, Collections.nCopies(columns, new TreeMap<>()), false),
                block -> new TextSurvey(
                        block.rows().count(),
                        block.levels().stream()
                                .limit(columns)
                                .map(TextSurvey::lowestOf)
                                .toList(),
                        !block.problem().isEmpty()),
                TextSurvey::merge);
    }

    boolean isText(int column) {
        return lowest.get(column).size() >= LEAST_TEXTS
                && Wording.isText(lowest.get(column).values());
    }

    /** Whether the values recur, and are few enough, to be categories too. Their number follows from how low the lowest hashes are. */
    boolean recurs(int column) {
        NavigableMap<Long, String> own = lowest.get(column);
        double distinct =
                own.size() < EXAMINED_TEXTS ? own.size() : (EXAMINED_TEXTS - 1) / Hashes.uniform(own.lastKey());
        return distinct * LEAST_ROWS_PER_TEXT <= rows && distinct < Limits.CATEGORIES / 2.0;
    }

    private static NavigableMap<Long, String> lowestOf(List<String> levels) {
        NavigableMap<Long, String> lowest = new TreeMap<>();
        levels.forEach(level ->
                offer(lowest, Hashes.of(level), level.substring(0, Math.min(EXAMINED_CHARACTERS, level.length()))));
        return lowest;
    }

    private static void offer(NavigableMap<Long, String> lowest, long hash, String value) {
        lowest.put(hash, value);
        if (lowest.size() > EXAMINED_TEXTS) {
            lowest.pollLastEntry();
        }
    }

    private TextSurvey merge(TextSurvey other) {
        return new TextSurvey(
                rows + other.rows,
                IntStream.range(0, lowest.size())
                        .mapToObj(column -> {
                            NavigableMap<Long, String> both = new TreeMap<>(lowest.get(column));
                            other.lowest.get(column).forEach((hash, value) -> offer(both, hash, value));
                            return both;
                        })
                        .toList(),
                refused || other.refused);
    }
}
