package io.copse.partitioning.format;

import io.copse.partitioning.files.Location;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.HexFormat;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;

/** The size and checksum of one binary file of a model. */
public record FileDigest(long bytes, String crc32c) implements Serializable {
    static FileDigest of(byte[] content) {
        CRC32C checksum = new CRC32C();
        checksum.update(content);
        return new FileDigest(content.length, HexFormat.of().toHexDigits((int) checksum.getValue()));
    }

    /** Reads the file a piece at a time. */
    static FileDigest of(Location file) throws IOException {
        try (CheckedInputStream in = new CheckedInputStream(file.open(), new CRC32C())) {
            long bytes = in.transferTo(OutputStream.nullOutputStream());
            return new FileDigest(
                    bytes, HexFormat.of().toHexDigits((int) in.getChecksum().getValue()));
        }
    }
}
