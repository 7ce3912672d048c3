package io.copse.kernels.specialist.epidemic;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** One region's cumulative cases and deaths and its share of positive tests, for each of some consecutive days. */
public record RegionCounts(double population, double[] cases, double[] deaths, double[] positivity)
        implements Serializable {
    public static final int LEAST_DAYS = 14;

    /** The exponent of the positivity is sought from 0 to 2 in so many steps. */
    private static final int EXPONENT_STEPS = 8;

    /** Where few are tested, a case stands for more infections. This is the exponent by which the deaths are fitted best. */
    public static double testingExponent(Disease disease, List<RegionCounts> regions) {
        double[] losses = Vectors.of(
                EXPONENT_STEPS + 1,
                step -> regions.stream()
                        .mapToDouble(region -> Math.log(Outbreak.fit(
                                        disease,
                                        region.population,
                                        accumulate(region.dailyCases(2.0 * step / EXPONENT_STEPS)),
                                        region.deaths)
                                .loss()))
                        .sum());
        return 2.0 * Indices.ascending(losses)[0] / EXPONENT_STEPS;
    }

    public int days() {
        return deaths.length;
    }

    public RegionCounts firstDays(int count) {
        return new RegionCounts(
                population,
                Arrays.copyOf(cases, count),
                Arrays.copyOf(deaths, count),
                Arrays.copyOf(positivity, count));
    }

    /** Adjusted for testing. The first entry holds all cases so far. */
    double[] dailyCases(double exponent) {
        double[] rising = rising(cases);
        double usual = Arrays.stream(positivity).average().orElseThrow();
        return Vectors.of(
                days(),
                day -> Math.pow(positivity[day] / usual, exponent)
                        * (day == 0 ? Math.max(1, rising[0]) : rising[day] - rising[day - 1]));
    }

    /** A fall in a total corrects the days before it. */
    static double[] rising(double[] totals) {
        double[] rising = totals.clone();
        for (int day = totals.length - 2; day >= 0; day--) {
            rising[day] = Math.min(rising[day], rising[day + 1]);
        }
        return rising;
    }

    static double[] accumulate(double[] daily) {
        double[] totals = daily.clone();
        for (int day = 1; day < totals.length; day++) {
            totals[day] += totals[day - 1];
        }
        return totals;
    }
}
