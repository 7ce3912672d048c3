package io.copse.kernels.specialist.emulator;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The runs at which some outputs have no value. With Q as in {@link SharedFactor} and M for these runs, filling the values so that
 * Qy is zero at M conditions on the other runs exactly, and the inverse of Q's block at M is the covariance of what was filled.
 *
 * @param runs ascending
 * @param outputs those that lack just these runs
 */
public record MissingRuns(int[] runs, int[] outputs) implements Serializable {
    /** The distinct patterns of NaN among values that come run by run. */
    static List<MissingRuns> among(double[] values, int runs) {
        int outputs = values.length / runs;
        Map<List<Integer>, IntStream.Builder> patterns = new LinkedHashMap<>();
        if (Arrays.stream(values).anyMatch(Double::isNaN)) {
            IntStream.range(0, outputs)
                    .forEach(output -> patterns.computeIfAbsent(
                                    IntStream.range(0, runs)
                                            .filter(run -> Double.isNaN(values[run * outputs + output]))
                                            .boxed()
                                            .toList(),
                                    key -> IntStream.builder())
                            .add(output));
        }
        return patterns.entrySet().stream()
                .filter(pattern -> !pattern.getKey().isEmpty())
                .map(pattern -> new MissingRuns(
                        pattern.getKey().stream().mapToInt(run -> run).toArray(),
                        pattern.getValue().build().toArray()))
                .toList();
    }

    /** The factor of Q's block at these runs. */
    Cholesky factorIn(Matrix projectedInverse) {
        int count = runs.length;
        return Cholesky.of(Triangle.of(new Matrix(
                Vectors.of(count * count, at -> projectedInverse.get(runs[at % count], runs[at / count])),
                count,
                count)));
    }
}
