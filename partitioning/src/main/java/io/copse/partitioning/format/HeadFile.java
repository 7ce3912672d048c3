package io.copse.partitioning.format;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.registry.Methods;

/** The layout of {@code head.bin}. */
final class HeadFile {
    private HeadFile() {}

    static byte[] write(Model model) {
        BinaryWriter out = new BinaryWriter();
        model.head().write(out);
        return out.toBytes();
    }

    static Model read(Manifest manifest, byte[] bytes) {
        return manifest.modelWith(Methods.named(manifest.summary().expert()).read(new BinaryReader(bytes)));
    }
}
