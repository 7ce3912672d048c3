package io.copse.kernels.specialist.compact;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Parallel;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.Expert;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.specialist.shared.neighbours.PointTree;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/**
 * The variance that a {@link CompactKernel} lacks away from the rows. Its likelihood is all about near neighbours, and it has no
 * scale between its two parts or beyond the broader, so it is too sure in a gap. What it misses grows as a power of the distance.
 *
 * @param spacing a query this near to a row is among the rows
 * @param rate the variance one spacing beyond that
 */
public record GapGrowth(double spacing, double rate, double power) implements Serializable {
    public static final GapGrowth NONE = new GapGrowth(0, 0, 1);

    /** That of the standardised labels. */
    private static final double MOST_VARIANCE = 1;

    private static final double SPACING_PERCENTILE = 90;
    private static final int FEWEST_ROWS = 40;
    private static final int HIDDEN_ROWS = 256;

    /** The rates tried: from the most, down by this factor each time. */
    private static final double RATE_STEP = 0.8;

    private static final int RATES = 64;
    private static final double[] POWERS = {0.5, 1, 2};

    /** In nats a row. Neighbours err together, so a slight gain is chance. */
    private static final double LEAST_GAIN = 0.01;

    /** A hidden row's squared error, the variance that it was given, and its distance from the rows that were seen. */
    private record GapError(double square, double variance, double distance) {}

    /**
     * Cuts each patch in two, and predicts one half from the other.
     *
     * @param patches each lists some of the rows, ascending
     * @param fit conditions the kernel on some rows
     */
    public static GapGrowth learn(
            BroadSurface.Blocks all, List<int[]> patches, Function<Rows, Expert> fit, int threads) {
        if (patches.get(0).length < FEWEST_ROWS) {
            return NONE;
        }
        double spacing = spacingOf(all.rows().points().select(patches.get(0)));
        List<GapError> errors =
                Parallel.map(threads, patches.size(), at -> acrossACut(all, patches.get(at), at, fit)).stream()
                        .flatMap(List::stream)
                        .toList();
        GapGrowth best = IntStream.range(0, RATES * POWERS.length)
                .mapToObj(at ->
                        new GapGrowth(spacing, MOST_VARIANCE * Math.pow(RATE_STEP, at % RATES), POWERS[at / RATES]))
                .min(Comparator.comparingDouble(growth -> growth.loss(errors)))
                .orElseThrow();
        return best.loss(errors) < NONE.loss(errors) - LEAST_GAIN ? best : NONE;
    }

    public static GapGrowth read(BinaryReader in) {
        GapGrowth growth = new GapGrowth(in.readDouble(), in.readDouble(), in.readDouble());
        in.require(growth.spacing >= 0 && growth.rate >= 0, "a variance that falls in gaps");
        return growth;
    }

    public void write(BinaryWriter out) {
        out.writeDouble(spacing);
        out.writeDouble(rate);
        out.writeDouble(power);
    }

    /** For a query so far from the nearest row. */
    double at(double distance) {
        return rate > 0 && distance > spacing
                ? Math.min(MOST_VARIANCE, rate * Math.pow(distance / spacing - 1, power))
                : 0;
    }

    static double distanceToNearest(PointTree tree, Points queries, int query) {
        return tree.distance(tree.nearest(queries, query, 1, tree.points().count())[0], queries, query);
    }

    private double loss(List<GapError> errors) {
        return errors.stream()
                .mapToDouble(error -> {
                    double variance = error.variance + at(error.distance);
                    return (error.square / variance + Math.log(variance)) / 2;
                })
                .average()
                .orElseThrow();
    }

    private static double spacingOf(Points points) {
        PointTree tree = new PointTree(points);
        return new Percentile()
                .evaluate(
                        Vectors.of(
                                points.count(),
                                row -> Arrays.stream(tree.nearest(points, row, 2, points.count()))
                                        .mapToDouble(near -> tree.distance(near, points, row))
                                        .max()
                                        .orElseThrow()),
                        SPACING_PERCENTILE);
    }

    private static List<GapError> acrossACut(
            BroadSurface.Blocks all, int[] members, int number, Function<Rows, Expert> fit) {
        Rows patch = all.rows().select(members);
        SplittableRandom random = new SplittableRandom(number);
        double[] direction = Vectors.of(patch.dimensions(), axis -> random.nextGaussian());
        int[] order = Indices.ascending(new Matrix(patch.points().values(), patch.dimensions(), patch.count())
                .transposed()
                .times(direction));
        int half = order.length / 2;
        Rows seen = patch.select(Arrays.stream(order, 0, half).sorted().toArray());
        Rows hidden = patch.select(Arrays.stream(order, half, order.length)
                .sorted()
                .limit(HIDDEN_ROWS)
                .toArray());
        BroadSurface surface =
                all.surfaceWithout(Indices.select(members, Arrays.copyOfRange(order, half, order.length)));
        Expert expert = new LevelledExpert(seen, surface, NONE, fit);
        Posterior predicted = expert.predict(hidden.points());
        PointTree tree = new PointTree(seen.points());
        return IntStream.range(0, hidden.count())
                .mapToObj(row -> new GapError(
                        Math.pow(hidden.labels()[row] - predicted.mean()[row], 2),
                        predicted.variance()[row] + expert.noiseVariance() / hidden.weights()[row],
                        distanceToNearest(tree, hidden.points(), row)))
                .toList();
    }
}
