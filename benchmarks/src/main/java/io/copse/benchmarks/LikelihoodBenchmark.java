package io.copse.benchmarks;

import io.copse.kernels.covariance.KernelSpec;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.statespace.Filter;
import io.copse.kernels.temporal.SeriesKernel;
import io.copse.kernels.temporal.SeriesModel;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** The Matérn 3/2 likelihood of a million uneven points on one core, and then celerite2's on the same points. */
final class LikelihoodBenchmark {
    private static final int POINTS = 1_000_000;
    private static final int REPEATS = 21;
    private static final double LENGTH = 20;
    private static final double NOISE_DEVIATION = 0.3;

    private LikelihoodBenchmark() {}

    static void run(List<String> arguments) throws IOException, InterruptedException {
        Rows rows = rows();
        SeriesModel model = SeriesKernel.of(KernelSpec.parse("matern32"), List.of(), rows.points())
                .at(new double[] {0, Math.log(LENGTH), Math.log(NOISE_DEVIATION)});
        double[] milliseconds = new double[REPEATS];
        double logLikelihood = 0;
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            long began = System.nanoTime();
            logLikelihood = Filter.logLikelihood(model, rows);
            milliseconds[repeat] = (System.nanoTime() - began) / 1e6;
        }
        Arrays.sort(milliseconds);
        System.out.printf(
                Locale.ROOT,
                "Copse      median %.1f ms, log likelihood %.3f%n",
                milliseconds[REPEATS / 2],
                logLikelihood);
        runPeer(arguments.isEmpty() ? "python3" : arguments.get(0), rows, model.noiseVariance());
    }

    private static Rows rows() {
        Random random = new Random(1);
        double[] times = random.doubles(POINTS, 0, POINTS).sorted().toArray();
        double[] labels = Arrays.stream(times)
                .map(time -> Math.sin(time / LENGTH) + NOISE_DEVIATION * random.nextGaussian())
                .toArray();
        return Rows.unweighted(new Points(times, POINTS, 1), labels);
    }

    private static void runPeer(String python, Rows rows, double noiseVariance)
            throws IOException, InterruptedException {
        Path file = Files.createTempFile("copse-series", ".bin");
        try {
            try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
                for (double[] column : List.of(rows.points().values(), rows.labels())) {
                    for (double value : column) {
                        out.writeDouble(value);
                    }
                }
            }
            Path script = Path.of(System.getProperty("copse.home"), "benchmarks", "peers", "celerite_likelihood.py");
            ProcessBuilder peer = new ProcessBuilder(
                    python,
                    script.toString(),
                    file.toString(),
                    Double.toString(LENGTH),
                    Double.toString(noiseVariance),
                    Integer.toString(REPEATS));
            if (peer.inheritIO().start().waitFor() != 0) {
                throw new IOException("The peer failed. Give a Python that has celerite2: pip install celerite2");
            }
        } finally {
            Files.delete(file);
        }
    }
}
