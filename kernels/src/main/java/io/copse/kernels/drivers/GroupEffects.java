package io.copse.kernels.drivers;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * How the series that share a value of an attribute depart from the rest.
 *
 * @param codes ascending
 * @param departures for each code, as {@link BlockRegression} gives them
 */
record GroupEffects(int attribute, double[] codes, List<double[][]> departures) implements Serializable {
    static GroupEffects read(BinaryReader in, int covariates, int width) {
        int attribute = in.readInt();
        in.require(attribute >= 0 && attribute < covariates, "an attribute out of range");
        double[] codes = in.readDoubles();
        return new GroupEffects(
                attribute,
                codes,
                Stream.generate(() -> LinearEffects.readFits(in, width))
                        .limit(codes.length)
                        .toList());
    }

    void write(BinaryWriter out) {
        out.writeInt(attribute);
        out.writeDoubles(codes);
        departures.forEach(fits -> Arrays.stream(fits).forEach(out::writeDoubles));
    }

    /** For the series that a point is of. */
    double[][] addedTo(double[][] coefficients, Points series) {
        int found = Arrays.binarySearch(codes, series.get(0, 1 + attribute));
        return found < 0 ? coefficients : BlockRegression.sum(coefficients, departures.get(found));
    }
}
