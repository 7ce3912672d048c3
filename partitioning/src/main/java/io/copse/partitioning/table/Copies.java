package io.copse.partitioning.table;

import static io.copse.kernels.Defaults.Tables.LEAST_LOOKUPS;
import static io.copse.kernels.Defaults.Tables.LEAST_RISE;
import static io.copse.kernels.Defaults.Tables.LEAST_TRIPLES;
import static io.copse.kernels.Defaults.Tables.MOST_CHANCE_AGREEMENTS;
import static io.copse.kernels.Defaults.Tables.MOST_DISAGREEMENT;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Rows with their exact copies collapsed, so that leaving one out leaves out all. Where inputs and labels take few
 * values, rows also agree by chance. Those are separate evidence, and stay apart, as do rows that recur in the population itself.
 *
 * @param distinct as {@link Block#merge} orders them; a collapsed row has the sum of its copies' weights
 * @param singleWeights the weight of one copy, by the hash of each collapsed row
 */
public record Copies(Block distinct, Map<Long, Double> singleWeights) {

    public static Copies of(Block block) {
        return of(List.of(block), block.rows().dimensions());
    }

    public static Copies of(List<Block> blocks, int dimensions) {
        Block all = Block.concat(blocks, dimensions);
        int[] originals = originals(all);
        int[] counts = new int[all.count()];
        Arrays.stream(originals).forEach(original -> counts[original]++);
        int[] kept =
                IntStream.range(0, counts.length).filter(row -> counts[row] > 0).toArray();
        Map<Long, Double> singleWeights = new HashMap<>();
        for (int row : kept) {
            if (counts[row] > 1) {
                singleWeights.put(all.hashes()[row], all.rows().weights()[row]);
                all.rows().weights()[row] *= counts[row];
            }
        }
        return new Copies(Block.merge(List.of(all.select(kept)), dimensions), singleWeights);
    }

    /** The weights that some of the distinct rows had before they were collapsed. */
    public double[] singleWeightsOf(int[] rows) {
        return Arrays.stream(rows)
                .mapToDouble(row -> singleWeights.getOrDefault(
                        distinct.hashes()[row], distinct.rows().weights()[row]))
                .toArray();
    }

    /** The distinct rows, each with the weight of one copy. */
    public Block once() {
        Rows rows = distinct.rows();
        return new Block(
                new Rows(rows.points(), rows.labels(), singleWeightsOf(Indices.range(rows.count()))),
                distinct.hashes());
    }

    /** For each row, the one of lowest hash among itself and its copies. */
    static int[] originals(Block block) {
        int[] order = Indices.ascending(block.hashes());
        int[] firsts = firstCopies(block.select(order));
        int[] originals = new int[order.length];
        IntStream.range(0, order.length).forEach(at -> originals[order[at]] = order[firsts[at]]);
        return originals;
    }

    /** Equal rows that were given folds of their own are no copies. */
    private static int[] firstCopies(Block block) {
        Rows rows = block.rows();
        int count = rows.count();

        long[] inputs = inputHashes(rows.points());
        long[] labelled = withLabels(inputs, rows);
        if (distinctCount(labelled) == count || recurNaturally(labelled) || isLookup(rows.points(), count)) {
            return Indices.range(count);
        }
        int[] sameInput = Indices.firstEqual(inputs);
        int[] sameLabel = Indices.firstEqual(
                Arrays.stream(rows.labels()).mapToLong(Double::doubleToLongBits).toArray());
        int[] same = Indices.firstEqual(IntStream.range(0, count)
                .mapToLong(row -> Hashes.combine(
                        Hashes.combineNumber(labelled[row], rows.weights()[row]),
                        block.hashes()[row] & Block.FOLD_BITS))
                .toArray());
        int[] variantsAtInput = new int[count];
        int[] variantsWithLabel = new int[count];
        boolean[] repeatedInput = new boolean[count];
        for (int row = 0; row < count; row++) {
            repeatedInput[sameInput[row]] = sameInput[row] != row;
            variantsAtInput[sameInput[row]] += same[row] == row ? 1 : 0;
            variantsWithLabel[sameLabel[row]] += same[row] == row ? 1 : 0;
        }
        double variants = Arrays.stream(variantsAtInput).sum();
        double chanceOfAgreeing = Arrays.stream(variantsWithLabel)
                        .mapToLong(equal -> (long) equal * equal)
                        .sum()
                / (variants * variants);
        long disagreeing =
                Arrays.stream(variantsAtInput).filter(atInput -> atInput > 1).count();
        long repeated =
                IntStream.range(0, count).filter(row -> repeatedInput[row]).count();
        boolean repeatsAgree = disagreeing <= MOST_DISAGREEMENT * (1 - chanceOfAgreeing) * repeated;
        return IntStream.range(0, count)
                .map(row -> {
                    int atInput = variantsAtInput[sameInput[row]];
                    double labelShare = variantsWithLabel[sameLabel[row]] / variants;
                    return (repeatsAgree && atInput == 1) || atInput * labelShare < MOST_CHANCE_AGREEMENTS
                            ? same[row]
                            : row;
                })
                .toArray();
    }

    /**
     * Rows drawn from a population in which some are far commoner than others occur once, twice and three times in ever
     * rising ratios (Good, "The Population Frequencies of Species", 1953). A file that was appended to itself, joined or
     * resampled does not. New rows then repeat old ones as often as these do, and leaving one out alone is honest.
     */
    private static boolean recurNaturally(long[] rows) {
        int[] counts = new int[rows.length];
        for (int first : Indices.firstEqual(rows)) {
            counts[first]++;
        }
        double[] occurring = new double[5];
        for (int count : counts) {
            occurring[Math.min(4, count)]++;
        }
        return occurring[3] >= LEAST_TRIPLES
                && occurring[2] > occurring[3]
                && 3 * occurring[3] / occurring[2] > LEAST_RISE * 2 * occurring[2] / occurring[1];
    }

    /** The share of the rows that equal another without being its copy. */
    static double recurringShare(Block block) {
        long distinct = distinctCount(Arrays.stream(Indices.range(block.count()))
                .mapToLong(row -> Hashes.combineNumber(
                        Hashes.combineNumber(
                                inputHash(block.rows().points(), row),
                                block.rows().labels()[row]),
                        block.rows().weights()[row]))
                .toArray());
        return distinct == block.count() ? 0 : (double) (of(block).distinct.count() - distinct) / block.count();
    }

    /**
     * Whether a new row will most likely repeat one of these inputs, among which so many rows are shared: each input has more
     * rows than there are inputs, or the inputs are whole numbers and fill half of the grid that they span.
     */
    static boolean isLookup(Points points, double rows) {
        double inputs = distinctCount(inputHashes(points));
        double[] least = points.least();
        double[] greatest = points.greatest();
        double grid = IntStream.range(0, least.length)
                .mapToDouble(axis -> Math.max(1, greatest[axis] - least[axis] + 1))
                .reduce(1, (product, width) -> product * width);
        return inputs * inputs <= rows
                || (grid <= 2 * inputs
                        && rows >= LEAST_LOOKUPS * inputs
                        && Arrays.stream(points.values())
                                .allMatch(value -> Double.isNaN(value) || WholeFeatures.isWhole(value)));
    }

    static int distinctCount(long[] hashes) {
        int[] firsts = Indices.firstEqual(hashes);
        return (int) IntStream.range(0, firsts.length)
                .filter(row -> firsts[row] == row)
                .count();
    }

    static long[] inputHashes(Points points) {
        return IntStream.range(0, points.count())
                .mapToLong(row -> inputHash(points, row))
                .toArray();
    }

    static long[] withLabels(long[] inputs, Rows rows) {
        return IntStream.range(0, inputs.length)
                .mapToLong(row -> Hashes.combineNumber(inputs[row], rows.labels()[row]))
                .toArray();
    }

    private static long inputHash(Points points, int row) {
        long hash = 0;
        for (int axis = 0; axis < points.dimensions(); axis++) {
            hash = Hashes.combineNumber(hash, points.get(row, axis));
        }
        return hash;
    }
}
