package io.copse.partitioning.table;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.SparseRows;
import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Training rows as they were read, checked but in the user's units.
 *
 * @param rows of the {@link Columns#denseFeatures}. A category is its index in this block's own {@code levels}
 * @param levels for each of those, the categories met in this block; then, if the labels are classes, the names that they index
 * @param skipped invalid rows that the user chose to skip
 * @param damagedSeries keys of time series that lost a row to an invalid value
 * @param weightless rows left out because their weight is zero
 * @param problem why the input is refused, or empty. It travels to the driver as data, since a task that threw would be
 *     retried and logged as a failure.
 * @param groups a hash of each row's group; empty if there is no group column
 * @param outputs row by row, the values of {@link Columns#labels}; a row's one label is then a fingerprint of them
 * @param numbers the other features of a wide table, by their positions; otherwise no rows
 */
public record RawBlock(
        Rows rows,
        List<List<String>> levels,
        long skipped,
        List<String> damagedSeries,
        long weightless,
        String problem,
        long[] groups,
        double[] outputs,
        SparseRows numbers)
        implements Serializable {
    /** A row without a group is a group of its own. */
    static final long NO_GROUP = 0;

    /** The rows whose labels pass. Not for rows of several labels, or of a wide table. */
    RawBlock keeping(DoublePredicate label) {
        int[] kept = IntStream.range(0, rows.count())
                .filter(row -> label.test(rows.labels()[row]))
                .toArray();
        return new RawBlock(
                rows.select(kept),
                levels,
                skipped,
                damagedSeries,
                weightless,
                problem,
                groups.length == 0 ? groups : Indices.select(groups, kept),
                outputs,
                numbers);
    }

    /** The names of the classes that rows have, and how many have each. */
    Map<String, Long> countClasses() {
        Map<String, Long> counts = new HashMap<>();
        Arrays.stream(rows.labels())
                .forEach(label -> counts.merge(levels.get(levels.size() - 1).get((int) label), 1L, Long::sum));
        return counts;
    }

    /** With each label the number of its class among all. */
    public RawBlock numbering(List<String> classes) {
        int[] places = levels.get(levels.size() - 1).stream()
                .mapToInt(classes::indexOf)
                .toArray();
        return new RawBlock(
                new Rows(
                        rows.points(),
                        Vectors.of(rows.count(), row -> places[(int) rows.labels()[row]]),
                        rows.weights()),
                levels,
                skipped,
                damagedSeries,
                weightless,
                problem,
                groups,
                outputs,
                numbers);
    }

    /** The same rows with other features, none of them sparse. */
    public RawBlock withFeatures(Points points, List<List<String>> theirLevels) {
        List<List<String>> classes = levels.subList(rows.dimensions(), levels.size());
        return new RawBlock(
                rows.at(points),
                Stream.concat(theirLevels.stream(), classes.stream()).toList(),
                skipped,
                damagedSeries,
                weightless,
                problem,
                groups,
                outputs,
                SparseRows.NONE);
    }

    public boolean hasGroup(int row) {
        return groups.length > 0 && groups[row] != NO_GROUP;
    }

    /** As {@link #hashes}, whatever the rows' labels and weights. */
    public long[] inputHashes(long seed, int[] featureOrder) {
        return hashes(seed, featureOrder, Rows.unweighted(rows.points(), new double[rows.count()]));
    }

    /** A hash of each row that depends on its values and the seed alone. Its group, if it has one, decides its fold. */
    long[] hashes(long seed, int[] featureOrder) {
        return hashes(seed, featureOrder, rows);
    }

    private long[] hashes(long seed, int[] featureOrder, Rows rows) {
        long[][] levelHashes = levels.stream()
                .map(names -> names.stream().mapToLong(Hashes::of).toArray())
                .toArray(long[][]::new);
        long[] hashes = new long[rows.count()];
        for (int row = 0; row < hashes.length; row++) {
            long hash = Hashes.combineNumber(Hashes.combineNumber(seed, rows.labels()[row]), rows.weights()[row]);
            for (int feature : featureOrder) {
                double value = rows.points().get(row, feature);
                hash = levelHashes[feature].length > 0 && !Double.isNaN(value)
                        ? Hashes.combine(hash, levelHashes[feature][(int) value])
                        : Hashes.combineNumber(hash, value);
            }
            hashes[row] = !hasGroup(row)
                    ? hash
                    : Block.inFoldOf(Hashes.combine(seed, groups[row]), Hashes.combine(hash, groups[row]));
        }
        return hashes;
    }
}
