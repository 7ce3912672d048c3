package io.copse.partitioning.table;

import io.copse.InvalidInputException;
import io.copse.partitioning.engine.Distributed;
import java.util.List;

/**
 * Validated training rows: features encoded as {@link Feature} says, labels standardised, and weights positive and
 * scaled to average 1 in the sample.
 *
 * @param blocks all rows, in no fixed order; cheap to pass over again
 * @param sample the rows of lowest hash, ascending: at least one, and all of a small table
 * @param least each feature's smallest value over all rows, NaN if it has none
 * @param greatest each feature's largest value over all rows, NaN if it has none
 * @param missing how many rows lack each feature
 */
public record TrainingTable(
        List<Feature> features,
        LabelScale labelScale,
        long rowCount,
        Distributed<Block> blocks,
        Block sample,
        double[] least,
        double[] greatest,
        long[] missing) {

    /** Refuses a feature that cannot place a row in space or time. */
    public void requireCompleteNumber(int feature) {
        String column = "Column '" + features.get(feature).name() + "' is a coordinate, but ";
        if (features.get(feature).isCategory()) {
            throw new InvalidInputException(column + "holds categories. Name a column of numbers instead.");
        }
        if (missing[feature] > 0) {
            throw new InvalidInputException(
                    column + missing[feature] + " rows lack it. Fill it in or drop those rows.");
        }
    }

    /** Guards against an input that gave other rows when a lost part of it had to be computed again. */
    public void requireSameRows(long rowsSeen) {
        if (rowsSeen != rowCount) {
            throw new InvalidInputException("The input changed during training, from " + rowCount + " rows to "
                    + rowsSeen + ". Write it to storage first, or set a checkpoint directory on the SparkContext.");
        }
    }

    /** Whether all rows have the same value of a feature. */
    public boolean isConstant(int feature) {
        return missing[feature] == 0 && least[feature] == greatest[feature];
    }
}
