package io.copse.partitioning.methods;

import static io.copse.kernels.Defaults.Cells.GAP_ERROR_SHARE;
import static io.copse.kernels.Defaults.Cells.LEADING_TREND_ERROR_SHARE;
import static io.copse.kernels.Defaults.Cells.LEAST_ROWS_TO_RESTART;
import static io.copse.kernels.Defaults.Cells.PRIOR_WIDTH;
import static io.copse.kernels.Defaults.Cells.RESTART_ERROR_SHARE;
import static io.copse.kernels.Defaults.Cells.SEARCHED_BLOCKS;
import static io.copse.kernels.Defaults.Cells.SEARCHED_BLOCK_ROWS;
import static io.copse.kernels.Defaults.Cells.SMOOTHEST_ERROR_SHARE;
import static io.copse.kernels.Defaults.Cells.TREND_ERROR_SHARE;

import io.copse.kernels.Rule;
import io.copse.kernels.covariance.Factor;
import io.copse.kernels.covariance.Form;
import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.covariance.KernelText;
import io.copse.kernels.covariance.Metric;
import io.copse.kernels.data.LeadingLines;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.BlockLikelihood;
import io.copse.kernels.gp.Repeats;
import io.copse.partitioning.kdtree.KdTree;
import io.copse.partitioning.settings.FitContext;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Learns the shared kernel from a few blocks of the sample. The blocks are cut twice: a rough search on the first cut
 * gives the metric for the second, whose rows are near each other in the way that matters. Unless the user wrote a
 * kernel, leave-one-out then chooses the smoothness, and whether to add a linear term.
 */
public final class KernelSearch {

    private static final int HALVED_BLOCKS = 16;
    private static final double TIE_BREAK = 1e-7;

    /** Enough for the rough search, and for trying a smoothness. */
    private static final int FEW_BLOCKS = 8;

    private static final int ROUGH_EVALUATIONS = 15;
    private static final int TRIAL_EVALUATIONS = 12;
    private static final int FINAL_EVALUATIONS = 20;

    /** A kernel that the user wrote may have several terms, whose shares take longer to settle. */
    private static final int WRITTEN_KERNEL_EVALUATIONS = 100;

    /** As a share of the labels' variance. It keeps covariance matrices well enough conditioned. */
    private static final double LEAST_NOISE = 1e-6;

    /** The scatter among repeats is pooled with this many that agree, so that one odd pair cannot set the noise. */
    private static final int PRIOR_REPEATS = 10;

    /** The two kernels are judged on different blocks, so on many, and the second must clearly win. */
    private static final int JUDGING_BLOCKS = 128;

    /** Where a search on a map starts: in deviations of the place, and as a share of the labels' variance. */
    private static final double MAP_LENGTH = 0.3;

    private static final double MAP_NOISE = 0.1;

    /** A second structure starts with so many times the range of the first, and is kept if the errors' product falls to this share. */
    private static final double NESTING = 4;

    private static final double NESTED_ERROR_SHARE = 0.99;

    private final Rows distinct;
    private final FitContext context;
    private final double priorWidth;
    private final double leastNoise;
    private final int blockRows;

    public KernelSearch(Rows sample, FitContext context) {
        this(sample, context, PRIOR_WIDTH);
    }

    /**
     * Repeats that agree would make the likelihood grow without bound as the noise falls, so they are merged. Those
     * that disagree show what the noise is at least, even if none of them falls in a block.
     */
    public KernelSearch(Rows sample, FitContext context, double priorWidth) {
        this.context = context;
        this.priorWidth = priorWidth;
        Repeats repeats = Repeats.of(sample);
        distinct = repeats.merged();
        leastNoise = LEAST_NOISE + repeats.scatter() / (repeats.count() + PRIOR_REPEATS);
        blockRows = SEARCHED_BLOCK_ROWS;
    }

    private KernelSearch(KernelSearch other, int blockRows) {
        distinct = other.distinct;
        context = other.context;
        priorWidth = other.priorWidth;
        leastNoise = other.leastNoise;
        this.blockRows = blockRows;
    }

    /** The same search on blocks of half the size, which takes about a third of the time. */
    public KernelSearch quick() {
        return new KernelSearch(this, blockRows / 2);
    }

    /** The factor by which the leave-one-out error grows when blocks of four times this search's size are cut into its own. */
    public double costOfItsBlocks(Kernel kernel) {
        return costOfCutting(kernel, blocks(cut(kernel, 4 * blockRows), FEW_BLOCKS), rows -> blockRows);
    }

    /** A floor for the noise variance in any search on rows whose repeats were merged. */
    public double leastNoise() {
        return leastNoise;
    }

    public Kernel find() {
        Kernel found = find(true);
        if (!context.settings().kernel().isEmpty()
                || distinct.count() < LEAST_ROWS_TO_RESTART
                || !Rule.SECOND_SEARCH.isOn()) {
            return found;
        }
        // A strong trend can hide a fine effect, such as one day's weather, from a search that adds the trend last.
        Kernel start = KernelText.start(Form.MATERN12 + " + " + Form.LINEAR, distinct, context.units());
        Kernel rough = blocks(cut(start), SEARCHED_BLOCKS).maximise(start, start, FINAL_EVALUATIONS);
        Kernel trendFirst = blocks(cut(rough), SEARCHED_BLOCKS).maximise(rough, start, FINAL_EVALUATIONS);

        return errorOnOwnBlocks(trendFirst) < RESTART_ERROR_SHARE * errorOnOwnBlocks(found) ? trendFirst : found;
    }

    /** The factor by which the leave-one-out error grows when blocks of so many rows are cut in two. */
    public double costOfHalving(Kernel kernel, int rows) {
        return costOfCutting(
                kernel, blocks(cut(kernel, rows), HALVED_BLOCKS), count -> (count + 1) / 2 + SEARCHED_BLOCK_ROWS / 4);
    }

    private double costOfCutting(Kernel kernel, BlockLikelihood whole, IntUnaryOperator partRows) {
        Metric metric = Metric.of(kernel, distinct.dimensions());
        List<Rows> parts = whole.blocks().stream()
                .flatMap(block -> Arrays.stream(
                                KdTree.cut(metric.stretch(block.points()), partRows.applyAsInt(block.count()))
                                        .members())
                        .map(block::select))
                .toList();
        return new BlockLikelihood(parts, leastNoise, priorWidth, context.threads()).leaveOneOutError(kernel)
                / whole.leaveOneOutError(kernel);
    }

    private double errorOnOwnBlocks(Kernel kernel) {
        return blocks(cut(kernel), JUDGING_BLOCKS).leaveOneOutError(kernel);
    }

    /** A kernel that has no linear term unless the user wrote one, so that its length scales tell the whole metric. */
    public Kernel findWithoutTrend() {
        return find(false);
    }

    /** The kernel of universal kriging: Matérn in a map's place, of the best smoothness, and linear in the other features. */
    public Kernel findOnMap() {
        Kernel start = startOnMap(Form.MATERN32, context.units().covariates());
        int[][] leaves = cut(start);
        return nested(
                bestSmoothness(blocks(leaves, FEW_BLOCKS).maximise(start, start, ROUGH_EVALUATIONS), start, leaves),
                leaves);
    }

    /** Matérn 3/2 or smoother in a map's place, and blind to the other features. */
    public Kernel findSmoothOnMap() {
        Kernel start = startOnMap(Form.MATERN32, new int[0]);
        int[][] leaves = cut(start);
        Kernel rough = blocks(leaves, FEW_BLOCKS).maximise(start, start, ROUGH_EVALUATIONS);
        return nested(smootherFrom(candidate(rough, start, leaves), start, leaves), leaves);
    }

    /** The kernel of ordinary kriging: exponential in a map's place, and blind to the other features. */
    public Kernel findOrdinary() {
        Kernel start = startOnMap(Form.MATERN12, new int[0]);
        int[][] leaves = cut(start);
        return nested(candidate(start, start, leaves), leaves);
    }

    private Kernel startOnMap(Form form, int[] covariates) {
        int[] place = context.units().place();
        Kernel start =
                Kernel.of(Factor.of(form, place, Vectors.filled(place.length, Math.log(MAP_LENGTH))), 1, MAP_NOISE);
        return covariates.length == 0
                ? start
                : start.plus(Kernel.of(
                        Factor.of(Form.LINEAR, covariates, new double[covariates.length]),
                        MAP_NOISE / covariates.length,
                        MAP_NOISE));
    }

    /** Ends a search on a map. It adds a structure of longer range if that predicts better, among the rows and across gaps. */
    private Kernel nested(ScoredKernel best, int[][] leaves) {
        int[] place = context.units().place();
        BlockLikelihood all = blocks(leaves, SEARCHED_BLOCKS);
        Kernel single = all.maximise(best.kernel, best.priorCentre, FINAL_EVALUATIONS);
        Factor near = single.products().get(0).factors().get(0);
        Kernel far = Kernel.of(
                Factor.of(
                        Form.MATERN32,
                        place,
                        Arrays.stream(near.logLengths())
                                .map(length -> length + Math.log(NESTING))
                                .toArray()),
                0.5,
                MAP_NOISE);
        double[] shorter = single.parameters();
        IntStream.rangeClosed(0, place.length).forEach(at -> shorter[at] -= Math.log(2));
        Kernel nested = all.maximise(
                single.with(shorter, single.noiseVariance()).plus(far),
                best.priorCentre.plus(far),
                2 * FINAL_EVALUATIONS);
        return all.leaveOneOutError(nested) / all.leaveOneOutError(single) * all.gapError(nested) / all.gapError(single)
                        < NESTED_ERROR_SHARE
                ? nested
                : single;
    }

    private Kernel find(boolean triesTrend) {
        String text = context.settings().kernel();
        Kernel start = KernelText.start(text.isEmpty() ? Form.MATERN32.toString() : text, distinct, context.units());
        Kernel rough = blocks(cut(start), FEW_BLOCKS).maximise(start, start, ROUGH_EVALUATIONS);
        int[][] leaves = cut(rough);
        if (!text.isEmpty()) {
            return blocks(leaves, SEARCHED_BLOCKS).maximise(rough, start, WRITTEN_KERNEL_EVALUATIONS);
        }
        ScoredKernel best = bestSmoothness(rough, start, leaves);
        if (triesTrend) {
            Kernel trend = KernelText.start(Form.LINEAR.toString(), distinct, context.units());
            ScoredKernel withTrend = candidate(best.kernel.plus(trend), best.priorCentre.plus(trend), leaves);
            if (withTrend.error < TREND_ERROR_SHARE * best.error
                    || (withTrend.error < LEADING_TREND_ERROR_SHARE * best.error
                            && LeadingLines.anyAmong(distinct)
                            && Rule.LEADING_LINE.isOn())) {
                // The trend takes over from some length scales, which changes the metric.
                return blocks(cut(withTrend.kernel), SEARCHED_BLOCKS)
                        .maximise(withTrend.kernel, withTrend.priorCentre, 2 * FINAL_EVALUATIONS);
            }
        }
        return blocks(leaves, SEARCHED_BLOCKS).maximise(best.kernel, best.priorCentre, FINAL_EVALUATIONS);
    }

    /**
     * Walks from Matérn 3/2 towards rougher or smoother kernels while the leave-one-out error falls. The likelihood
     * would be a worse guide, as a few nearly repeated rows can dominate it.
     */
    private ScoredKernel bestSmoothness(Kernel rough, Kernel start, int[][] leaves) {
        ScoredKernel middle = candidate(rough.withForm(Form.MATERN32), start.withForm(Form.MATERN32), leaves);
        ScoredKernel rougher = candidate(middle.kernel.withForm(Form.MATERN12), start.withForm(Form.MATERN12), leaves);
        BlockLikelihood all = blocks(leaves, SEARCHED_BLOCKS);
        if (rougher.error < middle.error
                || (all.gapError(rougher.kernel) < GAP_ERROR_SHARE * all.gapError(middle.kernel)
                        && Rule.GAP_TRIAL.isOn())) {
            return rougher;
        }
        return smootherFrom(middle, start, leaves);
    }

    private ScoredKernel smootherFrom(ScoredKernel middle, Kernel start, int[][] leaves) {
        ScoredKernel smoother = candidate(middle.kernel.withForm(Form.MATERN52), start.withForm(Form.MATERN52), leaves);
        if (middle.error <= smoother.error) {
            return middle;
        }
        ScoredKernel smoothest = candidate(smoother.kernel.withForm(Form.RBF), start.withForm(Form.RBF), leaves);
        return smoothest.error < (Rule.SMOOTHEST_MARGIN.isOn() ? SMOOTHEST_ERROR_SHARE : 1) * smoother.error
                ? smoothest
                : smoother;
    }

    private ScoredKernel candidate(Kernel from, Kernel priorCentre, int[][] leaves) {
        Kernel kernel = blocks(leaves, FEW_BLOCKS).maximise(from, priorCentre, TRIAL_EVALUATIONS);
        return new ScoredKernel(
                kernel, priorCentre, blocks(leaves, SEARCHED_BLOCKS).leaveOneOutError(kernel));
    }

    private int[][] cut(Kernel kernel) {
        return cut(kernel, blockRows);
    }

    private int[][] cut(Kernel kernel, int rows) {
        double[] stretches = Metric.of(kernel, distinct.dimensions()).stretches();
        // Standardised axes are equally wide at first, and rounding must not choose among them.
        Arrays.setAll(stretches, axis -> stretches[axis] * (1 + TIE_BREAK * axis));
        return KdTree.cut(new Metric(stretches).stretch(distinct.points()), rows)
                .members();
    }

    /** Leaves at even steps through the tree, which spreads them over the data. */
    private BlockLikelihood blocks(int[][] leaves, int wanted) {
        int count = Math.min(wanted, leaves.length);
        List<Rows> blocks = IntStream.range(0, count)
                .mapToObj(block -> distinct.select(leaves[(2 * block + 1) * leaves.length / (2 * count)]))
                .toList();
        return new BlockLikelihood(
                blocks,
                leastNoise,
                priorWidth,
                context.threads(),
                context.units().position(),
                context.deadline());
    }

    private record ScoredKernel(Kernel kernel, Kernel priorCentre, double error) {}
}
