package io.copse.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.copse.partitioning.files.Location;
import java.io.BufferedWriter;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Locale;
import java.util.UUID;
import java.util.zip.GZIPOutputStream;

/** A hidden place beside a target. What is written there replaces the target when complete, or else is deleted. */
public final class Draft implements Closeable {
    private final Location target;
    private final Location location;

    public Draft(Location target) {
        this.target = target;
        location = besides(target);
    }

    /** Writes a whole text file in UTF-8, gzipped if its name says so. */
    public static void writeText(Location target, Text text) throws IOException {
        try (Draft draft = new Draft(target)) {
            boolean zipped = target.name().toLowerCase(Locale.ROOT).endsWith(".gz");
            try (OutputStream file = draft.location.create();
                    Writer out = new BufferedWriter(
                            new OutputStreamWriter(zipped ? new GZIPOutputStream(file) : file, UTF_8))) {
                text.writeTo(out);
            }
            draft.location.moveTo(target);
        }
    }

    public Location location() {
        return location;
    }

    /** Makes the draft, a folder, the target. An earlier target is deleted only once the new one is in place. */
    public void publishFolder() throws IOException {
        Location earlier = besides(target);
        if (target.exists()) {
            target.moveTo(earlier);
        }
        location.moveTo(target);
        earlier.delete();
    }

    @Override
    public void close() throws IOException {
        if (location.exists()) {
            location.delete();
        }
    }

    private static Location besides(Location target) {
        return target.sibling(".copse-" + UUID.randomUUID());
    }

    /** The content of a text file. */
    public interface Text {
        void writeTo(Writer out) throws IOException;
    }
}
