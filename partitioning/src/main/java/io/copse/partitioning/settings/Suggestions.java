package io.copse.partitioning.settings;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Helps with a mistyped name. */
public final class Suggestions {
    private static final int MOST_NAMES_LISTED = 32;

    private Suggestions() {}

    /** The real name that the typed one most likely meant, if any is close. Letter case is ignored. */
    public static Optional<String> nearest(String typed, Collection<String> names) {
        return names.stream()
                .min(Comparator.comparingInt(name -> edits(typed, name)))
                .filter(name -> edits(typed, name) <= Math.max(1, Math.max(typed.length(), name.length()) / 3));
    }

    /** A sentence that offers the nearest name, or else lists the real ones. */
    public static String hint(String typed, Collection<String> names) {
        return nearest(typed, names)
                .map(name -> "Did you mean '" + name + "'?")
                .orElseGet(() -> "Choose from: "
                        + names.stream().limit(MOST_NAMES_LISTED).collect(Collectors.joining(", "))
                        + (names.size() > MOST_NAMES_LISTED ? ", ..." : "."));
    }

    /** Insertions, deletions, replacements and swaps of neighbours. */
    private static int edits(String typed, String name) {
        String from = typed.toLowerCase(Locale.ROOT);
        String to = name.toLowerCase(Locale.ROOT);
        int[][] edits = new int[from.length() + 1][to.length() + 1];
        for (int i = 0; i <= from.length(); i++) {
            for (int j = 0; j <= to.length(); j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                int replaced = edits[i - 1][j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                edits[i][j] = Math.min(replaced, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
                if (i > 1
                        && j > 1
                        && from.charAt(i - 1) == to.charAt(j - 2)
                        && from.charAt(i - 2) == to.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[from.length()][to.length()];
    }
}
