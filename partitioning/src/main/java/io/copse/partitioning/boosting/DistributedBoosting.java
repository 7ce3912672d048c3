package io.copse.partitioning.boosting;

import static io.copse.kernels.Defaults.Boosting.MOST_SEARCHED_ROWS;
import static io.copse.kernels.Defaults.Boosting.ROW_SHARE;
import static io.copse.kernels.Defaults.LargeTables.FULL_GAIN_RATIO;
import static io.copse.kernels.Defaults.LargeTables.LEAST_FULL_GAIN;
import static io.copse.kernels.Defaults.LargeTables.LEAST_ROUND_TREES;
import static io.copse.kernels.Defaults.LargeTables.LEAST_TREE_GAIN;
import static io.copse.kernels.Defaults.LargeTables.MOST_ROUND_TREES;
import static io.copse.kernels.Defaults.LargeTables.PROPOSERS;
import static io.copse.kernels.Defaults.LargeTables.ROUNDS_PER_SHIFT;
import static io.copse.kernels.Defaults.LargeTables.ROUNDS_PER_TRIAL;
import static io.copse.kernels.Defaults.LargeTables.ROUND_SHARE;
import static io.copse.kernels.Defaults.LargeTables.ROWS_OF_TWO_PARTS;
import static io.copse.kernels.Defaults.LargeTables.SEARCHED_ROWS_PER_TREE;
import static io.copse.kernels.Defaults.LargeTables.SHALLOW_STAGES;

import io.copse.kernels.boosting.BinnedPart;
import io.copse.kernels.boosting.Bins;
import io.copse.kernels.boosting.Booster;
import io.copse.kernels.boosting.BoostingPlan;
import io.copse.kernels.boosting.BoostingRound;
import io.copse.kernels.boosting.BorderShifts;
import io.copse.kernels.boosting.TreeSum;
import io.copse.kernels.data.Deadline;
import io.copse.kernels.data.ExactSums;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.likelihood.Objective;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.FoldPlan;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Grows one sum on all rows of a large table but its holdout, in {@link BoostingRound}s. Rows are binned and dealt to parts
 * by hash in one shuffle, and each round is three jobs over the kept parts, so the cluster's size does not matter.
 */
final class DistributedBoosting {
    /** A part has at most about so many bins, each a byte. */
    private static final double MOST_PART_BINS = 80e6;

    /** A task holds several scores of each row and class. */
    private static final int BYTES_PER_CLASS = 16;

    private final Engine engine;
    private final long seed;
    private final int partCount;
    private final int mostSearchedRows;
    private final BoostingRound first;
    private final FoldEnsemble scaling;

    private final Distributed<Part> parts;
    /** The held-out error after each round that was kept, by the stages so far. */
    private final NavigableMap<Integer, Double> errors = new TreeMap<>();

    private TreeSum sum;
    private Distributed<PartScores> scores;

    private record Part(int index, BinnedPart training, BinnedPart heldOut) implements Serializable {}

    private record PartScores(double[] training, double[] heldOut) implements Serializable {}

    /**
     * @param sample as {@code place} leaves it
     * @param place brings a block of the table to the trees' columns
     */
    DistributedBoosting(
            BoostingPlan plan,
            Bins bins,
            Block sample,
            double shift,
            TrainingTable table,
            Distributed.Task<Block, Block> place,
            long seed,
            Engine engine) {
        this.engine = engine;
        this.seed = seed;
        double rows = (double) table.rowCount();
        partCount = (int) Math.max(
                2 * Math.floor(Math.sqrt(rows / ROWS_OF_TWO_PARTS)),
                Math.ceil(rows * (bins.borders().length + BYTES_PER_CLASS * (plan.outputs() - 1)) / MOST_PART_BINS));
        // A single part would show every tree the same rows, and so the same noise.
        mostSearchedRows = (int) Math.ceil(partCount == 1 ? ROW_SHARE * rows : rows / partCount);
        first = new BoostingRound(plan, bins, sample.rows().dimensions(), partCount, true);
        scaling = FoldEnsemble.empty(plan.objective(), sample, shift);
        sum = Booster.start(plan, scaling.scaled(FoldPlan.holdout(sample, false).rows()));
        Engine.Shared<Dealer> dealer = engine.share(new Dealer(place, bins, scaling, sum, partCount));
        parts = table.blocks()
                .<Part, Part>regroup(
                        partCount,
                        block -> dealer.get().deal(block),
                        (index, pieces) -> dealer.get().gather(index, pieces))
                .keep();

        scores = parts.map(part -> new PartScores(part.training.lines(), part.heldOut.lines()))
                .keep();
    }

    /**
     * The first round that stalls halves the rate, and the second is the last. Call it once.
     *
     * @param fullDepth of the trees that may take over from the pruned ones
     */
    FoldEnsemble.Grown grow(int fullDepth, Deadline deadline) {
        BoostingRound usual = first;
        errors.put(0, heldOutError(scores));
        boolean ended = false;
        for (int number = 1, stalls = 0; !ended; number++) {
            TreeSum added = add(restrained(usual), number, roundSize());
            boolean stalled =
                    !(keepIfBetter(sum.plus(added)) > LEAST_TREE_GAIN * added.stages() / Math.sqrt(partCount));
            boolean spent = sum.stages() >= usual.plan().mostStages() || deadline.hasPassed();
            boolean due = sum.stages() >= SHALLOW_STAGES && number % ROUNDS_PER_TRIAL == 0;
            BoostingPlan slower = usual.plan().withRate(usual.plan().rate() / 2);
            if (!spent && usual.pruned() && (stalled || due) && fullTreesWin(usual, fullDepth, number)) {
                // They fit more noise, and so take smaller steps.
                usual = usual.full(slower.withDepth(fullDepth));
            } else if (stalled) {
                stalls++;
                usual = usual.with(slower);
            }
            ended = stalls == 2 || spent;
            if (sum.outputs() == 1 && (ended || number % ROUNDS_PER_SHIFT == 0)) {
                keepIfBetter(shifted());
            }
        }
        scores.release();
        parts.release();
        return new FoldEnsemble.Grown(
                scaling.with(List.of(sum)), stages -> errors.floorEntry(stages).getValue());
    }

    private BoostingRound restrained(BoostingRound round) {
        return round.pruned() && sum.stages() < SHALLOW_STAGES
                ? round.with(round.plan().shallow())
                : round;
    }

    private int roundSize() {
        return Math.min(
                first.plan().mostStages() - sum.stages(),
                Math.max(LEAST_ROUND_TREES, Math.min(MOST_ROUND_TREES, (int) (ROUND_SHARE * sum.stages()))));
    }

    /**
     * Pruning suits a few strong interactions. Real tables often have thousands of weak ones, such as each day's weather, of which
     * none would pass it. So a few trees of each kind are tried, with the same limit on their depth, and the holdout judges them.
     */
    private boolean fullTreesWin(BoostingRound pruned, int depth, int number) {
        BoostingPlan deep = pruned.plan().withDepth(depth);
        double gain = trialGain(pruned.full(deep), number);
        return gain > LEAST_FULL_GAIN && gain > FULL_GAIN_RATIO * trialGain(pruned.with(deep), number);
    }

    private double trialGain(BoostingRound round, int number) {
        Distributed<PartScores> tried = scoresOf(sum.plus(add(round, -number, LEAST_ROUND_TREES)));
        double gain = 1 - heldOutError(tried) / errors.lastEntry().getValue();
        tried.release();
        return gain;
    }

    private Distributed<PartScores> scoresOf(TreeSum tried) {
        Engine.Shared<TreeSum> change = engine.share(tried.changeFrom(sum));
        return parts.zip(
                        scores,
                        (part, own) -> new PartScores(
                                part.training.scoresAfter(own.training, change.get()),
                                part.heldOut.scoresAfter(own.heldOut, change.get())))
                .keep();
    }

    /** Returns the share of the held-out error that the tried sum takes off. */
    private double keepIfBetter(TreeSum tried) {
        Distributed<PartScores> next = scoresOf(tried);
        double before = errors.lastEntry().getValue();
        double after = heldOutError(next);

        if (after < before) {
            scores.release();
            scores = next;
            sum = tried;
            errors.put(sum.stages(), after);
        } else {
            next.release();
        }
        return 1 - after / before;
    }

    private TreeSum add(BoostingRound round, int number, int trees) {
        return fit(round, propose(round, number, trees));
    }

    /** The parts take turns to propose. */
    private TreeSum propose(BoostingRound round, int number, int wanted) {
        int stages = sum.stages();

        int count = partCount;
        int proposers = Math.min(PROPOSERS, count);

        int each = (wanted + proposers - 1) / proposers;
        int searched = Math.min(mostSearchedRows, MOST_SEARCHED_ROWS + SEARCHED_ROWS_PER_TREE * stages);
        long roundSeed = Hashes.combine(seed, number);
        return round.interleave(parts.zip(
                                scores,
                                (part, own) -> Math.floorMod(part.index - number * proposers, count) < proposers
                                        ? round.propose(
                                                part.training,
                                                own.training,
                                                each,
                                                searched,
                                                Hashes.combine(roundSeed, part.index))
                                        : round.interleave(List.of()))
                        .collect("Choosing splits", proposal -> proposal))
                .first(wanted);
    }

    private TreeSum fit(BoostingRound round, TreeSum shapes) {
        Engine.Shared<TreeSum> shared = engine.share(shapes);
        return round.average(
                shapes,
                parts.zip(scores, (part, own) -> round.refit(part.training, own.training, shared.get()))
                        .reduce("Boosting", new ExactSums(0), sums -> sums, ExactSums::plus));
    }

    private TreeSum shifted() {
        BorderShifts shifts = new BorderShifts(sum, first.bins(), first.dimensions());
        Engine.Shared<BorderShifts> shared = engine.share(shifts);
        return shifts.shifted(parts.zip(scores, (part, own) -> shared.get().measure(part.training, own.training))
                .reduce("Moving splits", new ExactSums(0), sums -> sums, ExactSums::plus));
    }

    private double heldOutError(Distributed<PartScores> tried) {
        Objective objective = first.plan().objective();
        return parts
                .zip(tried, (part, own) -> part.heldOut.error(objective, own.heldOut))
                .collect("Judging the trees", error -> error)
                .stream()
                .mapToDouble(error -> error)
                .sum();
    }

    /** Bins rows before they travel, since bins are smaller than numbers. */
    private record Dealer(
            Distributed.Task<Block, Block> place, Bins bins, FoldEnsemble scaling, TreeSum start, int parts)
            implements Serializable {
        List<Distributed.Addressed<Part>> deal(Block block) {
            return place.apply(block).dealByHash(parts).stream()
                    .map(piece -> new Distributed.Addressed<>(
                            piece.group(),
                            new Part(
                                    piece.group(),
                                    bin(FoldPlan.holdout(piece.piece(), false)),
                                    bin(FoldPlan.holdout(piece.piece(), true)))))
                    .toList();
        }

        Part gather(int index, List<Part> pieces) {
            return new Part(
                    index,
                    BinnedPart.merge(pieces.stream().map(Part::training).toList(), bins, start.outputs()),
                    BinnedPart.merge(pieces.stream().map(Part::heldOut).toList(), bins, start.outputs()));
        }

        private BinnedPart bin(Block rows) {
            return BinnedPart.of(scaling.scaled(rows.rows()), rows.hashes(), bins, start);
        }
    }
}
