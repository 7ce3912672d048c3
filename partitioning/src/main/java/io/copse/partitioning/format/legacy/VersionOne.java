package io.copse.partitioning.format.legacy;

import io.copse.kernels.data.BinaryReader;
import io.copse.partitioning.calibration.Calibration;
import io.copse.partitioning.calibration.Novelty;
import io.copse.partitioning.ensemble.EnsembleHead;
import io.copse.partitioning.local.RescaledHead;
import io.copse.partitioning.local.Rescaling;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.registry.Methods;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;

/** A head of format version 1, in which each method ended its own part with as much of the calibration as it used. */
public record VersionOne(Head head, Calibration calibration, Novelty novelty) {
    public static VersionOne read(String expert, byte[] bytes) {
        BinaryReader in = new BinaryReader(expert.equals("hierarchical") ? withLastLongFirst(bytes) : bytes);
        Head head = expert.equals(Methods.DEFAULT)
                ? ensembleOf(Methods.BLENDED.readVersionOne(in))
                : Methods.named(expert).readVersionOne(in);
        Calibration calibration = switch (expert) {
            case "kalman", "leg", "additive" -> Calibration.NONE;
            case "forest", "multiscale" -> Calibration.NONE.times(in.readDouble());
            default -> Calibration.read(in, head.familyCount());
        };
        return new VersionOne(
                head,
                calibration,
                head instanceof EncodingHead ? new Novelty(in.readDoubles(), in.readDouble(), false) : Novelty.NONE);
    }

    /** The default had only local experts, on the label's own scale. */
    private static Head ensembleOf(EncodingHead experts) {
        return new EnsembleHead(
                new int[1],
                List.of(new RescaledHead(experts, Collections.nCopies(experts.familyCount(), Rescaling.NONE))),
                true);
    }

    /** The size of an open hierarchical model stood behind its calibration. */
    private static byte[] withLastLongFirst(byte[] bytes) {
        int cut = Math.max(0, bytes.length - Long.BYTES);
        return ByteBuffer.allocate(bytes.length)
                .put(bytes, cut, bytes.length - cut)
                .put(bytes, 0, cut)
                .array();
    }
}
