package io.copse.partitioning.series;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.linalg.Matrix;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.settings.Limits;
import java.util.List;

/** A forecaster that also draws paths, judges its past rows and takes in new ones. Its shards are ones that it opened. */
public interface PlanningHead extends Forecaster {
    /**
     * Joint draws of the errors of one series' future rows, noise included, as standard normal scores: a row for each query, a column
     * for each draw. Series that are given the same seed move together as their past errors did, in whichever shard they lie.
     *
     * @param queries of one series, by ascending time; at most {@link Limits#JOINT_SAMPLE_ROWS}
     */
    Matrix pathScores(Shard shard, Points queries, int draws, long seed);

    /** By ascending key. */
    List<PastRows> pastRows(Shard shard);

    /**
     * The head of the same model once it has been updated. It has as many shards.
     *
     * @param newCodes ascending: the code of each known key among the keys, once new ones have joined them
     */
    PlanningHead updated(int[] newCodes);

    /**
     * One of this head's shards, with more rows, as the {@link #updated} head opens it. Every shard must pass through here. Nothing is
     * learned anew, and a row replaces those that its series has at the same time.
     *
     * @param rows those that the updated head routes to the shard, perhaps none: encoded with the new codes, their labels standardised
     * @param latest the last time among the rows of all shards
     */
    byte[] update(Shard shard, int[] newCodes, Rows rows, double latest);
}
