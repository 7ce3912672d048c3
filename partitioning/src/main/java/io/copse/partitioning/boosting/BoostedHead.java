package io.copse.partitioning.boosting;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.Objective;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.methods.Family;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.table.Block;
import java.util.Arrays;
import java.util.List;

/**
 * Boosted trees as a member of an ensemble, whose shards they do not use.
 *
 * @param share of the rows that have the class; NaN for numbers
 */
public record BoostedHead(Coordinates coordinates, BoostedGp gp, double share) implements Family.HoldoutHead {
    static BoostedHead read(BinaryReader in) {
        Coordinates coordinates = Coordinates.read(in);
        return new BoostedHead(coordinates, BoostedGp.read(in, coordinates), in.readDouble());
    }

    @Override
    public void write(BinaryWriter out) {
        coordinates.write(out);
        gp.write(out);
        out.writeDouble(share);
    }

    @Override
    public Shard open(byte[] unused) {
        return queries -> List.of(asScores(gp.estimate(queries, coordinates)));
    }

    @Override
    public HeldOut heldOut(Block rows) {
        return HeldOut.of(rows, List.of(asScores(gp.heldOut(rows, coordinates))));
    }

    private LatentEstimate asScores(LatentEstimate means) {
        if (Double.isNaN(share)) {
            return means;
        }
        means.scaleVariances(1 / (share * (1 - share)));
        return means.withMean(
                Arrays.stream(means.mean()).map(Objective.LOGISTIC::link).toArray());
    }
}
