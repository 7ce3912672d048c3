package io.copse.spark.runtime;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapred.FileSplit;
import org.apache.hadoop.mapred.LineRecordReader;
import org.jspecify.annotations.Nullable;

/** The lines that belong to a range of bytes of a UTF-8 file, from the reader that Spark's own text input uses. */
public final class LineRange implements Closeable {
    private final LineRecordReader reader;
    private final LongWritable offset = new LongWritable();
    private final Text line = new Text();

    public LineRange(HadoopLocation file, long start, long end) throws IOException {
        reader = new LineRecordReader(
                file.configuration(), new FileSplit(file.path(), start, end - start, new String[0]));
    }

    /** The next line, or null after the last. */
    public @Nullable String next() {
        try {
            return reader.next(offset, line) ? line.toString() : null;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
