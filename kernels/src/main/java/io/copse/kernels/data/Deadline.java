package io.copse.kernels.data;

import java.io.Serializable;

/**
 * When some work should end. It is by the wall clock, so that it means the same on an executor.
 *
 * @param millis since the epoch
 */
public record Deadline(long millis) implements Serializable {
    public static final Deadline NONE = new Deadline(Long.MAX_VALUE);

    /** None for infinitely many. */
    public static Deadline after(double seconds) {
        // The cast saturates.
        return new Deadline((long) (System.currentTimeMillis() + 1000 * seconds));
    }

    public boolean isSet() {
        return millis != Long.MAX_VALUE;
    }

    public boolean hasPassed() {
        return secondsLeft() <= 0;
    }

    /** Negative once it has passed, and infinite if there is none. */
    public double secondsLeft() {
        return isSet() ? (millis - System.currentTimeMillis()) / 1000.0 : Double.POSITIVE_INFINITY;
    }

    /** What each of so many tasks may take, if so many run at once. */
    public double secondsEach(int tasks, int parallelism) {
        return secondsLeft() / Math.ceil((double) tasks / parallelism);
    }

    /** The end of this share of the time that is left. */
    public Deadline share(double share) {
        return after(share * secondsLeft());
    }
}
