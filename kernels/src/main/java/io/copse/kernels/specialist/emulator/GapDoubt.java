package io.copse.kernels.specialist.emulator;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What outputs lose by the runs that they lack: the values that were filled in are unsure, and count in a query's mean.
 *
 * @param patternOf for each output its pattern, or -1 if it has every run; empty if all have
 * @param runs of each pattern
 * @param covariances of each pattern's filled values, as shares of an output's variance
 */
public record GapDoubt(int[] patternOf, int[][] runs, Triangle[] covariances) {
    static final GapDoubt NONE = new GapDoubt(new int[0], new int[0][], new Triangle[0]);

    static GapDoubt of(OutputSlice slice, Matrix projectedInverse) {
        if (slice.gaps().isEmpty()) {
            return NONE;
        }
        int[] patternOf = new int[slice.outputs()];
        Arrays.fill(patternOf, -1);
        IntStream.range(0, slice.gaps().size())
                .forEach(pattern -> Arrays.stream(slice.gaps().get(pattern).outputs())
                        .forEach(output -> patternOf[output] = pattern));
        return new GapDoubt(
                patternOf,
                slice.gaps().stream().map(MissingRuns::runs).toArray(int[][]::new),
                slice.gaps().stream()
                        .map(gap -> gap.factorIn(projectedInverse).inverse())
                        .toArray(Triangle[]::new));
    }

    /** It ends a shard, and takes no bytes if nothing is missing. */
    static GapDoubt read(BinaryReader in, int runCount, int outputs) {
        if (in.isAtEnd()) {
            return NONE;
        }
        int[][] runs = new int[in.readCount(Integer.BYTES)][];
        Triangle[] covariances = new Triangle[runs.length];
        for (int pattern = 0; pattern < runs.length; pattern++) {
            runs[pattern] = in.readIndices(runCount);
            covariances[pattern] =
                    new Triangle(in.readDoubles(Triangle.start(runs[pattern].length)), runs[pattern].length);
        }
        int[] patternOf = in.readInts();
        in.require(
                patternOf.length == outputs
                        && Arrays.stream(patternOf).allMatch(pattern -> pattern >= -1 && pattern < runs.length),
                "gaps of other outputs");
        return new GapDoubt(patternOf, runs, covariances);
    }

    void write(BinaryWriter out) {
        if (!isEmpty()) {
            out.writeInt(runs.length);
            for (int pattern = 0; pattern < runs.length; pattern++) {
                out.writeInts(runs[pattern]);
                out.writeDoubles(covariances[pattern].values());
            }
            out.writeInts(patternOf);
        }
    }

    public boolean isEmpty() {
        return runs.length == 0;
    }

    /** The runs that an output lacks, ascending. */
    public int[] lackedBy(int output) {
        return isEmpty() || patternOf[output] < 0 ? new int[0] : runs[patternOf[output]];
    }

    /** What an output's gaps add to the covariance of two queries, given a row of a reach's influences for each. */
    public double between(Matrix influences, int one, int other, int output) {
        int[] lacked = lackedBy(output);
        double sum = 0;
        for (int column = 0; column < lacked.length; column++) {
            for (int row = 0; row <= column; row++) {
                double product = influences.get(one, lacked[row]) * influences.get(other, lacked[column])
                        + influences.get(one, lacked[column]) * influences.get(other, lacked[row]);
                sum += (row == column ? product / 2 : product) * covariances[patternOf[output]].get(row, column);
            }
        }
        return sum;
    }

    /** {@link SharedFactor#leftOutPrecisions} for each output, among the runs that it has. Those of its gaps are infinite. */
    double[][] leftOutPrecisions(double[] whole, Matrix projectedInverse, int outputs) {
        double[][] byPattern = new double[runs.length][];
        for (int pattern = 0; pattern < runs.length; pattern++) {
            int[] lacked = runs[pattern];
            Matrix columns = new Matrix(
                    Vectors.of(
                            whole.length * lacked.length,
                            at -> projectedInverse.get(at % whole.length, lacked[at / whole.length])),
                    whole.length,
                    lacked.length);
            double[] precisions = Vectors.plus(
                    whole, -1, columns.times(covariances[pattern].toSymmetric()).rowDots(columns));
            // Rounding may leave nothing of a difference that is positive.
            Arrays.setAll(precisions, run -> Math.max(precisions[run], Math.ulp(whole[run])));
            Arrays.stream(lacked).forEach(run -> precisions[run] = Double.POSITIVE_INFINITY);
            byPattern[pattern] = precisions;
        }
        return IntStream.range(0, outputs)
                .mapToObj(output -> lackedBy(output).length == 0 ? whole : byPattern[patternOf[output]])
                .toArray(double[][]::new);
    }
}
