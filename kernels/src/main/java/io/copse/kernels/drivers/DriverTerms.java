package io.copse.kernels.drivers;

import io.copse.kernels.Defaults;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.data.SparseRows;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/**
 * All columns of the regression, for points that {@link Memory} has expanded.
 *
 * @param multiplies whether the sum of the effects is the logarithm of a factor
 * @param end a time just after the last row, from which blocks are counted back
 * @param covariates those that vary within a series
 */
record DriverTerms(
        boolean multiplies,
        CalendarTerms calendar,
        Memory memory,
        double end,
        double blockLength,
        List<CovariateTerms> covariates)
        implements Serializable {
    private static final int DAILY_HARMONICS = 3;
    /** With more covariates, none varies over the day. */
    private static final int MOST_BY_HOUR = 5;

    /** @param covariate whose effect it is part of, or {@link TermWriter#CALENDAR} */
    record Column(Family family, int covariate) implements Serializable {
        boolean isOfCovariate() {
            return covariate != TermWriter.CALENDAR;
        }
    }

    static DriverTerms read(BinaryReader in) {
        boolean multiplies = in.readBoolean();
        CalendarTerms calendar = CalendarTerms.read(in);
        Memory memory = Memory.read(in);
        return new DriverTerms(
                multiplies,
                calendar,
                memory,
                in.readDouble(),
                in.readDouble(),
                Stream.generate(() -> CovariateTerms.read(in, memory.covariates()))
                        .limit(in.readCount(Double.BYTES))
                        .toList());
    }

    void write(BinaryWriter out) {
        out.writeBoolean(multiplies);
        calendar.write(out);
        memory.write(out);
        out.writeDouble(end);
        out.writeDouble(blockLength);
        out.writeInt(covariates.size());
        covariates.forEach(each -> each.write(out));
    }

    DriverTerms with(List<DateRule> rules) {
        return new DriverTerms(multiplies, calendar.with(rules), memory, end, blockLength, covariates);
    }

    List<Column> columns() {
        List<Column> columns = new ArrayList<>();
        write(
                memory.expand(Points.zeros(1, 1 + memory.covariates())),
                0,
                new double[covariates.size()],
                holidayKinds(),
                0,
                (family, covariate, count, index, value) ->
                        columns.addAll(Collections.nCopies(count, new Column(family, covariate))));
        return columns;
    }

    double[] centresOf(Rows series) {
        return covariates.stream().mapToDouble(each -> each.centreOf(series)).toArray();
    }

    /** A line that multiplies goes on beyond the covariate's range for as much again. */
    SparseRows design(Points points, double[] centres) {
        return design(points, centres, multiplies ? 1 : Double.POSITIVE_INFINITY);
    }

    /** With each covariate held within the range that was seen. */
    SparseRows designInRange(Points points, double[] centres) {
        return design(points, centres, 0);
    }

    private SparseRows design(Points points, double[] centres, double margin) {
        SparseRows.Builder design = new SparseRows.Builder();
        int[] kinds = holidayKinds();
        int[] next = {0};
        TermWriter writer = (family, covariate, count, index, value) -> {
            design.add(next[0] + index, index < 0 ? 0 : value);
            next[0] += count;
        };
        for (int row = 0; row < points.count(); row++) {
            next[0] = 0;
            write(points, row, centres, kinds, margin, writer);
            design.endRow();
        }
        return design.build();
    }

    long blockOf(double time) {
        return (long) Math.floor((end - time) / blockLength);
    }

    /** The folds take turns in a changing order, or every leap year would be in the same one. */
    int foldOf(double time) {
        long block = blockOf(time);
        return Math.floorMod(block + block / Defaults.FOLDS, Defaults.FOLDS);
    }

    private int[] holidayKinds() {
        return Arrays.stream(calendar.holidays().kinds()).sorted().distinct().toArray();
    }

    private void write(Points points, int row, double[] centres, int[] holidayKinds, double margin, TermWriter out) {
        double time = points.get(row, Sampling.TIME);
        out.one(Family.TREND, TermWriter.CALENDAR, (end - time) / blockLength - blockOf(time) - 0.5);
        calendar.write(time, holidayKinds, out);
        double[] daily = new double[calendar.hasHours() && covariates.size() <= MOST_BY_HOUR ? 2 * DAILY_HARMONICS : 0];
        for (int at = 0; at < daily.length; at += 2) {
            double angle = (at + 2) * Math.PI * CalendarTerms.phase(time, CalendarTerms.DAY);
            daily[at] = Math.cos(angle);
            daily[at + 1] = Math.sin(angle);
        }
        for (int at = 0; holidayKinds.length > 0 && at < daily.length; at++) {
            long day = CalendarTerms.dayOf(time);
            out.one(
                    Family.HOLIDAYS,
                    TermWriter.CALENDAR,
                    calendar.isHoliday(day) && CalendarTerms.weekdayOf(day) < 5 ? daily[at] : 0);
        }
        for (int at = 0; at < centres.length; at++) {
            CovariateTerms each = covariates.get(at);
            each.write(points, row, centres[at], memory.coordinateOf(each.covariate()), daily, margin, out);
        }
    }
}
