package io.copse.cli.report;

import io.copse.InvalidInputException;
import io.copse.cli.output.Draft;
import io.copse.cli.output.Targets;
import io.copse.partitioning.files.Location;
import io.copse.partitioning.format.ModelEvidence;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** Where a report goes. It takes the place of nothing but an earlier one. */
public record ReportFile(Location location) {
    private static final String FLAG = "--report";
    private static final int TELLING_BYTES = 1024;

    /** How the reports of every release begin. */
    private static final Pattern OURS = Pattern.compile(
            "<!DOCTYPE html>\\s*<html lang=\"en\">\\s*<head>\\s*(?:<meta [^>]*>\\s*)*?<meta http-equiv=\"Content-Security-Policy\""
                    + " content=\"default-src 'none';[^>]*>\\s*<title>Copse report</title>");

    /** Refuses, before any work is done, a place where the report would destroy something. */
    public static ReportFile checked(Location location, Location input) throws IOException {
        Targets.requireApart(location, FLAG, input);
        ReportFile file = new ReportFile(location);
        file.requireReplaceable();
        return file;
    }

    public void write(String page) throws IOException {
        requireReplaceable();
        Draft.writeText(location, out -> out.write(page));
    }

    private void requireReplaceable() throws IOException {
        Targets.requireFile(location, FLAG);
        ModelEvidence.requireOutsideModels(location);
        if (location.exists() && location.size() > 0 && !isReport()) {
            throw new InvalidInputException(FLAG + " " + location
                    + " is not a Copse report, and would be lost. Move it, or choose another path.");
        }
    }

    private boolean isReport() throws IOException {
        boolean zipped = location.name().toLowerCase(Locale.ROOT).endsWith(".gz");
        try (InputStream file = location.open();
                InputStream in = zipped ? new GZIPInputStream(file) : file) {
            return OURS.matcher(new String(in.readNBytes(TELLING_BYTES), StandardCharsets.UTF_8))
                    .lookingAt();
        } catch (ZipException | EOFException notZipped) {
            return false;
        }
    }
}
