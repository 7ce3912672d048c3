package io.copse.partitioning.model;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.CombinatoricsUtils;

/**
 * Rows that take some players' values from a query and the others' from a background row, and the steps between them whose weighted sum is a Shapley value. Few players are enumerated. Otherwise walks from each background row to the query change one player at a time (Strumbelj and Kononenko, 2014), and every second walk reverses the order of the one before (Mitchell et al., 2022). Either way, the steps add up to the query's distance from the background's mean.
 */
final class Coalitions {
    /** There are about so many rows, unless one walk from each background row takes more. */
    private static final int BUDGET = 320;

    /** One player joins, on the way from a background row. The ends number the background's rows, then the query, and then the {@link #mixed} rows. */
    record Step(int row, int player, int from, int to, double weight) {
        double rise(double[] values) {
            return values[to] - values[from];
        }
    }

    private final Points background;
    private final Points query;
    private final Players players;
    private final List<Step> steps = new ArrayList<>();
    private final List<double[]> mixed = new ArrayList<>();

    Coalitions(Points background, Points query, Players players) {
        this.background = background;
        this.query = query;
        this.players = players;
        int each = BUDGET / background.count();
        int walks = Math.max(1, each / Math.max(1, players.count() - 1) / 2 * 2);
        for (int row = 0; row < background.count(); row++) {
            int[] differing = differing(row);
            if (Math.pow(2, differing.length) - 2 <= each) {
                enumerate(row, differing);
                continue;
            }
            for (int walk = row * walks; walk < (row + 1) * walks; walk++) {
                long seed = walk / 2;
                long direction = walk % 2 == 0 ? 0 : -1;
                // By name, so that the order of the columns does not matter.
                long[] turns = Arrays.stream(differing)
                        .mapToLong(player ->
                                Hashes.combine(Hashes.of(players.names().get(player)), seed) ^ direction)
                        .toArray();
                walk(row, Indices.select(differing, Indices.ascending(turns)), 1.0 / walks);
            }
        }
    }

    List<Step> steps() {
        return steps;
    }

    Points mixed() {
        Points rows = Points.zeros(mixed.size(), query.dimensions());
        for (int row = 0; row < rows.count(); row++) {
            System.arraycopy(mixed.get(row), 0, rows.values(), row * rows.dimensions(), rows.dimensions());
        }
        return rows;
    }

    private int[] differing(int row) {
        return IntStream.range(0, query.dimensions())
                .filter(column -> Double.compare(query.get(0, column), background.get(row, column)) != 0)
                .map(column -> players.ofColumn()[column])
                .distinct()
                .toArray();
    }

    private void walk(int row, int[] order, double share) {
        Points current = background.select(new int[] {row});
        int from = row;
        for (int turn = 0; turn < order.length; turn++) {
            players.copy(order[turn], query, 0, current, 0);
            int to = turn == order.length - 1 ? background.count() : add(current);
            steps.add(new Step(row, order[turn], from, to, share / background.count()));
            from = to;
        }
    }

    private void enumerate(int row, int[] differing) {
        int[] ends = new int[1 << differing.length];
        ends[0] = row;
        for (int coalition = 1; coalition < ends.length; coalition++) {
            int members = coalition;
            int[] present = IntStream.range(0, differing.length)
                    .filter(at -> (members >> at & 1) == 1)
                    .toArray();
            Points current = background.select(new int[] {row});
            Arrays.stream(present).forEach(at -> players.copy(differing[at], query, 0, current, 0));
            ends[coalition] = coalition == ends.length - 1 ? background.count() : add(current);
            double weight = 1.0
                    / differing.length
                    / CombinatoricsUtils.binomialCoefficient(differing.length - 1, present.length - 1)
                    / background.count();
            for (int at : present) {
                steps.add(new Step(row, differing[at], ends[coalition ^ (1 << at)], ends[coalition], weight));
            }
        }
    }

    private int add(Points row) {
        mixed.add(row.values().clone());
        return background.count() + mixed.size();
    }
}
