package io.copse.partitioning.kalman;

import io.copse.kernels.data.Rows;
import io.copse.kernels.drivers.OwnEffects;
import io.copse.kernels.forecast.Adjustment;
import org.jspecify.annotations.Nullable;

/**
 * One series as its filter takes it.
 *
 * @param expanded what the rows were made from
 * @param origin the clock time that the rows count from
 * @param adjustment what the effects did to the rows, which has been removed
 */
record PreparedRows(
        Rows expanded, double origin, Rows rows, @Nullable OwnEffects effects, Adjustment adjustment) {}
