package io.copse.partitioning.format;

import java.io.Serializable;
import java.util.HexFormat;
import java.util.zip.CRC32C;

/** The size and checksum of one binary file of a model. */
public record FileDigest(long bytes, String crc32c) implements Serializable {
    static FileDigest of(byte[] content) {
        CRC32C checksum = new CRC32C();
        checksum.update(content);
        return new FileDigest(content.length, HexFormat.of().toHexDigits((int) checksum.getValue()));
    }
}
