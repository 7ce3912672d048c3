package io.copse.spark.runtime;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.hadoop.fs.Seekable;

/**
 * The bytes of the lines that start within a range of a UTF-8 file. Hadoop's own reader would drop the line ends, and
 * either hold a line of any length or skip it in silence.
 */
public final class LineRange extends InputStream {
    private final InputStream in;
    private final long end;
    private long position;
    private int last = '\n';

    public LineRange(HadoopLocation file, long start, long end) throws IOException {
        this.end = end;
        InputStream bytes = file.open();
        in = new BufferedInputStream(bytes);
        try {
            if (start > 0) {
                position = start - 1;
                if (bytes instanceof Seekable seekable) {
                    seekable.seek(position);
                } else {
                    bytes.skipNBytes(position);
                }
                do {
                    advance();
                } while (position < end && !atLineStart());
            }
            if (position >= end) {
                // No line starts here, so there is none to finish.
                last = -1;
            }
        } catch (IOException failure) {
            in.close();
            throw failure;
        }
    }

    @Override
    public int read() throws IOException {
        return position >= end && atLineStart() ? -1 : advance();
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        if (position >= end || length == 0) {
            return super.read(into, offset, length);
        }
        int count = in.read(into, offset, (int) Math.min(length, end - position));
        if (count > 0) {
            position += count;
            last = into[offset + count - 1] & 0xff;
        }
        return count;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private int advance() throws IOException {
        position++;
        last = in.read();
        return last;
    }

    private boolean atLineStart() throws IOException {
        if (last != '\r') {
            return last == '\n' || last < 0;
        }
        in.mark(1);
        int next = in.read();
        in.reset();
        return next != '\n';
    }
}
