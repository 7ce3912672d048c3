package io.copse.cli.input;

import io.copse.InvalidInputException;
import io.copse.partitioning.files.Location;
import io.copse.spark.runtime.LoggedFormat;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A file of an input.
 *
 * @param keys from the folders named key=value above it, outermost first; a missing value is empty
 */
public record InputFile(Location location, Map<String, String> keys) {
    private static final String HIVE_NULL = "__HIVE_DEFAULT_PARTITION__";
    private static final Pattern ESCAPES = Pattern.compile("(?:%\\p{XDigit}{2})++");

    /** The files at or below the source that hold something, by path, without hidden ones and markers. */
    public static List<InputFile> under(Location source) throws IOException {
        List<InputFile> files = new ArrayList<>();
        collect(source, source, Map.of(), files);
        files.sort(Comparator.comparing(file -> file.location.address()));
        for (InputFile file : files) {
            InputFile first = files.get(0);
            if (!List.copyOf(file.keys.keySet()).equals(List.copyOf(first.keys.keySet()))) {
                throw new InvalidInputException(file.location + " is in folders with the keys " + file.keys.keySet()
                        + ", but " + first.location + " has " + first.keys.keySet()
                        + ". Keep only the parts of one table in " + source + ".");
            }
        }
        return files;
    }

    private static void collect(Location source, Location entry, Map<String, String> keys, List<InputFile> files)
            throws IOException {
        if (!entry.isFolder()) {
            if (entry.size() > 0) {
                files.add(new InputFile(entry, keys));
            }
            return;
        }
        for (Location child : entry.children()) {
            Optional<LoggedFormat> logged = entry.equals(source) ? Optional.empty() : LoggedFormat.ofLog(child);
            if (logged.isPresent()) {
                throw logged.get().mixedUpWith(source, entry);
            }
            String name = child.name();
            int equals = name.indexOf('=');
            if (equals > 0 && !name.startsWith(".") && child.isFolder()) {
                Map<String, String> inner = new LinkedHashMap<>(keys);
                String value = name.substring(equals + 1);
                if (inner.put(unescaped(name.substring(0, equals)), value.equals(HIVE_NULL) ? "" : unescaped(value))
                        != null) {
                    throw new InvalidInputException(child + " repeats the key of a folder above it. Rename one.");
                }
                collect(source, child, inner, files);
            } else if (!name.startsWith(".") && !name.startsWith("_")) {
                collect(source, child, keys, files);
            }
        }
    }

    /** A plus, and a percent sign that starts no escape, stand for themselves. */
    private static String unescaped(String text) {
        return ESCAPES.matcher(text)
                .replaceAll(run -> Matcher.quoteReplacement(URLDecoder.decode(run.group(), StandardCharsets.UTF_8)));
    }
}
