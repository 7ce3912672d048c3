package io.copse.partitioning.model;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Parallel;
import io.copse.kernels.data.Points;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import io.copse.partitioning.kdtree.KdTree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Draws standard normal scores at more places than one matrix can hold, by sequential simulation on ever finer grids
 * (Gómez-Hernández and Journel, "Joint sequential simulation of multiGaussian fields", 1993). A thin sample of the places
 * is drawn exactly. Then each tile of a denser one is drawn given the nearest places that already have a score.
 */
final class FieldDraws {
    private static final int FIRST_ROWS = 2000;
    private static final int GROWTH = 4;
    private static final int TILE_ROWS = 256;
    private static final int GIVEN_ROWS = 192;

    /** Scores from different tiles agree only approximately, which a very smooth field would magnify without this. */
    private static final double NUGGET = 1e-4;

    private static final int TILES_AT_ONCE = 16;

    /** The places that are given, and then those that are drawn. */
    private record Tile(int[] given, int[] drawn) {}

    private FieldDraws() {}

    /**
     * A row for each place and a column for each draw. More draws only add to those of a seed.
     *
     * @param correlation among some of the places; it is called on several threads
     */
    static Matrix of(Points positions, Function<int[], Matrix> correlation, int draws, long seed) {
        List<Tile> tiles = tiles(positions);
        Matrix scores = Matrix.zeros(positions.count(), draws);
        for (int start = 0; start < tiles.size(); start += TILES_AT_ONCE) {
            List<Tile> some = tiles.subList(start, Math.min(tiles.size(), start + TILES_AT_ONCE));
            List<Cholesky> factors = Parallel.map(
                    Runtime.getRuntime().availableProcessors(), some.size(), at -> factor(some.get(at), correlation));
            for (int at = 0; at < some.size(); at++) {
                draw(some.get(at), factors.get(at), new Random(Hashes.combine(seed, start + at)), scores);
            }
        }
        return scores;
    }

    private static List<Tile> tiles(Points positions) {
        int[] order = Indices.ascending(LongStream.range(0, positions.count())
                .map(row -> Hashes.combine(0, row))
                .toArray());
        // Every level grows by the full factor, or the tiles of the last would span more places than they can be given.
        int done = order.length;
        while (done > FIRST_ROWS) {
            done = (done + GROWTH - 1) / GROWTH;
        }
        List<Tile> tiles = new ArrayList<>(List.of(new Tile(new int[0], Arrays.copyOf(order, done))));
        while (done < order.length) {
            int[] level = Arrays.copyOfRange(order, done, Math.min(order.length, GROWTH * done));
            for (int[] members : KdTree.cut(positions.select(level), TILE_ROWS).members()) {
                int[] drawn = Indices.select(level, members);
                tiles.add(new Tile(nearest(positions, order, done, drawn), drawn));
                System.arraycopy(drawn, 0, order, done, drawn.length);
                done += drawn.length;
            }
        }
        return tiles;
    }

    /** Among the first so many of the order, those nearest to the box around a tile. */
    private static int[] nearest(Points positions, int[] order, int count, int[] tile) {
        Points own = positions.select(tile);
        double[] least = own.least();
        double[] greatest = own.greatest();
        double[] squares = new double[count];
        PriorityQueue<Integer> kept = new PriorityQueue<>(Comparator.comparingDouble(at -> -squares[at]));
        for (int at = 0; at < count; at++) {
            for (int axis = 0; axis < least.length; axis++) {
                double value = positions.get(order[at], axis);
                double gap = Math.max(0, Math.max(least[axis] - value, value - greatest[axis]));
                squares[at] += gap * gap;
            }
            if (kept.size() < GIVEN_ROWS) {
                kept.add(at);
            } else if (squares[at] < squares[kept.element()]) {
                kept.remove();
                kept.add(at);
            }
        }
        return kept.stream().sorted().mapToInt(at -> order[at]).toArray();
    }

    private static Cholesky factor(Tile tile, Function<int[], Matrix> correlation) {
        int[] rows = IntStream.concat(Arrays.stream(tile.given), Arrays.stream(tile.drawn))
                .toArray();
        Triangle among = Triangle.of(correlation.apply(rows).scale(1 - NUGGET));
        IntStream.range(0, rows.length).forEach(row -> among.addToDiagonal(row, NUGGET));
        return Cholesky.of(among);
    }

    /** The given scores fix the first of the independent normals behind the tile, and the rest are new. */
    private static void draw(Tile tile, Cholesky factor, Random random, Matrix scores) {
        int given = tile.given.length;
        Matrix known = Matrix.zeros(scores.columns(), factor.size());
        for (int draw = 0; draw < scores.columns(); draw++) {
            for (int at = 0; at < given; at++) {
                known.set(draw, at, scores.get(tile.given[at], draw));
            }
        }
        Matrix normals = factor.whitenRows(known);
        for (int draw = 0; draw < scores.columns(); draw++) {
            for (int at = given; at < factor.size(); at++) {
                normals.set(draw, at, random.nextGaussian());
            }
        }
        Matrix values = normals.times(factor.upper());
        for (int draw = 0; draw < scores.columns(); draw++) {
            for (int at = 0; at < tile.drawn.length; at++) {
                scores.set(tile.drawn[at], draw, values.get(draw, given + at));
            }
        }
    }
}
