package io.copse.cli.input;

import io.copse.cli.input.csv.CsvOptions;
import io.copse.cli.input.csv.CsvReader;
import io.copse.cli.input.csv.CsvRow;
import io.copse.cli.input.csv.Layout;
import io.copse.cli.input.csv.LayoutSniffer;
import io.copse.cli.input.csv.Lines;
import io.copse.cli.input.csv.TableFile;
import io.copse.cli.input.csv.TextSource;
import io.copse.partitioning.files.Location;
import io.copse.spark.runtime.HadoopLocation;
import io.copse.spark.runtime.LineRange;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** What one task reads: a CSV file, or the lines that belong to a range of its bytes. */
public record CsvPart(Location file, Layout layout, long size, boolean splittable, long start, long end)
        implements Serializable {

    /** The whole of a file, whose layout is found from its first lines. */
    static CsvPart of(InputFile input, CsvOptions given) throws IOException {
        Location file = input.location();
        CsvOptions options = TableFile.settle(file, given);
        try (Lines lines = TableFile.open(file, options)) {
            String name = options.sheet() == null ? file.toString() : file + ", sheet '" + options.sheet() + "'";
            Layout layout = new LayoutSniffer(name, lines, options).layout().below(input.keys());
            boolean splittable =
                    lines instanceof TextSource text && text.isPlainUtf8() && file instanceof HadoopLocation;
            long size = file.size();
            return new CsvPart(file, layout, size, splittable, 0, size);
        }
    }

    List<CsvPart> split(long bytes) {
        if (!splittable) {
            return List.of(this);
        }
        return LongStream.iterate(0, from -> from < size, from -> from + bytes)
                .mapToObj(from -> new CsvPart(file, layout, size, true, from, Math.min(size, from + bytes)))
                .toList();
    }

    public RowIterator rows(Consumer<CsvReader.Skipped> onSkip) {
        try {
            Lines lines = start == 0 && end == size
                    ? TableFile.open(file, layout.options())
                    : TextSource.ofRange(new LineRange((HadoopLocation) file, start, end), layout.file());
            return new RowIterator(new CsvReader(layout, lines, start == 0, end == size, onSkip), lines);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** The rows of a part, read as they are asked for. */
    public static final class RowIterator implements Iterator<CsvRow>, AutoCloseable {
        private final CsvReader reader;
        private final Closeable source;
        private @Nullable CsvRow pending;

        private RowIterator(CsvReader reader, Closeable source) {
            this.reader = reader;
            this.source = source;
        }

        @Override
        public boolean hasNext() {
            pending = pending != null ? pending : reader.next();
            return pending != null;
        }

        @Override
        public CsvRow next() {
            CsvRow row = hasNext() ? pending : null;
            if (row == null) {
                throw new NoSuchElementException();
            }
            pending = null;
            return row;
        }

        @Override
        public void close() {
            try {
                source.close();
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
    }
}
