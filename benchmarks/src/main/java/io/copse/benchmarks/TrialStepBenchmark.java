package io.copse.benchmarks;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.specialist.replicates.Trial;
import io.copse.kernels.specialist.replicates.TrialEvidence;
import io.copse.kernels.specialist.replicates.TrialKernel;
import io.copse.kernels.specialist.replicates.TrialScatter;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One step of the optimiser of repeated trials, after the pass that sums them. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
public class TrialStepBenchmark {
    private static final int POINTS = 30;

    @Param({"100", "100000"})
    public int trials;

    private final TrialKernel kernel = TrialKernel.usual(Vectors.of(POINTS, point -> point), new int[0], true);
    private List<TrialScatter> scatter = summed(2);

    @Setup
    public void sum() {
        scatter = summed(trials);
    }

    @Benchmark
    public double step() {
        return TrialEvidence.logLikelihood(kernel, scatter, new double[kernel.parameters().length]);
    }

    private static List<TrialScatter> summed(int count) {
        SplittableRandom random = new SplittableRandom(1);
        return TrialScatter.of(Stream.generate(() -> new Trial(
                        Indices.range(POINTS),
                        Vectors.of(POINTS, point -> random.nextGaussian()),
                        Vectors.filled(POINTS, 1),
                        new double[0],
                        false))
                .limit(count)
                .toList());
    }
}
