package io.copse.cli.input.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.copse.InvalidInputException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** The lines of a whole file, unzipped and decoded. A line may end in LF, CRLF or CR. */
public final class TextSource implements Lines {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final int SIGNATURE_BYTES = 4;
    private static final String GZIP = "\u001f\u008b";
    static final String ZIP = "PK\u0003\u0004";
    private static final String PARQUET = "PAR1";
    private static final String OLD_EXCEL = "\u00d0\u00cf\u0011\u00e0";
    private static final String BYTE_ORDER_MARK = "\ufeff";

    private final String file;
    private final Reader reader;
    private final boolean plainUtf8;
    private final char[] buffer = new char[BUFFER_BYTES];
    private int position;
    private int limit;
    private String lineEnd = "";
    private boolean atStart = true;

    /** Takes over the stream. {@code file} names it in messages. */
    public TextSource(InputStream bytes, String file, CsvOptions options) throws IOException {
        this.file = file;
        try {
            InputStream in = new BufferedInputStream(bytes, BUFFER_BYTES);
            boolean zipped = signature(in).startsWith(GZIP);
            if (zipped) {
                in = new BufferedInputStream(new GZIPInputStream(in, BUFFER_BYTES), BUFFER_BYTES);
            }
            Charset charset = charset(signature(in), options.encoding());
            plainUtf8 = !zipped && charset.equals(UTF_8);
            reader = new InputStreamReader(in, charset);
        } catch (EOFException | ZipException damaged) {
            throw damaged(damaged);
        }
    }

    private TextSource(Reader reader, String file) {
        this.file = file;
        this.reader = reader;
        plainUtf8 = true;
    }

    /** Some lines of a file that {@link #isPlainUtf8}; their first bytes are no signature. */
    public static TextSource ofRange(InputStream bytes, String file) {
        return new TextSource(new InputStreamReader(bytes, UTF_8), file);
    }

    /** Whether a reader can start at any line break in the file's bytes. */
    public boolean isPlainUtf8() {
        return plainUtf8;
    }

    @Override
    public @Nullable String next() {
        try {
            String line = readLine();
            boolean marked = atStart && line != null && line.startsWith(BYTE_ORDER_MARK);
            atStart = false;
            return marked && line != null ? line.substring(1) : line;
        } catch (EOFException | ZipException damaged) {
            throw damaged(damaged);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    @Override
    public String lineEnd() {
        return lineEnd;
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }

    /** Unlike BufferedReader's, it keeps the line's end and stops before a line fills the heap. */
    private @Nullable String readLine() throws IOException {
        StringBuilder line = new StringBuilder();
        while (hasMore()) {
            int from = position;
            while (position < limit && buffer[position] != '\n' && buffer[position] != '\r') {
                position++;
            }
            line.append(buffer, from, position - from);
            if (line.length() > MAX_CHARS) {
                throw new InvalidInputException(String.format(
                        Locale.ROOT,
                        "%s has a line of more than %,d characters ('%s'). Check that it is a table with one row on each line.",
                        file,
                        MAX_CHARS,
                        CsvRow.excerpt(line.toString())));
            }
            if (position < limit) {
                lineEnd = buffer[position++] == '\n' ? "\n" : "\r";
                if (lineEnd.equals("\r") && hasMore() && buffer[position] == '\n') {
                    position++;
                    lineEnd = "\r\n";
                }
                return line.toString();
            }
        }
        return line.isEmpty() ? null : line.toString();
    }

    private boolean hasMore() throws IOException {
        if (position == limit) {
            position = 0;
            limit = Math.max(0, reader.read(buffer));
        }
        return position < limit;
    }

    private static String signature(InputStream in) throws IOException {
        in.mark(SIGNATURE_BYTES);
        byte[] first = in.readNBytes(SIGNATURE_BYTES);
        in.reset();
        return new String(first, ISO_8859_1);
    }

    private Charset charset(String signature, @Nullable String declared) {
        if (signature.equals(ZIP) || signature.equals(OLD_EXCEL)) {
            throw new InvalidInputException(
                    file
                            + " is an .xls workbook, an encrypted one or an archive; save the table as CSV or as a plain .xlsx.");
        }
        if (signature.equals(PARQUET)) {
            throw new InvalidInputException(
                    file
                            + " is Parquet, but gzipped or among files that are not. Give it to --input as it was written, apart from them.");
        }
        if (signature.startsWith("\u00ef\u00bb\u00bf")) {
            return UTF_8;
        }
        if (declared != null) {
            return named(declared);
        }
        // Without its mark, UTF-16 shows in the zero half of each Latin letter.
        if (signature.startsWith("\u00ff\u00fe") || signature.matches("(?s)[^\0]\0[^\0]\0")) {
            return UTF_16LE;
        }
        if (signature.startsWith("\u00fe\u00ff") || signature.matches("(?s)\0[^\0]\0[^\0]")) {
            return UTF_16BE;
        }
        return UTF_8;
    }

    private static Charset named(String encoding) {
        try {
            return Charset.forName(encoding);
        } catch (IllegalArgumentException unknown) {
            throw new InvalidInputException(
                    "--encoding '" + encoding + "' is unknown; use a name such as windows-1252, UTF-16 or Shift_JIS.",
                    unknown);
        }
    }

    private InvalidInputException damaged(IOException cause) {
        return new InvalidInputException(file + " is a damaged or incomplete gzip file; copy it again.", cause);
    }
}
