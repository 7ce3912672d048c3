package io.copse.python;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.copse.partitioning.format.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The messages' form: one line of JSON, in which "values" stands for an array of little-endian doubles. In a pipe it is their
 * number of bytes, and they follow the line. Through Spark, which carries only text and few rows, it is their Base64.
 */
final class Wire {
    static final String VALUES = "values";

    private static final ObjectMapper MAPPER = new ObjectMapper(JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(Integer.MAX_VALUE)
                    .build())
            .build());

    private Wire() {}

    static JsonNode parse(String message) {
        try {
            return MAPPER.readTree(message);
        } catch (JsonProcessingException malformed) {
            throw new UncheckedIOException(malformed);
        }
    }

    /** Empty at the end of the pipe. */
    static Optional<JsonNode> read(InputStream pipe) throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = pipe.read(); next != '\n'; next = pipe.read()) {
            if (next < 0) {
                return Optional.empty();
            }
            line.write(next);
        }
        JsonNode message = MAPPER.readTree(line.toByteArray());
        for (JsonNode column : message.findParents(VALUES)) {
            if (column.path(VALUES).isInt()) {
                ((ObjectNode) column)
                        .put(VALUES, pipe.readNBytes(column.path(VALUES).asInt()));
            }
        }
        return Optional.of(message);
    }

    static void write(Map<String, Object> message, OutputStream pipe) throws IOException {
        Map<String, Object> line = new HashMap<>(message);
        byte[] values = message.get(VALUES) instanceof byte[] bytes ? bytes : new byte[0];
        line.put(VALUES, values.length);
        pipe.write((Json.toText(line) + '\n').getBytes(StandardCharsets.UTF_8));
        pipe.write(values);
        pipe.flush();
    }

    static <T> T as(Class<T> type, JsonNode value) {
        return MAPPER.convertValue(value, type);
    }

    static double[] numbers(JsonNode encoded) {
        try {
            DoubleBuffer sent = ByteBuffer.wrap(encoded.binaryValue())
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asDoubleBuffer();
            double[] numbers = new double[sent.remaining()];
            sent.get(numbers);
            return numbers;
        } catch (IOException malformed) {
            throw new UncheckedIOException(malformed);
        }
    }

    static byte[] encode(double... numbers) {
        ByteBuffer bytes = ByteBuffer.allocate(Math.multiplyExact(numbers.length, Double.BYTES))
                .order(ByteOrder.LITTLE_ENDIAN);
        bytes.asDoubleBuffer().put(numbers);
        return bytes.array();
    }
}
