package io.copse.partitioning.series;

import java.io.Serializable;

/** The rhythm by which a series goes on from its last row. Times are the clock times of a {@link LocalCalendar}, or a numeric column's own numbers. */
public sealed interface Cadence extends Serializable permits Cadence.Even, WeeklySlots, MonthlyDays {
    /** The time so many steps after the last row; before it, for a negative number. */
    double time(long ahead);

    double meanStep();

    /** The steps to the time of this rhythm that is nearest to the given one. */
    default long stepsTo(double time) {
        long steps = Math.round((time - time(0)) / meanStep());
        // The mean step is off by less than one cycle of the rhythm.
        for (int side = -1; side <= 1; side += 2) {
            while (Math.abs(time(steps + side) - time) < Math.abs(time(steps) - time)) {
                steps += side;
            }
        }
        return steps;
    }

    /** The same gap every time. */
    record Even(double last, double meanStep) implements Cadence {
        @Override
        public double time(long ahead) {
            return last + (double) ahead * meanStep;
        }
    }
}
