package io.copse.partitioning.methods;

import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Units;
import io.copse.kernels.linalg.Triangle;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.Place;
import io.copse.partitioning.table.TrainingTable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Tells the summary a map's range, sill and nugget, in the units of the place and of the label. */
public final class Variogram {
    /** The practical range is where the correlation has fallen to this. */
    private static final double CORRELATION_AT_RANGE = 0.05;

    /** Ranges that differ by less than this factor are given as one. */
    private static final double LEAST_ANISOTROPY = 1.25;

    private static final int BISECTIONS = 60;

    private Variogram() {}

    /** From a search of its own, since the experts may model the label's root or logarithm. */
    public static Map<String, String> describe(TrainingTable table, FitContext context) {
        Coordinates coordinates = Coordinates.withCalendar(table);
        Units units = coordinates.units(table.labelScale());
        Kernel kernel = new KernelSearch(coordinates.ofTrainingRows(table.sample()), context.withUnits(units))
                .findOnMap()
                .localPart();
        double squaredLabel = units.labelSize() * units.labelSize();
        double structured = kernel.products().stream()
                .mapToDouble(product -> Math.exp(product.logVariance()))
                .sum();
        double[] ranges = Arrays.stream(units.position())
                .mapToDouble(axis -> range(kernel, axis, coordinates.dimensions())
                        * table.place().unit())
                .toArray();
        Map<String, String> figures = new LinkedHashMap<>();
        figures.put("variogram", kernel.outline());
        figures.put("range", describe(ranges, table));
        figures.put("sill", figure((structured + kernel.noiseVariance()) * squaredLabel));
        figures.put("nugget", figure(kernel.noiseVariance() * squaredLabel));
        return figures;
    }

    private static double range(Kernel kernel, int axis, int dimensions) {
        Points pair = Points.zeros(2, dimensions);
        double logLow = -BISECTIONS / 2.0;
        double logHigh = -logLow;
        for (int step = 0; step < BISECTIONS; step++) {
            double middle = (logLow + logHigh) / 2;
            pair.set(1, axis, Math.exp(middle));
            Triangle covariance = kernel.at(pair).covariance();
            if (covariance.get(0, 1) > CORRELATION_AT_RANGE * covariance.get(0, 0)) {
                logLow = middle;
            } else {
                logHigh = middle;
            }
        }
        return Math.exp(logLow);
    }

    private static String describe(double[] ranges, TrainingTable table) {
        Place place = table.place();
        double first = place.global() ? Math.sqrt(ranges[0] * ranges[1]) : ranges[0];
        double second = ranges[place.global() ? 2 : Math.min(1, ranges.length - 1)];
        String unit = place.isSphere() ? " km" : "";
        if (Math.max(first / second, second / first) < LEAST_ANISOTROPY) {
            return figure(Math.sqrt(first * second)) + unit;
        }
        List<String> directions = place.isSphere()
                ? List.of("east to west", "north to south")
                : Arrays.stream(place.horizontal())
                        .mapToObj(feature ->
                                "along " + table.features().get(feature).name())
                        .toList();
        return figure(first) + unit + " " + directions.get(0) + ", " + figure(second) + unit + " " + directions.get(1);
    }

    private static String figure(double value) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(3))
                .stripTrailingZeros()
                .toPlainString();
    }
}
