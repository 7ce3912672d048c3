package io.copse.kernels.boosting;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * Exact Shapley values of a sum's scores, when absent features take the values of some background rows: the interventional game of Lundberg et al., "From local explanations to global understanding with explainable AI for trees" (2020). Unlike there, an oblivious tree has so few features that their coalitions are enumerated, once for each leaf that a row reaches. Safe for use by many threads.
 */
public final class TreeShapley {
    private final TreeSum sum;
    private final int[] playerOf;
    private final double[] centres;
    private final Game[] games;

    /** @param playerOf for each dimension of the points; dimensions of one player are present or absent together */
    public TreeShapley(TreeSum sum, Points background, BinnedRows binned, int[] playerOf) {
        this.sum = sum;
        this.playerOf = playerOf.clone();
        centres = Vectors.of(
                background.dimensions(),
                at -> Arrays.stream(background.column(at)).average().orElseThrow());
        games = sum.trees.stream().map(tree -> new Game(tree, binned, playerOf)).toArray(Game[]::new);
    }

    /** Adds a multiple of one row's values, by output and player. */
    public void addTo(double[][] values, double scale, Points points, BinnedRows binned, int row) {
        for (int term = 0; term < sum.slopes.length; term++) {
            int column = sum.linear[term % sum.linear.length];
            values[term / sum.linear.length][playerOf[column]] +=
                    scale * sum.slopes[term] * (points.get(row, column) - centres[column]);
        }
        for (Game game : games) {
            float[] own = game.at(game.tree.leafAt(binned, row));
            int at = 0;
            for (double[] ofOutput : values) {
                for (int player : game.players) {
                    ofOutput[player] += scale * own[at++];
                }
            }
        }
    }

    /** The share of the orders of so many players in which one of them comes just after a given set of others. */
    private static double orderShare(int players, int others) {
        double share = 1.0 / players;
        for (int other = 1; other <= others; other++) {
            share *= (double) other / (players - other);
        }
        return share;
    }

    private static final class Game {
        private final ObliviousTree tree;
        private final int[] players;
        /** For each of those, the bits of a leaf that it decides. */
        private final int[] bits;

        private final int[] backgroundLeaves;
        private final AtomicReferenceArray<float[]> known;

        Game(ObliviousTree tree, BinnedRows background, int[] playerOf) {
            this.tree = tree;
            int[] ofSplit = Arrays.stream(tree.columns())
                    .map(column -> playerOf[column % playerOf.length])
                    .toArray();
            players = Arrays.stream(ofSplit).distinct().toArray();
            bits = new int[players.length];
            for (int at = 0; at < players.length; at++) {
                for (int split = 0; split < ofSplit.length; split++) {
                    bits[at] |= ofSplit[split] == players[at] ? 1 << split : 0;
                }
            }
            backgroundLeaves = new int[background.rows()];
            Arrays.setAll(backgroundLeaves, row -> tree.leafAt(background, row));
            known = new AtomicReferenceArray<>(tree.leaves());
        }

        /** For one output after another. */
        float[] at(int leaf) {
            float[] values = known.get(leaf);
            if (values == null) {
                values = enumerate(leaf);
                known.set(leaf, values);
            }
            return values;
        }

        private float[] enumerate(int leaf) {
            int count = players.length;
            int[] masks = new int[1 << count];
            for (int coalition = 1; coalition < masks.length; coalition++) {
                masks[coalition] = masks[coalition & (coalition - 1)] | bits[Integer.numberOfTrailingZeros(coalition)];
            }
            double[] shares = Vectors.of(count, others -> orderShare(count, others) / backgroundLeaves.length);
            int outputs = tree.values().length / tree.leaves();
            float[] values = new float[outputs * count];
            double[] worth = new double[masks.length];
            for (int output = 0; output < outputs; output++) {
                int first = output * tree.leaves();
                for (int coalition = 0; coalition < masks.length; coalition++) {
                    double total = 0;
                    for (int other : backgroundLeaves) {
                        total += tree.values()[first + ((leaf & masks[coalition]) | (other & ~masks[coalition]))];
                    }
                    worth[coalition] = total;
                }
                for (int player = 0; player < count; player++) {
                    double value = 0;
                    int bit = 1 << player;
                    for (int with = bit; with < masks.length; with = (with + 1) | bit) {
                        value += shares[Integer.bitCount(with) - 1] * (worth[with] - worth[with ^ bit]);
                    }
                    values[output * count + player] = (float) value;
                }
            }
            return values;
        }
    }
}
