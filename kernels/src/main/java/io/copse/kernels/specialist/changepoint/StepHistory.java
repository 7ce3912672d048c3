package io.copse.kernels.specialist.changepoint;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.util.stream.DoubleStream;

/**
 * How one series has moved so far, which tells the changes worth an alarm from those that are only certain. A smooth trend
 * shows every small revision beyond doubt, and a series that leaps every few rows has not changed when it leaps again.
 */
final class StepHistory {
    /** In rows: how long the slope, and the sizes of steps, are remembered. */
    private static final double SLOPE_MEMORY = 8;

    private static final double STEP_MEMORY = 200;

    /** A series is a trend if its slope leaves less than this share of its squared steps unexplained. */
    private static final double TREND_REST = 0.25;

    /** On a trend, a change must take the series so many of its usual steps off its course. */
    private static final double LEAST_STEPS = 2;

    /** A series is restless after a few changes and one more for every so many rows. */
    private static final double RESTLESS_ROWS = 25;

    private static final double SPARE_CHANGES = 3;

    private double rows;
    private double lastTime;
    private double lastValue;
    private double slope;
    private double squaredStep;
    private double squaredRest;
    private double changes;
    private double largestChange;

    /** How far the rows since some time have strayed from the course that the series was on. */
    static final class Departure {
        private final double[] course;
        private double squares;

        /** The time, value and slope of the course, and the least departure that matters. */
        private Departure(double[] course, double squares) {
            this.course = course;
            this.squares = squares;
        }

        static Departure read(BinaryReader in) {
            return new Departure(in.readDoubles(4), in.readDouble());
        }

        void write(BinaryWriter out) {
            out.writeDoubles(course);
            out.writeDouble(squares);
        }

        boolean isLarge(long rows) {
            return size(rows) >= course[3];
        }

        private double size(long rows) {
            return Math.sqrt(squares / (double) rows);
        }

        void observe(double time, double value) {
            squares += Math.pow(value - course[1] - course[2] * (time - course[0]), 2);
        }
    }

    void read(BinaryReader in) {
        rows = in.readDouble();
        lastTime = in.readDouble();
        lastValue = in.readDouble();
        slope = in.readDouble();
        squaredStep = in.readDouble();
        squaredRest = in.readDouble();
        changes = in.readDouble();
        largestChange = in.readDouble();
    }

    void write(BinaryWriter out) {
        DoubleStream.of(rows, lastTime, lastValue, slope, squaredStep, squaredRest, changes, largestChange)
                .forEach(out::writeDouble);
    }

    void observe(double time, double value) {
        if (rows > 0 && time > lastTime) {
            double step = value - lastValue;
            double rest = step - slope * (time - lastTime);
            squaredStep += (step * step - squaredStep) / Math.min(rows, STEP_MEMORY);
            squaredRest += rows == 1 ? 0 : (rest * rest - squaredRest) / Math.min(rows - 1, STEP_MEMORY);
            slope += rest / (time - lastTime) / Math.min(rows, SLOPE_MEMORY);
        }
        rows++;
        lastTime = time;
        lastValue = value;
    }

    /** For a segment that begins with the next row. */
    Departure departure() {
        return new Departure(
                new double[] {
                    lastTime,
                    lastValue,
                    slope,
                    squaredRest < TREND_REST * squaredStep ? LEAST_STEPS * Math.sqrt(squaredStep) : 0
                },
                0);
    }

    /** Takes note of a change that so many rows have shown, and tells whether such changes are this series' way. */
    boolean isUsual(Departure departure, long rowsSince) {
        double size = departure.size(rowsSince);
        boolean usual = ++changes > SPARE_CHANGES + rows / RESTLESS_ROWS && size < 2 * largestChange;
        largestChange = Math.max(largestChange, size);
        return usual;
    }
}
