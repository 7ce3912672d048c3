package io.copse.cli.input;

import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.Wording;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Finds columns that name rows and say nothing about new ones. Text qualifies when nearly every value differs, unless its words can be read. Whole
 * numbers also need an identifier's name, since years, counts and prices can all differ too.
 */
public final class Identifiers {
    private static final double DISTINCT_SHARE = 0.9;

    /** In fewer rows than this, real categories may all differ by chance. */
    private static final int LEAST_ROWS = 20;

    /** Such as id, order_id, customerId and the nameless index that pandas and R write first. */
    private static final Pattern NAME = Pattern.compile("(?i:(.*[ _.-])?(id|key|uuid|no\\.?|nr\\.?)|index|idx|#"
            + "|row([ _.]?(names?|number|num|index))?|column_1|unnamed: 0|__index_level_0__|_c0)|.*[a-z](Id|ID)");

    private Identifiers() {}

    public static List<Integer> among(List<Integer> columns, Table table, boolean readsText) {
        List<Integer> suspects = columns.stream()
                .filter(column -> table.infer(column) == Feature.Type.CATEGORY || hasTellingName(column, table))
                .toList();
        List<Table.Variety> varieties = table.varieties(suspects);
        return IntStream.range(0, suspects.size())
                .filter(i -> isIdentifier(suspects.get(i), varieties.get(i), table))
                .mapToObj(suspects::get)
                .filter(column ->
                        !readsText || hasTellingName(column, table) || !Wording.isText(table.someValues(column)))
                .toList();
    }

    private static boolean isIdentifier(int column, Table.Variety variety, Table table) {
        boolean text = table.infer(column) == Feature.Type.CATEGORY;
        boolean convincing = hasTellingName(column, table)
                ? variety.filled() > 1 && (text || variety.wholeNumbers())
                : variety.filled() >= LEAST_ROWS;
        return convincing && variety.distinct() >= DISTINCT_SHARE * variety.filled();
    }

    private static boolean hasTellingName(int column, Table table) {
        return NAME.matcher(table.names().get(column)).matches();
    }
}
