package io.copse.cli.job;

import io.copse.InvalidInputException;
import io.copse.cli.files.Draft;
import io.copse.cli.files.Location;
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
        if (!isParquet() && target.isFolder()) {
            throw new InvalidInputException("--output " + target + " is a folder; name a file.");
        }
        if (isParquet() && target.exists()) {
            if (!overwrite) {
                throw new InvalidInputException(target + " exists. Pass --overwrite to replace it.");
            }
            for (Location file : target.dataFiles()) {
                if (!file.isParquetFile()) {
                    throw new InvalidInputException(
                            file + " is not Parquet, so " + target + " is not replaced. Choose another --output.");
                }
            }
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
    public void writeCsv(Session session, Draft.Text text) throws IOException {
        if (isStandardOutput()) {
            PrintWriter out = session.out();
            text.writeTo(out);
            out.flush();
        } else {
            Draft.writeText(session.locate(path), text);
        }
    }
}
