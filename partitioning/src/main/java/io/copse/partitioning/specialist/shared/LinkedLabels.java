package io.copse.partitioning.specialist.shared;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.RowLikelihood;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * Carries labels to a {@link RowLikelihood} and its answers back. Counts and yes or no are taken as they were written, and
 * other labels standardised.
 *
 * @param exposure its feature, or -1
 */
public record LinkedLabels(RowLikelihood.Law law, LabelScale scale, int exposure) implements Serializable {
    /** Without an exposure, larger whole numbers are taken for measurements. */
    private static final double MOST_MEAN_COUNT = 50;

    private static final double LEAST_EXPOSURE = 1e-300;

    /** What all labels are; each kind includes those before it. */
    private enum LabelRange {
        BINARY,
        COUNTS,
        ANY
    }

    /**
     * The likelihood that was asked for, or else the one that suits the labels. One pass checks them all.
     *
     * @param laws those that the method has; it fits counts by the first that can
     */
    public static LinkedLabels choose(
            TrainingTable table, String expert, List<RowLikelihood.Law> laws, FitContext context) {
        String asked = context.settings().likelihood();
        LabelScale scale = table.labelScale();
        int exposure = Arrays.stream(Feature.withRole(Feature.Role.EXPOSURE, table.features()))
                .findFirst()
                .orElse(-1);
        LabelRange range = table.blocks()
                .reduce(
                        "Checking the labels",
                        LabelRange.BINARY,
                        block -> rangeOf(block, scale),
                        (one, other) -> one.compareTo(other) > 0 ? one : other);
        RowLikelihood.Law law;
        if (!asked.equals("auto")) {
            law = laws.stream()
                    .filter(one -> one.toString().equals(asked))
                    .findFirst()
                    .orElseThrow(() -> new InvalidInputException("Expert '" + expert + "' has no likelihood '" + asked
                            + "'. Set likelihood (--likelihood) to auto or one of " + laws + "."));
        } else if (exposure < 0 && range == LabelRange.BINARY && laws.contains(RowLikelihood.Law.BERNOULLI)) {
            law = RowLikelihood.Law.BERNOULLI;
        } else {
            boolean counts = exposure >= 0 || (range != LabelRange.ANY && scale.center() <= MOST_MEAN_COUNT);
            law = counts
                    ? laws.stream()
                            .filter(RowLikelihood.Law::isCount)
                            .findFirst()
                            .orElseThrow()
                    : RowLikelihood.Law.GAUSSIAN;
        }
        if (exposure >= 0 && !law.isCount()) {
            throw new InvalidInputException("An exposure is for counts, and the likelihood is " + law
                    + ". Leave out exposureCol (--exposure), or set likelihood to auto.");
        }
        if (law.isCount()
                ? range == LabelRange.ANY
                : law == RowLikelihood.Law.BERNOULLI && range != LabelRange.BINARY) {
            throw new InvalidInputException(
                    "Likelihood '" + law + "' needs labels that are "
                            + (law.isCount() ? "whole numbers from 0" : "0 or 1")
                            + ", and some are not. Correct those, or set likelihood (--likelihood) to gaussian and give no exposure.");
        }
        context.notes().chose("likelihood", law.toString());
        return new LinkedLabels(law, scale, exposure);
    }

    public static LinkedLabels read(BinaryReader in) {
        return new LinkedLabels(
                in.readName(RowLikelihood.Law.class), new LabelScale(in.readDouble(), in.readDouble()), in.readInt());
    }

    public void write(BinaryWriter out) {
        out.writeString(law.name());
        out.writeDouble(scale.center());
        out.writeDouble(scale.spread());
        out.writeInt(exposure);
    }

    /** From the table's standardised labels. */
    public double[] labels(Rows rows) {
        return law.isAdditive()
                ? rows.labels()
                : Vectors.of(rows.count(), row -> Math.rint(scale.restore(rows.labels()[row])));
    }

    /** The logarithms of the exposures. A missing one is 1, so that the prediction is a rate. */
    public double[] offsets(Points points) {
        return Vectors.of(
                points.count(),
                row -> exposure < 0 || Double.isNaN(points.get(row, exposure))
                        ? 0
                        : Math.log(Math.max(LEAST_EXPOSURE, points.get(row, exposure))));
    }

    /** The latent value that suits the rows as a whole. */
    public double level(Rows rows) {
        double total = Vectors.dot(labels(rows), rows.weights());
        double size =
                Vectors.dot(Arrays.stream(offsets(rows.points())).map(Math::exp).toArray(), rows.weights());
        return law.isAdditive() ? total / size : Math.log((total + 0.5) / (law.isCount() ? size : size - total + 0.5));
    }

    /** The moments of labels as the table standardises them, in place. */
    public LatentGaussians standardise(LatentGaussians moments) {
        return law.isAdditive() ? moments : moments.rescale(-scale.center() / scale.spread(), 1 / scale.spread());
    }

    /** Each row as the others predict it, from the belief that all gave. */
    public HeldOut leaveOut(RowLikelihood likelihood, LatentGaussians fitted, Rows rows) {
        return HeldOut.of(
                rows, LatentEstimate.of(standardise(likelihood.leaveOut(fitted, labels(rows), rows.weights()))));
    }

    private static LabelRange rangeOf(Block block, LabelScale scale) {
        LabelRange range = LabelRange.BINARY;
        for (double standardised : block.rows().labels()) {
            double label = scale.restore(standardised);
            if (label < -0.5
                    || Math.abs(label - Math.rint(label)) > 1e-12 * (1 + Math.abs(label) + Math.abs(scale.center()))) {
                return LabelRange.ANY;
            }
            range = label > 1.5 ? LabelRange.COUNTS : range;
        }
        return range;
    }
}
