package io.copse.partitioning.format;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.likelihood.GaussianLikelihood;
import io.copse.partitioning.calibration.Calibration;
import io.copse.partitioning.calibration.LabelForms;
import io.copse.partitioning.calibration.Novelty;
import io.copse.partitioning.classes.ClassesHead;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.RowWeights;
import io.copse.partitioning.registry.Methods;
import java.nio.ByteBuffer;

/** The layout of {@code head.bin}: what the method wrote, the calibration, the widening for novel queries, the label's form and the rows' weights. */
final class HeadFile {
    private HeadFile() {}

    static byte[] write(Model model) {
        BinaryWriter out = new BinaryWriter();
        model.head().write(out);
        model.calibration().write(out);
        model.novelty().write(out);
        LabelForms.write(model.form(), out);
        model.weights().write(out);
        return out.toBytes();
    }

    static Model read(Manifest manifest, byte[] bytes) {
        String expert = manifest.summary().expert();
        Method method = Methods.named(expert);
        boolean old = manifest.formatVersion() == 1;
        BinaryReader in = new BinaryReader(old && expert.equals("hierarchical") ? withLastLongFirst(bytes) : bytes);
        Head head = old
                ? method.readVersionOne(in)
                : manifest.summary().classes().isEmpty()
                        ? method.read(in)
                        : ClassesHead.read(
                                in,
                                Methods.forClasses(expert),
                                manifest.summary().classes().size());
        // In version 1, each method ended its head with as much of the rest as it used.
        Calibration calibration = switch (old ? expert : "") {
            case "kalman", "leg", "additive" -> Calibration.NONE;
            case "forest", "multiscale" -> Calibration.NONE.times(in.readDouble());
            default -> Calibration.read(in, head.familyCount());
        };
        Novelty novelty =
                !old ? Novelty.read(in) : head instanceof EncodingHead ? Novelty.readVersion1(in) : Novelty.NONE;
        return manifest.modelWith(
                head,
                calibration,
                novelty,
                old ? new GaussianLikelihood() : LabelForms.read(in),
                old ? RowWeights.NONE : RowWeights.read(in));
    }

    /** Version 1 kept the size of an open hierarchical model behind its calibration. */
    private static byte[] withLastLongFirst(byte[] bytes) {
        int cut = Math.max(0, bytes.length - Long.BYTES);
        return ByteBuffer.allocate(bytes.length)
                .put(bytes, cut, bytes.length - cut)
                .put(bytes, 0, cut)
                .array();
    }
}
