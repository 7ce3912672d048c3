package io.copse.api;

import io.copse.partitioning.table.TimeZones;
import io.copse.planning.Header;
import io.copse.planning.ResultTable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns results into tables. */
final class ResultTables {
    private ResultTables() {}

    static Table toTable(ResultTable result) {
        Header header = result.header();
        List<List<@Nullable Object>> columns = Stream.<List<@Nullable Object>>generate(ArrayList::new)
                .limit(header.names().size())
                .toList();
        result.sections()
                .forEachOrdered(section -> section.rows(header.headings().size())
                        .forEachOrdered(values -> {
                            int keys = section.keys().size();
                            for (int at = 0; at < columns.size(); at++) {
                                columns.get(at)
                                        .add(
                                                at < keys
                                                        ? section.keys().get(at)
                                                        : valueOf(
                                                                header,
                                                                header.headings()
                                                                        .get(at - keys)
                                                                        .content(),
                                                                values[at - keys]));
                            }
                        }));
        Table table = Table.empty();
        for (int at = 0; at < columns.size(); at++) {
            table = table.with(header.names().get(at), columns.get(at));
        }
        return table;
    }

    private static Object valueOf(Header header, Header.Content content, double value) {
        return switch (content) {
            case TIME -> TimeZones.valueOf(header.reading(), header.time(), value);
            case COUNT -> (Object) (long) value;
            case NUMBER -> (Object) value;
            case FLAG -> (Object) (value != 0);
        };
    }
}
