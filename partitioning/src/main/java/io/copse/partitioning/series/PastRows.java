package io.copse.partitioning.series;

/**
 * The training rows of one series, or of one time range of it, beside what all its other rows predict. Labels are standardised.
 *
 * @param times ascending, as in the table
 * @param scores each row's error in deviations
 * @param unusual whether the fit set the row aside, or its score is beyond what chance explains
 */
public record PastRows(
        int key, double[] times, double[] labels, double[] expected, double[] scores, boolean[] unusual) {}
