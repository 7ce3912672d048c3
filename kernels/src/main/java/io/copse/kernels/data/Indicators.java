package io.copse.kernels.data;

import java.io.Serializable;
import java.util.Arrays;

/**
 * Turns labels that number classes into one output for each class, which says whether a row has it.
 *
 * @param shares of the rows' weight, for each class. Of two classes only the second has an output, and a number has no shares.
 */
public record Indicators(double[] shares) implements Serializable {
    public static final Indicators NONE = new Indicators(new double[0]);

    public static Indicators read(BinaryReader in) {
        double[] shares = in.readDoubles();
        in.require(Arrays.stream(shares).allMatch(share -> share > 0 && share < 1), "a class without rows");
        return new Indicators(shares);
    }

    public void write(BinaryWriter out) {
        out.writeDoubles(shares);
    }

    public int outputs() {
        return Math.max(1, shares.length);
    }

    /** The indicators' mean variance. All are scaled by it alike, or the rarest class would decide what they share. */
    public double variance() {
        return Arrays.stream(shares).map(share -> share * (1 - share)).average().orElse(1);
    }

    /** Each of so many outputs' zeros and ones in turn. The labels of a single output stay as they are. */
    public static double[] plain(double[] labels, int outputs) {
        if (outputs == 1) {
            return labels;
        }
        double[] indicators = new double[outputs * labels.length];
        for (int row = 0; row < labels.length; row++) {
            indicators[((int) labels[row]) * labels.length + row] = 1;
        }
        return indicators;
    }

    /** As {@link #plain}, centred and scaled. */
    public double[] standardised(double[] labels) {
        double[] plain = plain(labels, outputs());
        double deviation = Math.sqrt(variance());
        return outputs() == 1
                ? labels
                : Vectors.of(plain.length, at -> (plain[at] - shares[at / labels.length]) / deviation);
    }

    public Rows standardised(Rows rows) {
        return new Rows(rows.points(), standardised(rows.labels()), rows.weights());
    }
}
