package io.copse.partitioning.model;

import io.copse.kernels.data.Points;

/** The scores of a model's boosted trees, whose Shapley values against its background are known exactly. */
public interface TreeScores {
    /** Of encoded queries, for one output after another. */
    double[] at(Points queries);

    /** Of one encoded query, by output and player. */
    double[][] shapley(Points query);
}
