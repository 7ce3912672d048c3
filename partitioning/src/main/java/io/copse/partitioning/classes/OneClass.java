package io.copse.partitioning.classes;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.methods.GlobalFamily;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.table.LabelScale;
import java.io.Serializable;
import java.util.List;

/**
 * The experts that tell one class from the rest.
 *
 * @param share of the rows' weight that the class has
 * @param local none or one, fitted to the standardised indicator of the class
 * @param global none or one, fitted to its log odds
 */
public record OneClass(
        int index, double share, Coordinates coordinates, List<EncodingHead> local, List<GlobalFamily.Predictor> global)
        implements Serializable {
    /** The numbers that {@link #signals} gives. */
    public static final int SIGNALS = 3;

    /** An indicator's regression strays beyond 0 and 1, and is bent back to within this share of the class's own. */
    private static final double SOFTNESS = 0.25;

    /** Keeps a probability off 0 and 1. */
    private static final double EDGE = 1e-9;

    static OneClass read(BinaryReader in, ClassExperts experts, int classes) {
        int index = in.readInt();
        double share = in.readDouble();
        in.require(index >= 0 && index < classes && share > 0 && share < 1, "a class without rows");
        List<EncodingHead> local =
                experts.local().stream().map(method -> method.read(in)).toList();
        Coordinates coordinates = local.isEmpty()
                ? Coordinates.read(in)
                : experts.global().isEmpty()
                        ? local.get(0).coordinates()
                        : local.get(0).coordinates().withCodes(in);
        return new OneClass(
                index,
                share,
                coordinates,
                local,
                experts.global().stream()
                        .map(family -> family.read(in, coordinates))
                        .toList());
    }

    void write(BinaryWriter out) {
        out.writeInt(index);
        out.writeDouble(share);
        if (local.isEmpty()) {
            coordinates.write(out);
        }
        local.forEach(head -> head.write(out));
        if (!local.isEmpty() && !global.isEmpty()) {
            coordinates.writeCodes(out);
        }
        global.forEach(predictor -> predictor.write(out));
    }

    public static LabelScale scaleOf(double share) {
        return new LabelScale(share, Math.sqrt(share * (1 - share)));
    }

    /** One row's log odds over the class's own: by the global family, the first local one and the last. Absent ones give 0. */
    public double[] signals(List<LatentEstimate> ofGlobal, List<LatentEstimate> ofLocal, int row) {
        double[] signals = new double[SIGNALS];
        double usual = logOdds(share);
        if (!ofGlobal.isEmpty()) {
            signals[0] = logOdds(ofGlobal.get(0).mean()[row]) - usual;
        }
        if (!ofLocal.isEmpty()) {
            signals[1] = softLogOdds(ofLocal.get(0).mean()[row]) - usual;
            signals[2] = softLogOdds(ofLocal.get(ofLocal.size() - 1).mean()[row]) - usual;
        }
        return signals;
    }

    /** The variance of the class's probability: the first local family's, as it knows the distance to the rows. */
    double doubt(List<LatentEstimate> ofGlobal, List<LatentEstimate> ofLocal, int row) {
        return ofLocal.isEmpty()
                ? ofGlobal.get(0).variance()[row]
                : share * (1 - share) * ofLocal.get(0).variance()[row];
    }

    private static double logOdds(double probability) {
        return Math.log(Math.max(EDGE, probability) / Math.max(EDGE, 1 - probability));
    }

    private double softLogOdds(double standardised) {
        double mean = Math.max(-1, Math.min(2, scaleOf(share).restore(standardised)));
        double floor = SOFTNESS * Math.min(share, 1 - share);
        return Math.log((mean + Math.hypot(mean, floor)) / (1 - mean + Math.hypot(1 - mean, floor)));
    }
}
