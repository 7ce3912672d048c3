package io.copse.kernels.specialist.emulator;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Some outputs at every run, each standardised.
 *
 * @param values run by run
 * @param spreads zero for a constant output, whose values are zero too
 */
public record OutputSlice(double[] values, int runs, double[] centers, double[] spreads) implements Serializable {
    /** From values in their own units, run by run, which are left unchanged. */
    public static OutputSlice of(double[] raw, int runs) {
        int outputs = raw.length / runs;
        double[] values = new double[raw.length];
        // Measured from the first run, a constant output is exactly zero.
        Arrays.setAll(values, at -> raw[at] - raw[at % outputs]);
        Matrix shifted = new Matrix(values, outputs, runs);
        double[] means = shifted.times(Vectors.filled(runs, 1.0 / runs));
        Arrays.setAll(values, at -> values[at] - means[at % outputs]);
        double[] spreads = Arrays.stream(shifted.rowSquares())
                .map(squares -> Math.sqrt(squares / runs))
                .toArray();
        shifted.scaleRows(Vectors.of(outputs, output -> spreads[output] > 0 ? 1 / spreads[output] : 0));
        return new OutputSlice(values, runs, Vectors.of(outputs, output -> raw[output] + means[output]), spreads);
    }

    /** The outputs of at least one slice, in turn. */
    public static OutputSlice concat(List<OutputSlice> slices) {
        int runs = slices.get(0).runs;
        Matrix all = Matrix.zeros(slices.stream().mapToInt(OutputSlice::outputs).sum(), runs);
        int first = 0;
        for (OutputSlice slice : slices) {
            all.addBlock(first, 0, slice.matrix());
            first += slice.outputs();
        }
        return new OutputSlice(
                all.values(),
                runs,
                slices.stream()
                        .flatMapToDouble(slice -> Arrays.stream(slice.centers))
                        .toArray(),
                slices.stream()
                        .flatMapToDouble(slice -> Arrays.stream(slice.spreads))
                        .toArray());
    }

    public int outputs() {
        return centers.length;
    }

    /** The outputs that are not constant. */
    public int[] varying() {
        return IntStream.range(0, outputs())
                .filter(output -> spreads[output] > 0)
                .toArray();
    }

    public OutputSlice select(int[] kept) {
        return new OutputSlice(
                Vectors.of(kept.length * runs, at -> values[at / kept.length * outputs() + kept[at % kept.length]]),
                runs,
                Indices.select(centers, kept),
                Indices.select(spreads, kept));
    }

    /** In the output's own units. */
    public double value(int output, int run) {
        return centers[output] + spreads[output] * values[run * outputs() + output];
    }

    /** A row for each output; it shares the values. */
    Matrix matrix() {
        return new Matrix(values, outputs(), runs);
    }
}
