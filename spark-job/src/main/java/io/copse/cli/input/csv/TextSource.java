package io.copse.cli.input.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.copse.InvalidInputException;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** The lines of a whole file, unzipped and decoded. A line may end in LF, CRLF or CR. */
public final class TextSource implements Lines, Closeable {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final int SIGNATURE_BYTES = 4;
    private static final String GZIP = "\u001f\u008b";
    private static final String ZIP = "PK\u0003\u0004";
    private static final String OLD_EXCEL = "\u00d0\u00cf\u0011\u00e0";
    private static final String BYTE_ORDER_MARK = "\ufeff";

    private final String file;
    private final BufferedReader reader;
    private final boolean plainUtf8;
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
            reader = new BufferedReader(new InputStreamReader(in, charset), BUFFER_BYTES);
        } catch (EOFException | ZipException damaged) {
            throw damaged(damaged);
        }
    }

    /** Whether a reader can start at any line break in the file's bytes. */
    public boolean isPlainUtf8() {
        return plainUtf8;
    }

    @Override
    public @Nullable String next() {
        try {
            String line = reader.readLine();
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
    public void close() throws IOException {
        reader.close();
    }

    private static String signature(InputStream in) throws IOException {
        in.mark(SIGNATURE_BYTES);
        byte[] first = in.readNBytes(SIGNATURE_BYTES);
        in.reset();
        return new String(first, ISO_8859_1);
    }

    private Charset charset(String signature, @Nullable String declared) {
        if (signature.equals(ZIP) || signature.equals(OLD_EXCEL)) {
            throw new InvalidInputException(file + " is a workbook or a zip archive; save the table as CSV.");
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
