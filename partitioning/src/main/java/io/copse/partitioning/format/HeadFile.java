package io.copse.partitioning.format;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.likelihood.GaussianLikelihood;
import io.copse.partitioning.calibration.Calibration;
import io.copse.partitioning.calibration.LabelForms;
import io.copse.partitioning.calibration.Novelty;
import io.copse.partitioning.calibration.Outlook;
import io.copse.partitioning.ensemble.ClassesHead;
import io.copse.partitioning.format.legacy.VersionOne;
import io.copse.partitioning.format.legacy.VersionTwo;
import io.copse.partitioning.model.Background;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.RowWeights;
import io.copse.partitioning.registry.Methods;
import io.copse.partitioning.table.Condenser;

/** The layout of {@code head.bin}: what the method wrote, the calibration, the widening for novel queries, the label's form, the rows' weights, the outlook, the condenser and the background. */
final class HeadFile {
    private HeadFile() {}

    static byte[] write(Model model) {
        BinaryWriter out = new BinaryWriter();
        model.head().write(out);
        model.calibration().write(out);
        model.novelty().write(out);
        LabelForms.write(model.form(), out);
        model.weights().write(out);
        Outlook outlook = model.outlook();
        out.writeBoolean(outlook != null);
        if (outlook != null) {
            outlook.write(out);
        }
        model.condenser().write(out);
        model.background().write(out);
        return out.toBytes();
    }

    static Model read(Manifest manifest, byte[] bytes) {
        String expert = manifest.summary().expert();
        if (manifest.formatVersion() == 1) {
            VersionOne old = VersionOne.read(expert, bytes);
            return manifest.modelWith(
                    old.head(),
                    old.calibration(),
                    old.novelty(),
                    new GaussianLikelihood(),
                    RowWeights.NONE,
                    null,
                    Condenser.NONE);
        }
        BinaryReader in = new BinaryReader(bytes);
        int classes = manifest.summary().classes().size();
        Head head = manifest.formatVersion() == 2
                ? VersionTwo.readHead(expert, classes, in)
                : classes > 0
                        ? ClassesHead.read(in, Methods.forClasses(expert), classes)
                        : Methods.named(expert).read(in);
        Model model = manifest.modelWith(
                head,
                Calibration.read(in, head.familyCount()),
                Novelty.read(in),
                LabelForms.read(in),
                RowWeights.read(in),
                manifest.formatVersion() > 2 && in.readBoolean()
                        ? Outlook.read(in, ((EncodingHead) head).coordinates().features())
                        : null,
                manifest.formatVersion() > 2 ? Condenser.read(in, manifest.features()) : Condenser.NONE);
        return manifest.formatVersion() > 2 ? model.against(Background.read(in, model.width())) : model;
    }
}
