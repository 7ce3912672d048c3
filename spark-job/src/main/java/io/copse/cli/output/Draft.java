package io.copse.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.copse.InvalidInputException;
import io.copse.partitioning.files.LocalLocation;
import io.copse.partitioning.files.Location;
import io.copse.partitioning.files.Permissions;
import java.io.BufferedWriter;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;

/**
 * A hidden place beside a target. What is written there replaces the target when complete, with its permissions, or
 * else is deleted. A target that is a link stays one.
 */
public final class Draft implements Closeable {
    private final Location target;
    private final boolean replaces;
    private final Workspace workspace;
    private final ExitHook exitHook;
    private boolean closed;

    /** For a folder that Spark writes. */
    public Draft(Location target) throws IOException {
        this(target, true);
    }

    private Draft(Location named, boolean usesSpark) throws IOException {
        target = named.canonical();
        Workspace.removeAbandoned(target.parent());
        replaces = target.exists();
        workspace = Workspace.beside(target);
        exitHook = usesSpark ? ExitHook.afterSpark(this::abandon) : ExitHook.of(this::abandon);
    }

    /** Writes a whole text file in UTF-8, gzipped if its name says so. */
    public static void writeText(Location target, Text text) throws IOException {
        try (Draft draft = new Draft(target, !(target instanceof LocalLocation))) {
            boolean zipped = target.name().toLowerCase(Locale.ROOT).endsWith(".gz");
            try (OutputStream file = draft.createFile();
                    Writer out = new BufferedWriter(
                            new OutputStreamWriter(zipped ? new GZIPOutputStream(file) : file, UTF_8))) {
                text.writeTo(out);
            }
            draft.publishFile();
        }
    }

    /** Where to write. Nothing is there yet. */
    public synchronized Location location() throws IOException {
        requireOpen();
        if (!workspace.folder().exists()) {
            Permissions.createWorkspace(workspace.folder(), target);
        }
        return workspace.folder().child("draft");
    }

    /** Makes the draft, a Parquet folder, the target. An earlier one is deleted only once the new one is in place. */
    public synchronized void publishFolder() throws IOException {
        Location draft = location();
        if (!target.exists()) {
            draft.moveTo(target);
            return;
        }
        if (!replaces) {
            throw new InvalidInputException("Something else wrote " + target
                    + " meanwhile, so this output was not saved. Choose another --output.");
        }
        Targets.requireParquetOutput(target);
        Permissions.carry(target, draft);
        Location earlier = workspace.setAside(target);
        draft.moveTo(target);
        Permissions.carryExactly(earlier, target);
    }

    @Override
    public synchronized void close() throws IOException {
        exitHook.cancel();
        closed = true;
        workspace.close();
    }

    private synchronized OutputStream createFile() throws IOException {
        return location().create();
    }

    private synchronized void publishFile() throws IOException {
        Permissions.carry(target, location());
        location().moveTo(target);
    }

    private void requireOpen() throws IOException {
        if (closed) {
            throw new IOException("Interrupted; " + target + " was not written.");
        }
    }

    private synchronized void abandon() {
        closed = true;
        try {
            workspace.close();
        } catch (IOException ignored) {
            // The next run removes it.
        }
    }

    /** The content of a text file. */
    public interface Text {
        void writeTo(Writer out) throws IOException;
    }
}
