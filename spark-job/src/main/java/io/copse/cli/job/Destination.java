package io.copse.cli.job;

import io.copse.InvalidInputException;
import io.copse.cli.input.csv.CsvFormat;
import io.copse.cli.output.Draft;
import io.copse.partitioning.files.Location;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Locale;

/** Where predictions go: standard output, one CSV file or a folder of Parquet files. */
public record Destination(String path, boolean overwrite) {
    private static final String STANDARD_OUTPUT = "-";

    public Destination {
        String name = path.toLowerCase(Locale.ROOT).replaceFirst("/+$", "").replaceFirst(".*/", "");
        if (path.equals("/dev/stdout")) {
            path = STANDARD_OUTPUT;
        } else if (name.isEmpty() || !name.matches("[^.]+|.*\\.(csv|csv\\.gz|parquet)")) {
            throw new InvalidInputException(
                    "--output is '" + path + "'; end it in .csv, .csv.gz or .parquet, or pass - for standard output.");
        }
    }

    public boolean isStandardOutput() {
        return path.equals(STANDARD_OUTPUT);
    }

    public boolean isParquet() {
        return !isStandardOutput() && !path.toLowerCase(Locale.ROOT).matches(".*\\.csv(\\.gz)?");
    }

    /** Refuses, before any work is done, to replace the input or anything that is not an earlier output. */
    public void check(Session session, String input) throws IOException {
        if (isStandardOutput()) {
            return;
        }
        Location target = session.locate(path);
        requireApart(target, "--output", session.locate(input));
        if (!isParquet()) {
            requireFile(target, "--output");
        } else if (target.exists()) {
            if (!overwrite) {
                throw new InvalidInputException(target + " exists. Pass --overwrite to replace it.");
            }
            requireOnlyParquet(target);
        }
    }

    /** Refuses a target whose place a file may not take. */
    public static void requireFile(Location target, String flag) throws IOException {
        if (target.isFolder() || target.isSpecial()) {
            throw new InvalidInputException(flag + " " + target + " is a folder, a pipe or a device; name a file.");
        }
    }

    private void requireOnlyParquet(Location entry) throws IOException {
        if (entry.isFolder()) {
            for (Location child : entry.children()) {
                requireOnlyParquet(child);
            }
        } else if (entry.isSpecial() || !(entry.name().matches("_SUCCESS|\\..*\\.crc") || entry.isParquetFile())) {
            throw new InvalidInputException(
                    entry + " is not Parquet, so " + path + " is not replaced. Choose another --output.");
        }
    }

    /** Refuses to write on, in or around the input. */
    public static void requireApart(Location target, String flag, Location input) {
        String written = target.address() + "/";
        String read = input.address() + "/";
        if (written.startsWith(read) || read.startsWith(written)) {
            throw new InvalidInputException(flag + " " + target + " would change the input; choose another path.");
        }
    }

    /** Writes the text of a CSV output. A file appears complete or not at all. */
    public void writeCsv(Session session, CsvFormat format, Draft.Text text) throws IOException {
        if (isStandardOutput()) {
            PrintWriter out = session.out();
            text.writeTo(out);
            out.flush();
        } else {
            Draft.writeText(session.locate(path), text);
        }
    }
}
