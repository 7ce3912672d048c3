package io.copse.cli.output;

import io.copse.partitioning.files.Location;
import io.copse.partitioning.files.Permissions;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A hidden folder beside a target, claimed for as long as its process lives. One that nobody claims was left by a
 * killed process, and the next to write in that folder removes it.
 */
final class Workspace implements Closeable {
    private static final String PREFIX = ".copse-draft-";
    private static final String LOCK = ".lock";
    private static final String ID = "[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}";
    private static final Pattern OURS = Pattern.compile("(" + Pattern.quote(PREFIX) + ID + ")(?:\\.lock)?");

    /** Copse 0.1.0 did not claim its drafts, so only their age shows that they are abandoned. */
    private static final Pattern UNCLAIMED = Pattern.compile("\\.copse-" + ID);

    private static final Duration ABANDONED_AFTER = Duration.ofDays(1);

    private final Location folder;
    private final Closeable claim;

    private Workspace(Location folder, Closeable claim) {
        this.folder = folder;
        this.claim = claim;
    }

    /** Claims a name; the folder is not made yet. */
    static Workspace beside(Location target) throws IOException {
        Optional<Workspace> claimed = Optional.empty();
        while (claimed.isEmpty()) {
            // Another run may take a lock file that is not yet locked for a leftover.
            claimed = tryClaim(target.sibling(PREFIX + UUID.randomUUID()));
        }
        return claimed.get();
    }

    static void removeAbandoned(Location parent) {
        try {
            for (Location entry : parent.children()) {
                removeIfAbandoned(entry);
            }
        } catch (IOException ignored) {
            // A folder that is missing, or may be written but not listed.
        }
    }

    Location folder() {
        return folder;
    }

    /** Moves a file or folder in here. It goes back if nothing has taken its place when the workspace is removed. */
    Location setAside(Location target) throws IOException {
        aside().createFolder(Permissions.OWNER);
        Location place = aside().child(target.name());
        target.moveTo(place);
        return place;
    }

    @Override
    public void close() throws IOException {
        try (claim) {
            for (Location earlier : aside().exists() ? aside().children() : List.<Location>of()) {
                Location home = folder.sibling(earlier.name());
                if (!home.exists()) {
                    earlier.moveTo(home);
                }
            }
            folder.delete();
        }
    }

    private Location aside() {
        return folder.child("earlier");
    }

    private static Optional<Workspace> tryClaim(Location folder) throws IOException {
        return folder.sibling(folder.name() + LOCK).tryClaim().map(claim -> new Workspace(folder, claim));
    }

    private static void removeIfAbandoned(Location entry) {
        try {
            Matcher ours = OURS.matcher(entry.name());
            if (ours.matches() && !entry.isLink()) {
                Optional<Workspace> abandoned = tryClaim(entry.sibling(ours.group(1)));
                if (abandoned.isPresent()) {
                    abandoned.get().close();
                }
            } else if (UNCLAIMED.matcher(entry.name()).matches()
                    && entry.modified().isBefore(Instant.now().minus(ABANDONED_AFTER))) {
                entry.delete();
            }
        } catch (IOException ignored) {
            // Another user's leftovers are no reason for this run to fail.
        }
    }
}
