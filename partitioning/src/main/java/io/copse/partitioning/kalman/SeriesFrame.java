package io.copse.partitioning.kalman;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.drivers.DriverLearner;
import io.copse.kernels.drivers.Drivers;
import io.copse.kernels.drivers.OwnEffects;
import io.copse.kernels.forecast.Adjustment;
import io.copse.partitioning.series.LocalCalendar;
import io.copse.partitioning.series.SeriesColumns;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The way from a table's rows to those that a series' filter sees. <i>Source</i> rows hold the instant and then every covariate, by
 * ascending clock time. They are put on the clock, their drivers are removed, and time is counted from the first.
 *
 * @param attributes ascending: the covariates that are constant within each series
 * @param drivers null if the filters learn the covariates' effects themselves
 * @param drivesAll false if only series that are too short to learn a season get the drivers
 */
record SeriesFrame(
        SeriesColumns columns,
        LocalCalendar calendar,
        int[] attributes,
        Absences absences,
        @Nullable Drivers drivers,
        boolean drivesAll)
        implements Serializable {
    static SeriesFrame plain(SeriesColumns columns, LocalCalendar calendar) {
        return new SeriesFrame(columns, calendar, new int[0], Absences.GAPS, null, false);
    }

    static SeriesFrame read(BinaryReader in) {
        SeriesColumns columns = SeriesColumns.read(in);
        return new SeriesFrame(
                columns,
                LocalCalendar.read(in),
                in.readIndices(columns.covariates().size()),
                Absences.read(in),
                in.readBoolean() ? Drivers.read(in) : null,
                in.readBoolean());
    }

    void write(BinaryWriter out) {
        columns.write(out);
        calendar.write(out);
        out.writeInts(attributes);
        absences.write(out);
        out.writeBoolean(drivers != null);
        if (drivers != null) {
            drivers.write(out);
        }
        out.writeBoolean(drivesAll);
    }

    SeriesFrame surveyed(Survey survey, Absences reading) {
        return new SeriesFrame(
                columns,
                calendar,
                IntStream.range(0, columns.hasKey() ? survey.varies().length : 0)
                        .filter(at -> !survey.varies()[at])
                        .toArray(),
                reading,
                null,
                false);
    }

    SeriesFrame with(DriverLearner.Learned learned) {
        return new SeriesFrame(columns, calendar, attributes, absences, learned.drivers(), learned.forAll());
    }

    /** The covariates that change within a series. */
    int[] varying() {
        return IntStream.range(0, columns.covariates().size())
                .filter(at -> Arrays.binarySearch(attributes, at) < 0)
                .toArray();
    }

    /** With the covariates that the filters see. */
    SeriesColumns kernelColumns() {
        return columns.withCovariates(filtered());
    }

    /** Whether the filter's rows do not tell what the source was. */
    boolean keepsSource() {
        return drivers != null || !calendar.zone().getRules().isFixedOffset();
    }

    /** From one series' rows by ascending instant. */
    Rows source(Rows table) {
        return byClock(table.at(columns.forKernel(table.points(), 0)));
    }

    /** The order of instants is not the clock's in an hour that it shows twice. */
    private Rows byClock(Rows source) {
        return source.select(Indices.ascending(clocked(source.points()).column(Sampling.TIME)));
    }

    Rows clocked(Rows source) {
        return source.at(clocked(source.points()));
    }

    Points clocked(Points source) {
        Points clocked = source.columns(Indices.range(source.dimensions()));
        IntStream.range(0, source.count())
                .forEach(row -> clocked.set(row, Sampling.TIME, calendar.toClock(source.get(row, Sampling.TIME))));
        return clocked;
    }

    /** On the clock, and with the covariates' earlier values if there are drivers. */
    Rows expanded(Rows source) {
        return drivers == null ? clocked(source) : source.at(drivers.memory().expand(clocked(source.points())));
    }

    /** From points on the clock, expanded or not. */
    Points forKernel(Points clocked, double origin) {
        Points own = clocked.columns(IntStream.concat(
                        IntStream.of(Sampling.TIME), Arrays.stream(filtered()).map(at -> 1 + at))
                .toArray());
        IntStream.range(0, own.count())
                .forEach(row -> own.set(row, Sampling.TIME, own.get(row, Sampling.TIME) - origin));
        return own;
    }

    /** Gives a series its own effects, if it is to have any. Its rows are held out, so they err as much as later ones will. */
    PreparedRows prepare(Rows expanded) {
        double origin = expanded.points().get(0, Sampling.TIME);
        if (drivers == null
                || !(drivesAll || drivers.lendsSeasonTo(Sampling.of(expanded).span()))) {
            return prepare(expanded, origin, null, Adjustment.none(expanded.count()));
        }
        Drivers.Adoption adoption = drivers.adopt(expanded);
        return prepare(expanded, origin, adoption.effects(), adoption.heldOut());
    }

    /** The rows that a filter forecasts from. Held-out ones would leave in its state what the drivers have learned, to count twice. */
    Rows filterRows(Rows expanded, double origin, @Nullable OwnEffects effects) {
        return prepare(
                        expanded,
                        origin,
                        effects,
                        effects == null ? Adjustment.none(expanded.count()) : effects.at(expanded.points()))
                .rows();
    }

    private PreparedRows prepare(Rows expanded, double origin, @Nullable OwnEffects effects, Adjustment adjustment) {
        return new PreparedRows(
                expanded,
                origin,
                adjustment.remove(expanded.at(forKernel(expanded.points(), origin))),
                effects,
                adjustment);
    }

    private int[] filtered() {
        return drivers == null ? varying() : new int[0];
    }

    /** With those of a series' filter, ascending. */
    List<Double> periodsWith(List<Double> own) {
        return Stream.concat(drivers != null && drivesAll ? drivers.periods().stream() : Stream.empty(), own.stream())
                .distinct()
                .sorted()
                .toList();
    }
}
