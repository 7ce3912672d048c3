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
final class WorkbookArchive {
    /** A sheet of data unzips to some ten times its size. */
    private static final int MOST_EXPANSION = 100;

    private static final long ALWAYS_ALLOWED_BYTES = 64 << 20;
    private static final int PIECE_BYTES = 1 << 20;
    private static final int LONGEST_TAG = 256;

    /** Fewer cost the reader less than it would take to remove them. */
    private static final int TOLERATED_CELLS = 1000;

    private static final Pattern FAR_COLUMN = Pattern.compile(" r=[\"'][A-Z]{2}");

    /** A cell beyond column Z without content. It must not be what gives the next cell its position. */
    private static final Pattern FAR_EMPTY_CELL =
            Pattern.compile("<(\\w{1,20}:|)c(?: [^<>]{0,99})? r=[\"'][A-Z]{2,3}\\d[^<>]{0,99}(?:/>|>\\s{0,99}</\\1c>)"
                    + "(?=\\s{0,99}(?:</\\1row>|<\\1c(?: [^<>]{0,99})? r=))");

    /** The reader knows no cell of type d, whose date is text in ISO 8601. */
    private static final Pattern DATE_CELL = Pattern.compile("(<(?:\\w{1,20}:)?c(?: [^<>]{0,99})? t=[\"'])d(?=[\"'])");

    /** A formula's saved result, unless it is nothing or 0. */
    private static final Pattern RESULT = Pattern.compile(
            "(?:</(?:\\w{1,20}:)?f>|<(?:\\w{1,20}:)?f [^<>]{0,99}/>)\\s{0,99}<(?:\\w{1,20}:)?v>(?!0?(?:<|$))");

    private final byte[] content;
    private final String file;
    private long farEmptyCells;
    private boolean hasDateCells;
    private boolean mergesCells;
    private boolean holdsResults;

    /** Refuses an archive beyond the limit. */
    WorkbookArchive(byte[] content, String file) throws IOException {
        this.content = content;
        this.file = file;
        forEachPiece((part, piece) -> {
            farEmptyCells += FAR_COLUMN.matcher(piece).find()
                    ? FAR_EMPTY_CELL.matcher(piece).results().count()
                    : 0;
            hasDateCells |= piece.contains(" t=\"d\"") || piece.contains(" t='d'");
            mergesCells |= piece.contains("mergeCell ");
            holdsResults = holdsResults
                    || ((piece.contains("<f") || piece.contains(":f"))
                            && RESULT.matcher(piece).find());
        });
    }

    boolean mergesCells() {
        return mergesCells;
    }

    boolean holdsResults() {
        return holdsResults;
    }

    /** The most bytes that the archive may unzip to, and the most cells that a sheet may span. */
    long limit() {
        return Math.max(ALWAYS_ALLOWED_BYTES, (long) MOST_EXPANSION * content.length);
    }

    /**
     * Formatting can leave an empty cell in column XFD of every row, and the reader would fill in the 16,383 before each, so such cells
     * are removed. One that straddles two pieces stays, which does no harm.
     */
    byte[] readable() throws IOException {
        if (farEmptyCells <= TOLERATED_CELLS && !hasDateCells) {
            return content;
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.setLevel(Deflater.BEST_SPEED);
            String[] current = {""};
            forEachPiece((part, piece) -> {
                if (!part.equals(current[0])) {
                    zip.putNextEntry(new ZipEntry(part));
                    current[0] = part;
                }
                zip.write(DATE_CELL
                        .matcher(FAR_EMPTY_CELL.matcher(piece).replaceAll(""))
                        .replaceAll("$1str")
                        .getBytes(ISO_8859_1));
            });
        }
        return bytes.toByteArray();
    }

    /** Reads the first part whose path ends so, if there is one. */
    void read(String ending, PartReader reader) throws IOException {
        try (ZipFile zip = open()) {
            for (ZipArchiveEntry part : Collections.list(zip.getEntries())) {
                if (("/" + part.getName()).toLowerCase(Locale.ROOT).endsWith("/" + ending.toLowerCase(Locale.ROOT))) {
                    try (InputStream in = zip.getInputStream(part)) {
                        reader.read(in);
                    }
                    return;
                }
            }
        }
    }

    @SuppressWarnings("deprecation") // The library that Spark 3.5 brings has no builder.
    private ZipFile open() throws IOException {
        return new ZipFile(new SeekableInMemoryByteChannel(content));
    }

    /** No piece ends within a tag of ordinary length. The bytes are counted, since the sizes that an archive states may be false. */
    private void forEachPiece(PieceReader reader) throws IOException {
        long total = 0;
        try (ZipFile zip = open()) {
            for (ZipArchiveEntry part : Collections.list(zip.getEntries())) {
                try (InputStream in = zip.getInputStream(part)) {
                    String rest = "";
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
                        String text = rest + new String(piece, ISO_8859_1);
                        int cut = text.lastIndexOf('<') > text.length() - LONGEST_TAG
                                ? Math.max(0, text.lastIndexOf('<'))
                                : text.length();
                        reader.read(part.getName(), text.substring(0, cut));
                        rest = text.substring(cut);
                    }
                    reader.read(part.getName(), rest);
                }
            }
        }
    }

    interface PartReader {
        void read(InputStream content) throws IOException;
    }

    /** Takes some of a part's bytes, each as one character. */
    private interface PieceReader {
        void read(String part, String piece) throws IOException;
    }
}
