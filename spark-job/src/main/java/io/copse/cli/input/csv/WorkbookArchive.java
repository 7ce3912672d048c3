package io.copse.cli.input.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.copse.InvalidInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/** The zip archive of a workbook, made safe to hand to the reader, whose work is not bounded by the file's size. */
record WorkbookArchive(byte[] content, String file) {
    /** A sheet of data unzips to some ten times its size. */
    private static final int MOST_EXPANSION = 100;

    private static final long ALWAYS_ALLOWED_BYTES = 64 << 20;
    private static final int PIECE_BYTES = 1 << 20;

    /** Fewer cost the reader less than it would take to remove them. */
    private static final int TOLERATED_CELLS = 1000;

    private static final Pattern FAR_COLUMN = Pattern.compile(" r=[\"'][A-Z]{2}");

    /** A cell beyond column Z without content. It must not be what gives the next cell its position. */
    private static final Pattern FAR_EMPTY_CELL =
            Pattern.compile("<(\\w{1,20}:|)c(?: [^<>]{0,99})? r=[\"'][A-Z]{2,3}\\d[^<>]{0,99}(?:/>|>\\s{0,99}</\\1c>)"
                    + "(?=\\s{0,99}(?:</\\1row>|<\\1c(?: [^<>]{0,99})? r=))");

    /** The most bytes that the archive may unzip to, and the most cells that a sheet may span. */
    long limit() {
        return Math.max(ALWAYS_ALLOWED_BYTES, (long) MOST_EXPANSION * content.length);
    }

    /**
     * Refuses an archive beyond the limit. Formatting can leave an empty cell in column XFD of every row, and the reader would fill
     * in the 16,383 before each, so such cells are removed.
     */
    byte[] checked() throws IOException {
        long[] found = new long[1];
        forEachPiece((part, piece) -> found[0] += FAR_COLUMN.matcher(piece).find()
                ? FAR_EMPTY_CELL.matcher(piece).results().count()
                : 0);
        return found[0] > TOLERATED_CELLS ? withoutFarEmptyCells() : content;
    }

    /** A cell that straddles two pieces stays, which does no harm. */
    private byte[] withoutFarEmptyCells() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.setLevel(Deflater.BEST_SPEED);
            String[] current = {""};
            forEachPiece((part, piece) -> {
                if (!part.equals(current[0])) {
                    zip.putNextEntry(new ZipEntry(part));
                    current[0] = part;
                }
                zip.write(FAR_EMPTY_CELL.matcher(piece).replaceAll("").getBytes(ISO_8859_1));
            });
        }
        return bytes.toByteArray();
    }

    /** The bytes are counted, since the sizes that an archive states may be false. */
    @SuppressWarnings("deprecation") // The library that Spark 3.5 brings has no builder.
    private void forEachPiece(PieceReader reader) throws IOException {
        long total = 0;
        try (ZipFile zip = new ZipFile(new SeekableInMemoryByteChannel(content))) {
            for (ZipArchiveEntry part : Collections.list(zip.getEntries())) {
                try (InputStream in = zip.getInputStream(part)) {
                    for (byte[] piece = in.readNBytes(PIECE_BYTES);
                            piece.length > 0;
                            piece = in.readNBytes(PIECE_BYTES)) {
                        total += piece.length;
                        if (total > limit()) {
                            throw new InvalidInputException(String.format(
                                    Locale.ROOT,
                                    "%s unzips to more than %,d MB, the limit for a workbook of its size. Save the table as CSV.",
                                    file,
                                    limit() >> 20));
                        }
                        reader.read(part.getName(), new String(piece, ISO_8859_1));
                    }
                }
            }
        }
    }

    /** Takes some of a part's bytes, each as one character. */
    private interface PieceReader {
        void read(String part, String piece) throws IOException;
    }
}
