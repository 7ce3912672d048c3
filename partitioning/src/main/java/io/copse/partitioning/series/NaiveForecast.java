package io.copse.partitioning.series;

import io.copse.kernels.data.Vectors;
import io.copse.partitioning.table.LabelScale;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The seasonal naive forecast of a series, which repeats its last season, and the scale of the MASE (Hyndman and Koehler,
 * 2006, "Another look at measures of forecast accuracy").
 *
 * @param lastSeason the labels of its steps; a step without a row has the label before it
 * @param scale the mean absolute difference between rows a season apart; 0 if there is none
 * @param local turns the times that it is asked about into those of the cadence
 */
public record NaiveForecast(Cadence cadence, double[] lastSeason, double scale, LocalCalendar local)
        implements Serializable {
    /** From rows by ascending time.
     *
     * @param periods the series' own seasons, ascending, for times that are not dates */
    public static NaiveForecast of(ForecastCalendar calendar, List<Double> periods, double[] times, double[] labels) {
        Cadence cadence = calendar.own();
        long[] steps = Arrays.stream(times).mapToLong(cadence::stepsTo).toArray();
        int usual = calendar.usualSeason(periods);
        int season = -steps[0] < usual ? 1 : usual;
        double[] lastSeason = Vectors.of(season, step -> {
            int found = Arrays.binarySearch(steps, step + 1L - season);
            return labels[found >= 0 ? found : Math.max(0, -found - 2)];
        });
        double scale = IntStream.range(0, steps.length)
                .mapToDouble(row -> {
                    int earlier = Arrays.binarySearch(steps, steps[row] - season);
                    return earlier < 0 ? Double.NaN : Math.abs(labels[row] - labels[earlier]);
                })
                .filter(difference -> !Double.isNaN(difference))
                .average()
                .orElse(0);
        return new NaiveForecast(cadence, lastSeason, scale, LocalCalendar.NONE);
    }

    public NaiveForecast inUnits(LabelScale units) {
        return new NaiveForecast(
                cadence, Arrays.stream(lastSeason).map(units::restore).toArray(), scale * units.spread(), local);
    }

    /** To be asked about instants, where the cadence is in this calendar's clock times. */
    public NaiveForecast livingBy(LocalCalendar calendar) {
        return new NaiveForecast(cadence, lastSeason, scale, calendar);
    }

    /** 0 for a time that is not after the last row, or is beyond any forecast. */
    public long stepsTo(double asked) {
        double time = local.toClock(asked);
        return time > cadence.time(0) && time - cadence.time(0) < 1e6 * cadence.meanStep()
                ? Math.max(1, cadence.stepsTo(time))
                : 0;
    }

    public double at(long steps) {
        return lastSeason[(int) ((steps - 1) % lastSeason.length)];
    }
}
