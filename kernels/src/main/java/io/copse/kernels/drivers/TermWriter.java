package io.copse.kernels.drivers;

/** Takes the columns of one row in their order. */
interface TermWriter {
    /** The owner of the calendar's columns. */
    int CALENDAR = -1;

    /** So many columns, which are zero but for one; or all zero if the index is negative. */
    void run(Family family, int covariate, int columns, int index, double value);

    default void one(Family family, int covariate, double value) {
        run(family, covariate, 1, 0, value);
    }
}
