package io.copse.partitioning.format;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.copse.InvalidInputException;
import io.copse.partitioning.files.Location;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tells a Copse model, even a damaged one, from files that only have the same names. */
public final class ModelEvidence {
    private static final int TELLING_BYTES = 256;
    private static final Pattern OUR_MANIFEST = Pattern.compile(
            "\\s*\\{\\s*\"formatVersion\"\\s*:\\s*\\d+\\s*,\\s*\"provenance\"\\s*:\\s*\\{\\s*\"copse\"");
    private static final Pattern OUR_STAGE =
            Pattern.compile("\\{\"class\":\"(" + Pattern.quote(ModelFolder.REGRESSION_STAGE) + "|"
                    + Pattern.quote(ModelFolder.CLASSIFICATION_STAGE) + ")\"");
    private static final Pattern OUR_FILES =
            Pattern.compile("model\\.json|model\\.crc32c|head\\.bin|shards/\\d{6,9}\\.bin|metadata/part-00000");

    private ModelEvidence() {}

    /** Refuses a path below a model's folder, wherever links lead. */
    public static void requireOutsideModels(Location target) throws IOException {
        // A link is both a place and an entry of its own folder.
        for (Location start :
                List.of(target.canonical().parent(), target.parent().canonical())) {
            Location folder = start;
            for (String below = ""; !folder.address().equals(below); folder = folder.parent()) {
                if (isModel(new ModelFolder(folder))) {
                    throw new InvalidInputException(
                            "'" + target + "' is inside the model '" + folder + "'. Choose a path outside it.");
                }
                below = folder.address();
            }
        }
    }

    /** Either of the two files that name Copse is proof, so that one of them may be damaged. */
    static boolean isModel(ModelFolder folder) {
        return begins(folder.file(ModelFolder.MANIFEST), OUR_MANIFEST)
                || begins(folder.file(ModelFolder.STAGE), OUR_STAGE);
    }

    /** The path, within the folder, of something that Copse cannot be shown to have put there. */
    static Optional<String> foreignEntry(ModelFolder folder) throws IOException {
        Optional<String> unknown = unknownEntry(folder.location(), "", listedShards(folder));
        if (unknown.isPresent()) {
            return unknown;
        }
        if (!isModel(folder)) {
            return folder.location().children().stream()
                    .map(Location::name)
                    .sorted()
                    .findFirst();
        }
        if (isOtherJson(folder.file(ModelFolder.MANIFEST), OUR_MANIFEST)) {
            return Optional.of(ModelFolder.MANIFEST);
        }
        return isOtherJson(folder.file(ModelFolder.STAGE), OUR_STAGE)
                ? Optional.of(ModelFolder.STAGE)
                : Optional.empty();
    }

    private static Optional<String> unknownEntry(Location folder, String prefix, int shards) throws IOException {
        for (Location entry : folder.children()) {
            String path = prefix + entry.name();
            if ((path.equals(ModelFolder.SHARDS) || path.equals(ModelFolder.METADATA))
                    && entry.isFolder()
                    && !entry.isLink()) {
                Optional<String> inner = unknownEntry(entry, path + "/", shards);
                if (inner.isPresent()) {
                    return inner;
                }
            } else if (!entry.isPlainFile() || !isOurName(prefix + entry.checkedName(), shards)) {
                return Optional.of(path);
            }
        }
        return Optional.empty();
    }

    private static boolean isOurName(String path, int shards) {
        return OUR_FILES.matcher(path).matches()
                && (!path.startsWith(ModelFolder.SHARDS) || Integer.parseInt(path.replaceAll("\\D", "")) < shards);
    }

    /** Without a sound manifest, any number of shards may be ours. */
    private static int listedShards(ModelFolder folder) throws IOException {
        try {
            return SavedModel.readManifest(folder).shards().size();
        } catch (InvalidInputException damaged) {
            return Integer.MAX_VALUE;
        }
    }

    /** Damage leaves a file malformed or leaves most of its keys, so other well-formed JSON was put there. */
    private static boolean isOtherJson(Location file, Pattern ours) throws IOException {
        if (!file.exists() || begins(file, ours)) {
            return false;
        }
        try (InputStream in = file.open()) {
            JsonNode tree = Json.MAPPER.readTree(in);
            boolean ourKeys = (tree.has("labelScale") && tree.has("shards"))
                    || tree.path("uid").asText().matches("gp[rc]_.*");
            return tree.isContainerNode() && !ourKeys;
        } catch (JsonProcessingException | CharConversionException malformed) {
            return false;
        }
    }

    private static boolean begins(Location file, Pattern pattern) {
        try {
            return file.exists()
                    && !file.isFolder()
                    && !file.isSpecial()
                    && pattern.matcher(file.beginning(TELLING_BYTES)).lookingAt();
        } catch (IOException unreadable) {
            return false;
        }
    }
}
