package io.copse.partitioning.format;

import java.io.Serializable;
import java.util.HexFormat;
import java.util.zip.CRC32C;

/** The size and checksum of one binary file of a model. */
public record Part(long bytes, String crc32c) implements Serializable {
    static Part of(byte[] content) {
        CRC32C checksum = new CRC32C();
        checksum.update(content);
        return new Part(content.length, HexFormat.of().toHexDigits((int) checksum.getValue()));
    }
}
