package io.copse.kernels.likelihood;

import java.util.Arrays;
import java.util.Optional;

/** A row's distribution as a vector of numbers, which a column can carry. The first tells its kind. */
public final class Distributions {
    static final int GAUSSIAN = 0;
    static final int LEARNED = 1;
    static final int NAMED = 2;
    static final int CLASSES = 3;
    static final int RAISED = 4;

    private Distributions() {}

    /** A batch of one row; empty if the numbers are not what {@link PredictiveDistribution#encode} gives. */
    public static Optional<PredictiveDistribution> decode(double[] encoded) {
        if (encoded.length < 4 || Arrays.stream(encoded).anyMatch(Double::isNaN)) {
            return Optional.empty();
        }
        double[] values = Arrays.copyOfRange(encoded, 1, encoded.length);
        if (encoded[0] == GAUSSIAN && values.length == 3) {
            return Optional.of(new GaussianDistribution(LatentGaussians.ofRow(values[0], values[1], values[2])));
        }
        if (encoded[0] == RAISED) {
            return RaisedDistribution.decode(values);
        }
        return encoded[0] == LEARNED
                ? LearnedDistribution.decode(values)
                : encoded[0] == NAMED
                        ? NamedDistribution.decode(values)
                        : encoded[0] == CLASSES ? Optional.of(ClassDistribution.decode(values)) : Optional.empty();
    }

    static double[] encode(int kind, double... values) {
        return joined(new double[] {kind}, values);
    }

    static double[] joined(double[] first, double[] second) {
        double[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }
}
