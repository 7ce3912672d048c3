package io.copse.benchmarks;

import io.copse.kernels.tree.Keys;
import io.copse.kernels.tree.TreeKernel;
import io.copse.kernels.tree.Trie;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One likelihood-and-gradient step under a new bit order, beside a plain sort of as many longs. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class TreeStepBenchmark {
    private static final int ROWS = 1_300_000;
    private static final int BITS = 88;

    private final SplittableRandom random = new SplittableRandom(1);
    private final long[] longs = random.longs(ROWS).toArray();
    private final long[] sorted = new long[ROWS];
    private final double[] gradient = new double[BITS + 2];
    private final Trie trie = randomTrie();

    @Benchmark
    public double treeStep() {
        return trie.condition(new TreeKernel(random.doubles(BITS + 2, -5, 0).toArray()), gradient);
    }

    @Benchmark
    public long[] arraysSort() {
        System.arraycopy(longs, 0, sorted, 0, ROWS);
        Arrays.sort(sorted);
        return sorted;
    }

    private Trie randomTrie() {
        Keys keys = Keys.zeros(ROWS, BITS);
        Arrays.setAll(keys.words(), word -> random.nextLong() >>> (word % 2 == 0 ? 0 : 2 * Long.SIZE - BITS));
        double[] weights = new double[ROWS];
        Arrays.fill(weights, 1);
        return new Trie(keys, random.doubles(ROWS, -1, 1).toArray(), weights);
    }
}
