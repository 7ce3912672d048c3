package io.copse.kernels.tree;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import java.util.SplittableRandom;

/**
 * Learns a kernel by maximum likelihood on a sample of the rows. The likelihood has a kink wherever the bit order
 * changes, which stalls a line search, so this takes a few Adam steps (Kingma and Ba, 2015) where the paper runs BFGS.
 */
final class TreeLearner {
    /** In standardised units. It keeps exactly repeated rows from making the likelihood unbounded. */
    static final double LEAST_NOISE = 1e-8;

    private static final int GREEDY_ROWS = 1024;
    static final int LEARNING_ROWS = 8192;
    private static final int STEPS = 16;
    private static final double FIRST_RATE = 0.7;
    private static final double MOMENTUM = 0.7;
    private static final double SQUARE_MOMENTUM = 0.9;

    /** A slope below this many nats per unit moves its parameter proportionally less. */
    private static final double FLAT_SLOPE = 0.3;

    private TreeLearner() {}

    static TreeKernel learn(Rows rows, BitGrid grid, Keys keys, SplittableRandom random) {
        int[] few = Indices.sample(rows.count(), GREEDY_ROWS, random);
        TreeKernel start = GreedyStart.of(grid, keys.select(few), Indices.select(rows.labels(), few));
        int[] more = Indices.sample(rows.count(), LEARNING_ROWS, random);
        return descend(
                new Trie(keys.select(more), Indices.select(rows.labels(), more), Indices.select(rows.weights(), more)),
                start);
    }

    private static TreeKernel descend(Trie trie, TreeKernel start) {
        double[] logs = start.logs().clone();
        double[] gradient = new double[logs.length];
        double[] slope = new double[logs.length];
        double[] squaredSlope = new double[logs.length];
        TreeKernel best = start;
        double leastLoss = Double.POSITIVE_INFINITY;
        for (int step = 1; step <= STEPS; step++) {
            TreeKernel kernel = new TreeKernel(logs.clone());
            double loss = trie.condition(kernel, gradient);
            if (loss < leastLoss) {
                leastLoss = loss;
                best = kernel;
            }
            double rate = FIRST_RATE * (STEPS + 1 - step) / STEPS / (1 - Math.pow(MOMENTUM, step));
            double squareBias = 1 - Math.pow(SQUARE_MOMENTUM, step);
            for (int i = 0; i < logs.length; i++) {
                slope[i] += (1 - MOMENTUM) * (gradient[i] - slope[i]);
                squaredSlope[i] += (1 - SQUARE_MOMENTUM) * (gradient[i] * gradient[i] - squaredSlope[i]);
                logs[i] -= rate * slope[i] / (Math.sqrt(squaredSlope[i] / squareBias) + FLAT_SLOPE);
            }
            logs[logs.length - 1] = Math.max(logs[logs.length - 1], Math.log(LEAST_NOISE));
        }
        return best;
    }
}
