package io.copse.kernels.drivers;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.forecast.Adjustment;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * What the calendar and the covariates do to the series of a table: pooled linear effects, and trees on what those leave. A series less
 * its drivers is a plain one, whose level and remaining seasons a Kalman filter follows. This is regression with state-space errors
 * (Harvey, 1989, "Forecasting, structural time series models and the Kalman filter") fitted in two steps, with one regression for all
 * series (Montero-Manso and Hyndman, 2021, "Principles and algorithms for forecasting groups of time series").
 *
 * @param attributes the covariates that never change within a series
 * @param zero what to add to a label to count it from its own zero
 * @param typicalDeviation of a series' labels
 * @param usualCentres of the covariates; NaN for one whose usual value differs much between series
 */
public record Drivers(
        DriverTerms terms,
        int[] attributes,
        double zero,
        double typicalDeviation,
        double[] usualCentres,
        LinearEffects linear,
        PooledTrees trees,
        NoiseCurve noise)
        implements Serializable {
    /** With fewer cycles than this, a series takes a long season from its relatives. */
    private static final double CYCLES_TO_LEARN = 2;

    /** The drivers of one series.
     *
     * @param heldOut of the rows that it was made from, each by the fits that did not see it */
    public record Adoption(OwnEffects effects, Adjustment heldOut) {}

    public static Drivers read(BinaryReader in) {
        DriverTerms terms = DriverTerms.read(in);
        return new Drivers(
                terms,
                in.readIndices(terms.memory().covariates()),
                in.readDouble(),
                in.readDouble(),
                in.readDoubles(terms.covariates().size()),
                LinearEffects.read(in, terms),
                PooledTrees.read(in),
                NoiseCurve.read(in));
    }

    public void write(BinaryWriter out) {
        terms.write(out);
        out.writeInts(attributes);
        out.writeDouble(zero);
        out.writeDouble(typicalDeviation);
        out.writeDoubles(usualCentres);
        linear.write(out);
        trees.write(out);
        noise.write(out);
    }

    public Memory memory() {
        return terms.memory();
    }

    public boolean multiplies() {
        return terms.multiplies();
    }

    /** Whether earlier values of the covariates matter. */
    public boolean remembers() {
        return linear.remembers();
    }

    /** The periods of the seasons that it takes out of every series. */
    public List<Double> periods() {
        return Stream.of(Family.DAY, Family.WEEK, Family.YEAR, Family.CYCLE)
                .filter(family -> linear.own().uses(family) || linear.uses(column -> column.family() == family))
                .map(terms.calendar()::periodOf)
                .toList();
    }

    /** Those that it follows row by row, and not by a few harmonics. */
    public List<Double> exactPeriods() {
        return periods().stream()
                .filter(period -> terms.calendar().dated() && period <= CalendarTerms.WEEK)
                .toList();
    }

    /** Of the first three {@link OwnEffects.CalendarPart}s. */
    public List<Double> periodsOfParts() {
        return List.of(
                CalendarTerms.DAY,
                CalendarTerms.WEEK,
                terms.calendar().periodOf(terms.calendar().cycles().length > 0 ? Family.CYCLE : Family.YEAR));
    }

    /** In words. */
    public List<String> recurringDates() {
        return linear.uses(column -> column.family() == Family.DATES)
                ? terms.calendar().rules().stream().map(DateRule::toString).toList()
                : List.of();
    }

    /** Whether holidays, recurring dates or the months' lengths matter. */
    public boolean knowsDates() {
        return linear.uses(
                column -> column.family().role == Family.Role.EVENT && column.family() != Family.WORKING_DAYS);
    }

    public int treeStages() {
        return trees.stages();
    }

    /** Whether a series of this span is too short to learn a season that its relatives show. */
    public boolean lendsSeasonTo(double span) {
        return Arrays.stream(Family.values())
                .anyMatch(family -> span < CYCLES_TO_LEARN * terms.calendar().periodOf(family)
                        && linear.uses(column -> column.family() == family));
    }

    /** Learns one series' departures, from its rows by ascending time as {@link Memory} has expanded them. */
    public Adoption adopt(Rows rows) {
        Rows tame = Noise.winsorised(rows);
        DrivenRows series = DrivenRows.of(tame, terms, SeriesBaseline.of(tame, terms, zero, typicalDeviation));
        double[][] fits = linear.of(series);
        OwnEffects own = own(series.baseline(), fits);
        Effects effects = own.heldOut(series, fits);
        OwnEffects centred = own.centredOn(effects);
        return new Adoption(centred, centred.adjustment(effects));
    }

    /** For a series without rows, which has the attributes of the first point and about this mean and deviation. */
    public OwnEffects ofStranger(Points points, double mean, double deviation) {
        double[][] fits = linear.inherited(points);
        double unit = multiplies() ? mean + zero : deviation;
        return own(new SeriesBaseline(usualCentres, multiplies() ? zero : 0, unit, deviation), fits);
    }

    Drivers with(PooledTrees grown, NoiseCurve curve) {
        return new Drivers(terms, attributes, zero, typicalDeviation, usualCentres, linear, grown, curve);
    }

    /** Held out, and with the trend that is otherwise left to the filter. */
    double[] everyEffect(DrivenRows series, double[][] fits) {
        return new OwnEffects(this, series.baseline(), fits[BlockRegression.WHOLE], 0, 0)
                .heldOut(series, fits)
                .total();
    }

    TreeFeatures features() {
        return new TreeFeatures(terms, linear, attributes);
    }

    /** A filter follows a trend better than blocks can. */
    OwnEffects own(SeriesBaseline baseline, double[][] fits) {
        return new OwnEffects(
                this,
                baseline,
                linear.only(column -> column.family() != Family.TREND, fits[BlockRegression.WHOLE]),
                0,
                0);
    }
}
