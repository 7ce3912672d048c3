package io.copse.partitioning.files;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Who may use a file or folder.
 *
 * @param mode as for {@code chmod}
 */
public record Permissions(int mode, String owner, String group) {
    public static final int OWNER = 0b111_000_000;
    public static final int GROUP = 0b000_111_000;
    public static final int OTHERS = 0b000_000_111;

    private static final int READ = 0b100_100_100;
    private static final int WRITE = 0b010_010_010;

    /** Makes a folder in which to build the successor of a file or folder, where nobody new can read it. */
    public static void createWorkspace(Location workspace, Location replaced) throws IOException {
        Optional<Permissions> old = replaced.exists() ? replaced.permissions() : Optional.empty();
        if (old.isEmpty()) {
            workspace.createFolder(OWNER | GROUP | OTHERS);
            return;
        }
        // Executors may run as another user, and wrote the old folder with these rights.
        int writers = replaced.isFolder() ? old.get().mode & WRITE : 0;
        boolean sameGroup =
                workspace.parent().permissions().map(Permissions::group).equals(old.map(Permissions::group));
        workspace.createFolder(
                OWNER | ((writers & GROUP) != 0 && sameGroup ? GROUP : 0) | ((writers & OTHERS) != 0 ? OTHERS : 0));
    }

    /** Gives a file or folder, and all in it, the permissions of the one that it is about to replace. */
    public static void carry(Location replaced, Location successor) throws IOException {
        Optional<Permissions> old = replaced.exists() ? replaced.permissions() : Optional.empty();
        if (old.isEmpty()) {
            return;
        }
        if (!successor.isFolder()) {
            successor.permit(old.get());
            return;
        }
        Permissions forNewFiles = old.get().ofFilesIn(replaced);
        for (Location child : successor.children()) {
            Location namesake = replaced.child(child.name());
            if (replaced.isFolder() && namesake.exists()) {
                carry(namesake, child);
                carryExactly(namesake, child);
            } else if (!child.isFolder()) {
                child.permit(forNewFiles);
            }
        }
        int mode = old.get().mode;
        // A folder needs the right to search where a file had the right to read, and to write if it is to be moved.
        successor.permit(old.get().withMode((replaced.isFolder() ? mode : mode | (mode & READ) >> 2) | OWNER));
    }

    /** Once a folder is in place, takes away what {@link #carry} had to leave its owner. */
    public static void carryExactly(Location replaced, Location successor) throws IOException {
        Optional<Permissions> old = replaced.isFolder() ? replaced.permissions() : Optional.empty();
        if (old.isPresent()) {
            successor.permit(old.get());
        }
    }

    /** For a file whose group could not be kept: the group that it has instead gets no more than everybody. */
    public int modeInAnotherGroup() {
        return mode & (~GROUP | (mode & OTHERS) << 3);
    }

    private Permissions withMode(int other) {
        return new Permissions(other, owner, group);
    }

    /** What all of a folder's files allow. */
    private Permissions ofFilesIn(Location replaced) throws IOException {
        List<Permissions> files = new ArrayList<>();
        for (Location child : replaced.isFolder() ? replaced.children() : List.<Location>of()) {
            if (!child.isFolder()) {
                child.permissions().ifPresent(files::add);
            }
        }
        return files.stream()
                .reduce((first, next) -> first.withMode(first.mode & next.mode))
                .orElse(withMode(mode & (READ | WRITE)));
    }
}
