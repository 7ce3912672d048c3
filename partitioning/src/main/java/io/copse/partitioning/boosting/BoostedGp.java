package io.copse.partitioning.boosting;

import io.copse.kernels.boosting.BinnedRows;
import io.copse.kernels.boosting.Bins;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.table.Block;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * A fitted sum of shallow trees, with a second, small sum that predicts the size of its errors.
 *
 * @param latentShare how much of a prediction's variance is doubt about the function, and not noise
 */
public record BoostedGp(
        TreeColumns columns, Bins bins, FoldEnsemble means, FoldEnsemble absoluteErrors, double latentShare)
        implements Serializable {
    /** For labels of variance 1. */
    private static final double LEAST_VARIANCE = 1e-12;

    /** Queries are answered in batches whose bins stay in the processor's cache. */
    private static final int BATCH_ROWS = 4096;

    public static BoostedGp read(BinaryReader in, Coordinates coordinates) {
        TreeColumns columns = TreeColumns.read(in, coordinates);
        Bins bins = Bins.read(in);
        int width = columns.width(coordinates);
        int binned = bins.borders().length;
        in.require(binned > 0 && binned % width == 0, "trees for other columns");
        return new BoostedGp(
                columns, bins, FoldEnsemble.read(in, binned), FoldEnsemble.read(in, binned), in.readDouble());
    }

    void write(BinaryWriter out) {
        columns.write(out);
        bins.write(out);
        means.write(out);
        absoluteErrors.write(out);
        out.writeDouble(latentShare);
    }

    LatentEstimate estimate(Points encoded, Coordinates coordinates) {
        int outputs = means.outputs();
        double[] mean = new double[outputs * encoded.count()];
        double[] error = new double[encoded.count()];
        for (int from = 0; from < error.length; from += BATCH_ROWS) {
            Points points = columns.ofQueries(
                    encoded.select(IntStream.range(from, Math.min(error.length, from + BATCH_ROWS))
                            .toArray()),
                    coordinates);
            BinnedRows binned = bins.bin(points);
            double[] batch = means.predict(points, binned);
            for (int output = 0; output < outputs; output++) {
                System.arraycopy(batch, output * points.count(), mean, output * error.length + from, points.count());
            }
            System.arraycopy(absoluteErrors.predict(points, binned), 0, error, from, points.count());
        }
        return estimate(mean, error);
    }

    /** Of training rows whose folds were grown. */
    LatentEstimate heldOut(Block encoded, Coordinates coordinates) {
        Block block = columns.ofTrainingRows(encoded, coordinates);
        return estimate(means.outOfFold(block, bins), absoluteErrors.outOfFold(block, bins));
    }

    LatentEstimate estimate(double[] mean, double[] absoluteError) {
        double[] total = Vectors.of(
                mean.length,
                at -> Math.max(
                        LEAST_VARIANCE,
                        Math.PI
                                / 2
                                * absoluteError[at % absoluteError.length]
                                * absoluteError[at % absoluteError.length]));
        return LatentEstimate.of(new LatentGaussians(
                        mean,
                        Vectors.of(mean.length, row -> latentShare * total[row]),
                        Vectors.of(mean.length, row -> (1 - latentShare) * total[row])))
                .ofOutputs(means.outputs());
    }
}
