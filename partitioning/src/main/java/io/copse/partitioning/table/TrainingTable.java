package io.copse.partitioning.table;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Indicators;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.engine.Distributed;
import java.io.Serializable;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Validated training rows: features encoded as {@link Feature} says, labels standardised, and weights positive and
 * scaled to average 1 in the sample.
 *
 * @param blocks all rows, in no fixed order; cheap to pass over again
 * @param sample the rows of lowest hash, ascending: at least one, and all of a small table
 * @param trials about the rows that the {@link FoldPlan} tries models on, by ascending hash
 * @param least each feature's smallest value over all rows, NaN if it has none
 * @param greatest each feature's largest value over all rows, NaN if it has none
 * @param missing how many rows lack each feature
 * @param meanWeight the weight, as the user gave it, that counts as 1
 * @param classes what the labels stand for if they number several classes that are learned together
 */
public record TrainingTable(
        List<Feature> features,
        LabelScale labelScale,
        long rowCount,
        Distributed<Block> blocks,
        Block sample,
        Block trials,
        double[] least,
        double[] greatest,
        long[] missing,
        double meanWeight,
        Sentinels sentinels,
        FoldPlan folds,
        Indicators classes,
        Place place) {
    /** Of a table that is no map. */
    public TrainingTable(
            List<Feature> features,
            LabelScale labelScale,
            long rowCount,
            Distributed<Block> blocks,
            Block sample,
            Block trials,
            double[] least,
            double[] greatest,
            long[] missing,
            double meanWeight,
            Sentinels sentinels,
            FoldPlan folds,
            Indicators classes) {
        this(
                features,
                labelScale,
                rowCount,
                blocks,
                sample,
                trials,
                least,
                greatest,
                missing,
                meanWeight,
                sentinels,
                folds,
                classes,
                Place.NONE);
    }

    /** Whether it is a map with no feature but its place. */
    public boolean isBareMap() {
        return place.isMap()
                && IntStream.range(0, features.size())
                        .allMatch(at -> features.get(at).role() == Feature.Role.SPACE || isConstant(at));
    }

    /** The same table with a few other rows. */
    public TrainingTable with(long count, Distributed<Block> otherBlocks, Block otherSample) {
        return withRows(
                count,
                otherBlocks,
                otherSample,
                otherSample,
                new FoldPlan(folds.grouped(), folds.tally(), count, false, folds.order()));
    }

    /** The same table with a part of its rows, which are held out as before. */
    TrainingTable withSome(long count, Distributed<Block> someBlocks, Block theirSample, Block theirTrials) {
        return withRows(count, someBlocks, theirSample, theirTrials, folds);
    }

    private TrainingTable withRows(
            long count, Distributed<Block> rows, Block theirSample, Block theirTrials, FoldPlan plan) {
        return new TrainingTable(
                features,
                labelScale,
                count,
                rows,
                theirSample,
                theirTrials,
                least,
                greatest,
                missing,
                meanWeight,
                sentinels,
                plan,
                classes,
                place);
    }

    /** The same rows with other labels, which the function gives from these. */
    public TrainingTable relabelled(LabelScale scale, LabelChange change) {
        return relabelled(scale, change, Indicators.NONE);
    }

    public TrainingTable relabelled(LabelScale scale, LabelChange change, Indicators numbered) {
        return new TrainingTable(
                features,
                scale,
                rowCount,
                blocks.map(block -> relabelled(block, change)),
                relabelled(sample, change),
                relabelled(trials, change),
                least,
                greatest,
                missing,
                meanWeight,
                sentinels,
                folds,
                numbered,
                place);
    }

    /** A function of a label that can travel to executors. */
    public interface LabelChange extends DoubleUnaryOperator, Serializable {}

    public static Block relabelled(Block block, LabelChange change) {
        Rows rows = block.rows();
        return new Block(
                new Rows(
                        rows.points(),
                        Vectors.of(rows.count(), row -> change.applyAsDouble(rows.labels()[row])),
                        rows.weights()),
                block.hashes());
    }

    /** Every row that a family may have held out, with its label. */
    public Block heldOutRows() {
        return folds.large() ? Block.concat(List.of(trials, sample), features.size()) : sample;
    }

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
