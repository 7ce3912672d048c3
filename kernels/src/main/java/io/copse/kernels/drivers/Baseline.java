package io.copse.kernels.drivers;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Spread;
import java.io.Serializable;
import java.util.Arrays;

/**
 * What is usual for one series.
 *
 * @param centres of its covariates
 * @param shift added to a label, it gives the positive value that effects multiply
 * @param unit of the effects if they add, and otherwise the mean of that value
 */
record Baseline(double[] centres, double shift, double unit) implements Serializable {
    /** A series that comes near zero is lifted by this share of its mean, so that a closed shop has a finite effect. */
    private static final double LEAST_SHARE = 0.1;

    /** @param zero what to add to a label to count it from its own zero */
    static Baseline of(Rows series, DriverTerms terms, double zero, double typicalDeviation) {
        Spread spread = Spread.of(series.labels());
        if (!terms.multiplies()) {
            return new Baseline(
                    terms.centresOf(series),
                    0,
                    Noise.drawnTowards(typicalDeviation, spread.deviation(), series.count()));
        }
        double least = Arrays.stream(series.labels()).min().orElseThrow();
        double size = spread.deviation() > 0
                ? Math.max(spread.mean() + zero, spread.mean() - least)
                : Math.max(least + zero, typicalDeviation);
        double shift = Math.max(zero, LEAST_SHARE * size - least);
        return new Baseline(terms.centresOf(series), shift, spread.mean() + shift);
    }

    static Baseline read(BinaryReader in, DriverTerms terms) {
        return new Baseline(in.readDoubles(terms.covariates().size()), in.readDouble(), in.readDouble());
    }

    void write(BinaryWriter out) {
        out.writeDoubles(centres);
        out.writeDouble(shift);
        out.writeDouble(unit);
    }
}
