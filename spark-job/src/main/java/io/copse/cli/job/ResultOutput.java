package io.copse.cli.job;

import io.copse.cli.input.csv.CsvFormat;
import io.copse.cli.input.csv.ValueReading;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.table.Feature;
import io.copse.planning.Header;
import io.copse.planning.ResultTable;
import io.copse.spark.runtime.Parcel;
import io.copse.spark.runtime.Planning;
import io.copse.spark.runtime.SparkEngine;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** Writes a table of results. CSV passes through this JVM a task's rows at a time, and the executors write Parquet. */
record ResultOutput(Session session, Engine engine) {
    /** Returns how many rows there were. Only Spark writes Parquet. */
    long write(ResultTable result, Destination destination) throws IOException {
        result.warnings().forEach(session.progress()::warn);
        if (destination.isParquet()) {
            return new SparkOutput(session)
                    .writeParquet(Planning.frame(session.cluster().spark(), result), destination);
        }
        Header header = result.header();
        CsvFormat format = CsvFormat.standard(header.names());
        // Times that came as numbers go on as such.
        DoubleFunction<String> times = ValueReading.dateForm(header.time().name(), header.reading())
                .<DoubleFunction<String>>map(form -> time -> Feature.number("").text(form.format(time)))
                .orElse(header::text);
        AtomicLong rows = new AtomicLong();
        destination.writeCsv(session, format, out -> {
            Iterator<ResultTable.Section> sections = engine instanceof SparkEngine
                    ? stream(Planning.sections(result).map(Parcel::new).toLocalIterator())
                            .map(Parcel::content)
                            .iterator()
                    : result.sections().iterator();
            // Only after the first rows have been made, so that a refusal prints nothing.
            boolean unused = sections.hasNext();
            out.write(format.header(List.of()) + '\n');
            while (sections.hasNext()) {
                ResultTable.Section section = sections.next();
                for (double[] values : section.rows(header.headings().size()).toList()) {
                    List<String> cells = new ArrayList<>(section.keys());
                    for (int at = 0; at < values.length; at++) {
                        cells.add(text(header.headings().get(at).content(), values[at], times));
                    }
                    out.write(format.join(cells) + '\n');
                    rows.incrementAndGet();
                }
            }
        });
        return rows.get();
    }

    static <T> Stream<T> stream(Iterator<T> items) {
        return StreamSupport.stream(Spliterators.spliteratorUnknownSize(items, Spliterator.ORDERED), false);
    }

    private static String text(Header.Content content, double value, DoubleFunction<String> times) {
        return Double.isNaN(value)
                ? ""
                : switch (content) {
                    case TIME -> times.apply(value);
                    case COUNT -> Long.toString((long) value);
                    case NUMBER -> Double.toString(value);
                    case FLAG -> Boolean.toString(value != 0);
                };
    }
}
