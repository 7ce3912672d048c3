package io.copse.kernels.specialist.emulator;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Some outputs at every run, each standardised.
 *
 * @param values run by run
 * @param spreads zero for a constant output, whose values are zero too
 * @param gaps a missing value is zero among the values
 */
public record OutputSlice(double[] values, int runs, double[] centers, double[] spreads, List<MissingRuns> gaps)
        implements Serializable {
    /** From values in their own units, run by run, which are left unchanged. A missing one is NaN. */
    public static OutputSlice of(double[] raw, int runs) {
        int outputs = raw.length / runs;
        List<MissingRuns> gaps = MissingRuns.among(raw, runs);
        double[] firsts = Arrays.copyOf(raw, outputs);
        double[] presentShares = Vectors.filled(outputs, 1);
        for (MissingRuns gap : gaps) {
            for (int output : gap.outputs()) {
                firsts[output] = IntStream.range(0, runs)
                        .mapToDouble(run -> raw[run * outputs + output])
                        .filter(value -> !Double.isNaN(value))
                        .findFirst()
                        .orElse(0);
                presentShares[output] = (double) Math.max(1, runs - gap.runs().length) / runs;
            }
        }
        // Measured from the first run, a constant output is exactly zero.
        double[] values = Vectors.of(raw.length, at -> Double.isNaN(raw[at]) ? 0 : raw[at] - firsts[at % outputs]);
        Matrix shifted = new Matrix(values, outputs, runs);
        double[] means = shifted.times(Vectors.filled(runs, 1.0 / runs));
        Arrays.setAll(means, output -> means[output] / presentShares[output]);
        Arrays.setAll(values, at -> Double.isNaN(raw[at]) ? 0 : values[at] - means[at % outputs]);
        double[] squares = shifted.rowSquares();
        double[] spreads = Vectors.of(outputs, output -> Math.sqrt(squares[output] / runs / presentShares[output]));
        shifted.scaleRows(Vectors.of(outputs, output -> spreads[output] > 0 ? 1 / spreads[output] : 0));
        return new OutputSlice(values, runs, Vectors.plus(firsts, 1, means), spreads, gaps);
    }

    /** The outputs of at least one slice, in turn. */
    public static OutputSlice concat(List<OutputSlice> slices) {
        int runs = slices.get(0).runs;
        Matrix all = Matrix.zeros(slices.stream().mapToInt(OutputSlice::outputs).sum(), runs);
        List<MissingRuns> gaps = new ArrayList<>();
        int first = 0;
        for (OutputSlice slice : slices) {
            all.addBlock(first, 0, slice.matrix());
            int offset = first;
            slice.gaps.forEach(gap -> gaps.add(new MissingRuns(
                    gap.runs(),
                    Arrays.stream(gap.outputs()).map(output -> offset + output).toArray())));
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
                        .toArray(),
                gaps);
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

    /** The outputs are given in ascending order. */
    public OutputSlice select(int[] kept) {
        return new OutputSlice(
                Vectors.of(kept.length * runs, at -> values[at / kept.length * outputs() + kept[at % kept.length]]),
                runs,
                Indices.select(centers, kept),
                Indices.select(spreads, kept),
                gaps.stream()
                        .map(gap -> new MissingRuns(
                                gap.runs(),
                                Arrays.stream(gap.outputs())
                                        .map(output -> Arrays.binarySearch(kept, output))
                                        .filter(at -> at >= 0)
                                        .toArray()))
                        .filter(gap -> gap.outputs().length > 0)
                        .toList());
    }

    /** In the output's own units. */
    public double value(int output, int run) {
        return centers[output] + spreads[output] * values[run * outputs() + output];
    }

    /** A row for each output; it shares the values. */
    Matrix matrix() {
        return new Matrix(values, outputs(), runs);
    }

    /** For each output, the runs that have a value. */
    public int[] present() {
        int[] present = new int[outputs()];
        Arrays.fill(present, runs);
        gaps.forEach(gap -> Arrays.stream(gap.outputs()).forEach(output -> present[output] -= gap.runs().length));
        return present;
    }
}
