package io.copse.cli.job;

import io.copse.InvalidInputException;
import io.copse.cli.input.csv.CsvFormat;
import io.copse.cli.output.Draft;
import io.copse.cli.output.FormulaGuard;
import io.copse.cli.output.Targets;
import io.copse.partitioning.files.Location;
import io.copse.partitioning.format.ModelEvidence;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;

/** Where predictions go: standard output, one CSV file or a folder of Parquet files. */
public record Destination(String path, boolean overwrite, boolean keepFormulas) {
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

    public Destination(String path, boolean overwrite) {
        this(path, overwrite, false);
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
        Targets.requireApart(target, "--output", session.locate(input));
        if (!isParquet()) {
            Targets.requireFile(target, "--output");
        } else if (target.exists()) {
            if (!overwrite) {
                throw new InvalidInputException(target + " exists. Pass --overwrite to replace it.");
            }
            Targets.requireParquetOutput(target);
        }
        ModelEvidence.requireOutsideModels(target);
    }

    /** Writes the text of a CSV output. A file appears complete or not at all. */
    public void writeCsv(Session session, CsvFormat format, Draft.Text text) throws IOException {
        AtomicLong guarded = new AtomicLong();
        Draft.Text safe = keepFormulas
                ? text
                : out -> {
                    FormulaGuard guard = new FormulaGuard(
                            out, format.delimiter(), format.headings().size());
                    text.writeTo(guard);
                    guard.close();
                    guarded.set(guard.guarded());
                };
        if (isStandardOutput()) {
            PrintWriter out = session.out();
            safe.writeTo(out);
            out.flush();
        } else {
            Draft.writeText(session.locate(path), safe);
        }
        if (guarded.get() > 0) {
            session.progress()
                    .warn(String.format(
                            Locale.ROOT,
                            "Put an apostrophe before %,d %s that a spreadsheet would run as a formula. Pass --keep-formulas to"
                                    + " write such cells as typed.",
                            guarded.get(),
                            guarded.get() == 1 ? "cell" : "cells"));
        }
    }
}
