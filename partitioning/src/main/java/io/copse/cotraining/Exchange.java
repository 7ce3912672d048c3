package io.copse.cotraining;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.copse.InvalidInputException;
import io.copse.partitioning.files.LocalLocation;
import io.copse.partitioning.format.ModelEvidence;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** The JSON files of co-training. Each starts with its kind, appears whole, and replaces only a file of that kind. */
record Exchange<T>(String kind, Class<T> type) {
    static final Exchange<PartyState> STATE = new Exchange<>("party", PartyState.class);
    static final Exchange<RowRequest> REQUEST = new Exchange<>("request", RowRequest.class);
    static final Exchange<RowAnswers> ANSWERS = new Exchange<>("answers", RowAnswers.class);

    private static final int VERSION = 1;
    private static final ObjectMapper MAPPER = new ObjectMapper()
            .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
            .setVisibility(PropertyAccessor.IS_GETTER, JsonAutoDetect.Visibility.NONE);

    record RowRequest(List<String> ids) {
        RowRequest {
            ids = List.copyOf(ids);
        }
    }

    /** @param covariance of the values' errors, row after row
     * @param prior the same of such labels before any is seen; only the hybrid rule needs it, and earlier releases refuse it
     */
    record RowAnswers(
            List<String> ids,
            double[] values,
            double[] covariance,
            @JsonInclude(JsonInclude.Include.NON_NULL) double @Nullable [] prior) {
        RowAnswers {
            ids = List.copyOf(ids);
            if (values.length != ids.size()
                    || covariance.length != (long) values.length * values.length
                    || (prior != null
                            && (prior.length != covariance.length
                                    || !Arrays.stream(prior).allMatch(Double::isFinite)))
                    || !DoubleStream.concat(Arrays.stream(values), Arrays.stream(covariance))
                            .allMatch(Double::isFinite)) {
                throw new IllegalArgumentException("Each id needs a finite value and a row of the covariance.");
            }
        }
    }

    T read(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new InvalidInputException("There is no file " + file + ". Check the path.");
        }
        try {
            JsonNode whole = MAPPER.readTree(file.toFile());
            if (!whole.path("copse").asText().equals(kind)
                    || !whole.path("content").isObject()) {
                throw new InvalidInputException(file + " is no " + kind + " file of co-training. Check the path.");
            }
            if (whole.path("version").asInt() != VERSION) {
                throw new InvalidInputException(file + " has version " + whole.path("version")
                        + ", and this Copse reads version " + VERSION + ". Upgrade it.");
            }
            ObjectNode content = (ObjectNode) whole.path("content");
            if (type == RowAnswers.class && !content.has("prior")) {
                content.putNull("prior");
            }
            return MAPPER.treeToValue(content, type);
        } catch (JsonProcessingException damaged) {
            throw new InvalidInputException(
                    file + " is no whole " + kind + " file of co-training. Check the path, or get the file again.");
        }
    }

    void requireWritable(Path file) throws IOException {
        String heading = "{\"copse\":\"" + kind + '"';
        LocalLocation target = new LocalLocation(file.toString());
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)
                && !(target.isPlainFile() && target.beginning(heading.length()).equals(heading))) {
            throw new InvalidInputException(
                    file + " exists, and is no " + kind + " file of co-training. Choose another path.");
        }
        ModelEvidence.requireOutsideModels(target);
    }

    /** Only its owner may read the file, where the disk has permissions. */
    void write(Path file, T content) throws IOException {
        requireWritable(file);
        Path folder = Files.createDirectories(
                Objects.requireNonNull(file.toAbsolutePath().getParent()));
        Path draft = Files.createTempFile(folder, ".copse-", ".json");
        try {
            new LocalLocation(draft.toString())
                    .write(MAPPER.writeValueAsBytes(MAPPER.createObjectNode()
                            .put("copse", kind)
                            .put("version", VERSION)
                            .putPOJO("content", content)));
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }
}
