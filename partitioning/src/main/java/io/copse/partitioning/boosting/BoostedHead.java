package io.copse.partitioning.boosting;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indicators;
import io.copse.kernels.data.Points;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.Objective;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.methods.Family;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.model.TreeScores;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Period;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Boosted trees as a member of an ensemble, whose shards they do not use.
 *
 */
public record BoostedHead(Coordinates coordinates, BoostedGp gp, Indicators classes) implements Family.HoldoutHead {
    static BoostedHead read(BinaryReader in) {
        Coordinates coordinates = Coordinates.read(in);
        return new BoostedHead(coordinates, BoostedGp.read(in, coordinates), Indicators.read(in));
    }

    @Override
    public void write(BinaryWriter out) {
        coordinates.write(out);
        gp.write(out);
        classes.write(out);
    }

    @Override
    public Shard open(byte[] unused) {
        return new Shard() {
            /** A model has one period. */
            private volatile @Nullable LaterTrees later;

            /** And one background. */
            private volatile @Nullable TreeScores scores;

            @Override
            public Optional<TreeScores> trees(Points background, int[] playerOf) {
                TreeScores known = scores;
                if (known == null) {
                    known = new BoostedScores(gp, coordinates, background, playerOf);
                    scores = known;
                }
                return Optional.of(known);
            }

            @Override
            public List<LatentEstimate> estimate(Points queries) {
                return List.of(asScores(gp.estimate(queries, coordinates)));
            }

            @Override
            public List<LatentEstimate> estimateLater(Points queries, Period period) {
                LaterTrees trees = later;
                if (trees == null) {
                    trees = new LaterTrees(gp, coordinates, period);
                    later = trees;
                }
                return trees.estimate(queries, coordinates).stream()
                        .map(BoostedHead.this::asScores)
                        .toList();
            }
        };
    }

    @Override
    public HeldOut heldOut(Block rows) {
        return HeldOut.of(rows, List.of(asScores(gp.heldOut(rows, coordinates))));
    }

    private LatentEstimate asScores(LatentEstimate means) {
        if (classes.shares().length == 0) {
            return means;
        }
        means.scaleVariances(1 / classes.variance());
        return means.withMean(
                Arrays.stream(means.mean()).map(Objective.LOGISTIC::link).toArray());
    }
}
