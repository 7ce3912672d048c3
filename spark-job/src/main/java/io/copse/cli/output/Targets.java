package io.copse.cli.output;

import io.copse.InvalidInputException;
import io.copse.cli.input.InputFile;
import io.copse.partitioning.files.LocalLocation;
import io.copse.partitioning.files.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Refuses paths at which writing would destroy something. */
public final class Targets {
    /** What Spark names the files of a Parquet folder. */
    private static final String PART = "part-\\d+-.*\\.parquet";

    private static final String MARKER = "_SUCCESS";

    private Targets() {}

    /** Refuses to write on, in or around the input, or on a file that it links to. */
    public static void requireApart(Location target, String flag, Location input) throws IOException {
        List<Location> read = new ArrayList<>(List.of(input));
        if (input.isFolder() && input.canonical() instanceof LocalLocation local) {
            read.addAll(InputFile.under(local).stream().map(InputFile::location).toList());
        }
        Location real = target.canonical();
        boolean touches = overlap(target, input);
        for (Location file : read) {
            touches |= overlap(real, file.canonical());
        }
        if (touches) {
            throw new InvalidInputException(flag + " " + target + " would change the input; choose another path.");
        }
    }

    /** Whether the two are one place, or one holds the other. */
    public static boolean overlap(Location first, Location second) {
        String one = first.address().replaceFirst("/?$", "/");
        String other = second.address().replaceFirst("/?$", "/");
        return one.startsWith(other) || other.startsWith(one);
    }

    /** Refuses a target whose place a file may not take. */
    public static void requireFile(Location target, String flag) throws IOException {
        Location real = target.canonical();
        if (real.isFolder() || real.isSpecial()) {
            throw new InvalidInputException(flag + " " + target + " is a folder, a pipe or a device; name a file.");
        }
    }

    /** Refuses anything but one Parquet file, or a folder with only what Spark writes into one. */
    public static void requireParquetOutput(Location target) throws IOException {
        Location real = target.canonical();
        for (Location entry : real.isFolder() ? real.children() : List.of(real)) {
            if (!entry.isPlainFile() || !(real.isFolder() ? isSparks(entry) : entry.isParquetFile())) {
                throw new InvalidInputException(entry + " is not Parquet from an earlier output, so " + target
                        + " is not replaced. Choose another --output.");
            }
        }
    }

    private static boolean isSparks(Location file) throws IOException {
        String name = file.checkedName();
        boolean checksum = !name.equals(file.name());
        // Committers for object stores describe their work in the marker, as JSON.
        return name.equals(MARKER)
                ? checksum || file.size() == 0 || file.beginning(1).equals("{")
                : name.matches(PART) && (checksum || file.isParquetFile());
    }
}
