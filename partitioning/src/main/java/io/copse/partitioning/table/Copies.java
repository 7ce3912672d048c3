package io.copse.partitioning.table;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Rows with their exact copies collapsed, so that leaving one out leaves out all. Where inputs and labels take few
 * values, rows also agree by chance. Those are separate evidence, and stay apart, as do rows that recur in the population itself.
 *
 * @param distinct as {@link Block#merge} orders them; a collapsed row has the sum of its copies' weights
 * @param singleWeights the weight of one copy, by the hash of each collapsed row
 */
public record Copies(Block distinct, Map<Long, Double> singleWeights) {
    /** Equal rows are copies if fewer than this many such agreements are expected at their input. */
    private static final double MOST_CHANCE_AGREEMENTS = 0.05;

    /** They are copies too if repeated inputs disagree less than this share as often as chance would have it. */
    private static final double MOST_DISAGREEMENT = 0.02;

    private static final int LEAST_TRIPLES = 50;
    private static final double LEAST_RISE = 1.5;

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
        Rows rows = block.rows();
        if (recurNaturally(rows)) {
            return Indices.range(rows.count());
        }
        long[] inputs = IntStream.range(0, rows.count())
                .mapToLong(row -> inputHash(rows.points(), row))
                .toArray();
        int[] firstEqual = new int[rows.count()];
        Map<Long, Integer> firstOfContent = new HashMap<>();
        Map<Long, Integer> variantsAtInput = new HashMap<>();
        Map<Double, Integer> variantsWithLabel = new HashMap<>();
        Set<Long> repeatedInputs = new HashSet<>();
        for (int row : Indices.ascending(block.hashes())) {
            long content =
                    Hashes.combineNumber(Hashes.combineNumber(inputs[row], rows.labels()[row]), rows.weights()[row]);
            firstEqual[row] = firstOfContent.computeIfAbsent(content, first -> row);
            if (variantsAtInput.containsKey(inputs[row])) {
                repeatedInputs.add(inputs[row]);
            }
            if (firstEqual[row] == row) {
                variantsAtInput.merge(inputs[row], 1, Integer::sum);
                variantsWithLabel.merge(rows.labels()[row], 1, Integer::sum);
            }
        }

        double variants = firstOfContent.size();
        double chanceOfAgreeing = variantsWithLabel.values().stream()
                        .mapToLong(count -> (long) count * count)
                        .sum()
                / (variants * variants);
        long disagreeing = repeatedInputs.stream()
                .filter(input -> variantsAtInput.getOrDefault(input, 0) > 1)
                .count();
        boolean repeatsAgree = disagreeing <= MOST_DISAGREEMENT * (1 - chanceOfAgreeing) * repeatedInputs.size();
        return IntStream.range(0, rows.count())
                .map(row -> {
                    int atInput = variantsAtInput.getOrDefault(inputs[row], 1);
                    double labelShare = variantsWithLabel.getOrDefault(rows.labels()[row], 1) / variants;
                    return (repeatsAgree && atInput == 1) || atInput * labelShare < MOST_CHANCE_AGREEMENTS
                            ? firstEqual[row]
                            : row;
                })
                .toArray();
    }

    /**
     * Rows drawn from a population in which some are far commoner than others occur once, twice and three times in ever
     * rising ratios (Good, "The Population Frequencies of Species", 1953). A file that was appended to itself, joined or
     * resampled does not. New rows then repeat old ones as often as these do, and leaving one out alone is honest.
     */
    static boolean recurNaturally(Rows rows) {
        long[] contents = IntStream.range(0, rows.count())
                .mapToLong(row -> Hashes.combineNumber(inputHash(rows.points(), row), rows.labels()[row]))
                .sorted()
                .toArray();
        double[] occurring = new double[5];
        for (int from = 0, to = 1; to <= contents.length; to++) {
            if (to == contents.length || contents[to] != contents[from]) {
                occurring[Math.min(4, to - from)]++;
                from = to;
            }
        }
        return occurring[3] >= LEAST_TRIPLES
                && occurring[2] > occurring[3]
                && 3 * occurring[3] / occurring[2] > LEAST_RISE * 2 * occurring[2] / occurring[1];
    }

    private static long inputHash(Points points, int row) {
        long hash = 0;
        for (int axis = 0; axis < points.dimensions(); axis++) {
            hash = Hashes.combineNumber(hash, points.get(row, axis));
        }
        return hash;
    }
}
