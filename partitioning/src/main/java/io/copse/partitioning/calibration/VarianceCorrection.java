package io.copse.partitioning.calibration;

import static io.copse.kernels.Defaults.Blends.LEAST_LOG_PERCENTILE;
import static io.copse.kernels.Defaults.Blends.LEAST_ROWS_TO_BEND;

import io.copse.kernels.Rule;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/**
 * A factor for the variance, fitted by Gaussian likelihood. Its logarithm is a sum of lines, one for each signal, that
 * may bend once.
 *
 * @param coefficients for each signal its slope and the change of slope at its bend, then the intercept
 * @param leastLog the lower bound of the logarithm. Few trial rows lie below it, and too small a variance costs far more
 *     than too large a one.
 */
record VarianceCorrection(SignalRange[] ranges, double[] coefficients, double leastLog) implements Serializable {
    static final VarianceCorrection NONE = new VarianceCorrection(new SignalRange[0], new double[1], 0);

    private static final double MEDIAN = 50;

    /** The values of a signal in training, beyond which its line is not followed. */
    record SignalRange(double least, double bend, double greatest) implements Serializable {}

    /** Each squared error is divided by its uncorrected variance. {@link LogVarianceRegression#fit} explains the flag. */
    static VarianceCorrection fit(double[][] signals, double[] squaredErrors, boolean robust) {
        SignalRange[] ranges = new SignalRange[signals[0].length];
        Arrays.setAll(
                ranges,
                signal -> rangeOf(
                        Arrays.stream(signals).mapToDouble(row -> row[signal]).toArray()));
        double[][] inputs =
                Arrays.stream(signals).map(row -> inputs(ranges, row)).toArray(double[][]::new);
        double[] coefficients = LogVarianceRegression.fit(inputs, squaredErrors, robust);
        double[] logs = Arrays.stream(inputs)
                .mapToDouble(row -> LogVarianceRegression.predict(coefficients, row))
                .toArray();
        return new VarianceCorrection(ranges, coefficients, new Percentile().evaluate(logs, LEAST_LOG_PERCENTILE));
    }

    static VarianceCorrection read(BinaryReader in, int signals) {
        SignalRange[] ranges = new SignalRange[in.readCount(Double.BYTES)];
        in.require(ranges.length <= signals, "a calibration for other experts");
        Arrays.setAll(ranges, signal -> new SignalRange(in.readDouble(), in.readDouble(), in.readDouble()));
        return new VarianceCorrection(ranges, in.readDoubles(2 * ranges.length + 1), in.readDouble());
    }

    void write(BinaryWriter out) {
        out.writeInt(ranges.length);
        for (SignalRange range : ranges) {
            out.writeDouble(range.least);
            out.writeDouble(range.bend);
            out.writeDouble(range.greatest);
        }
        out.writeDoubles(coefficients);
        out.writeDouble(leastLog);
    }

    VarianceCorrection times(double factor) {
        double[] scaled = coefficients.clone();
        scaled[scaled.length - 1] += Math.log(factor);
        return new VarianceCorrection(ranges, scaled, leastLog + Math.log(factor));
    }

    double factor(double[] signals) {
        return Math.exp(Math.max(leastLog, LogVarianceRegression.predict(coefficients, inputs(ranges, signals))));
    }

    private static SignalRange rangeOf(double[] values) {
        double greatest = Arrays.stream(values).max().orElseThrow();
        return new SignalRange(
                Arrays.stream(values).min().orElseThrow(),
                values.length < LEAST_ROWS_TO_BEND || !Rule.BENDS.isOn()
                        ? greatest
                        : new Percentile().evaluate(values, MEDIAN),
                greatest);
    }

    private static double[] inputs(SignalRange[] ranges, double[] signals) {
        double[] inputs = new double[2 * ranges.length + 1];
        for (int signal = 0; signal < ranges.length; signal++) {
            SignalRange range = ranges[signal];
            double offset = Math.max(range.least, Math.min(range.greatest, signals[signal])) - range.bend;
            inputs[2 * signal] = offset;
            inputs[2 * signal + 1] = Math.max(0, offset);
        }
        inputs[inputs.length - 1] = 1;
        return inputs;
    }
}
