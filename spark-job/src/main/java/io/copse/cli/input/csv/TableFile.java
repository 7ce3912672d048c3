package io.copse.cli.input.csv;

import io.copse.partitioning.files.Location;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

/** Opens the lines of a file, be it text or a workbook. */
public final class TableFile {
    private static final char ESCAPE = 0x1b;

    private TableFile() {}

    /** The options with this file's sheet or encoding settled. */
    public static CsvOptions settle(Location file, CsvOptions options) throws IOException {
        if (isZip(file)) {
            try (SheetLines lines = new SheetLines(file.read(), file.toString(), options)) {
                return options.forSheet(lines.sheetName());
            }
        }
        String learned = options.learned().get(LayoutReading.ENCODING);
        boolean asInTraining = options.encoding() == null && learned != null && !isUnicode(file);
        return options.forText(asInTraining ? learned : options.encoding());
    }

    /** The options must have been {@linkplain #settle settled}. */
    public static Lines open(Location file, CsvOptions options) throws IOException {
        if (options.sheet() != null) {
            return new SheetLines(file.read(), file.toString(), options);
        }
        InputStream bytes = file.open();
        try {
            return new TextSource(bytes, file.toString(), options);
        } catch (IOException | RuntimeException failure) {
            bytes.close();
            throw failure;
        }
    }

    private static boolean isZip(Location file) throws IOException {
        try (InputStream in = file.open()) {
            return new String(in.readNBytes(TextSource.ZIP.length()), StandardCharsets.ISO_8859_1)
                    .equals(TextSource.ZIP);
        }
    }

    /** Text in a code page is next to never valid UTF-8, but for UTF-32 with its zeros and ISO 2022 with its escapes. */
    private static boolean isUnicode(Location file) throws IOException {
        try (Lines lines = open(file, CsvOptions.DETECT)) {
            for (String line = lines.next(); line != null; line = lines.next()) {
                if (line.chars().anyMatch(next -> next == CsvReader.UNDECODABLE || next == 0 || next == ESCAPE)) {
                    return false;
                }
            }
            return true;
        }
    }
}
