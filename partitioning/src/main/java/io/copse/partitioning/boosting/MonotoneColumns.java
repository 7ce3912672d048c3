package io.copse.partitioning.boosting;

import io.copse.kernels.boosting.Bins;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.table.Constraints;
import io.copse.partitioning.table.TrainingTable;
import java.util.HashMap;
import java.util.Map;

/**
 * How the trees may cut the columns of monotone features: the value itself in one direction, and whether it is missing. What else
 * comes with it, such as a date's weekday, they may not cut at all.
 *
 * @param directions as in {@link BoostingPlan}
 * @param borders by column, those that replace the rows' own
 */
record MonotoneColumns(int[] directions, Map<Integer, double[]> borders) {
    /** Between a flag that says "missing" and every other. */
    private static final double FLAG_BORDER = 0.5;

    static MonotoneColumns of(
            Constraints constraints, TrainingTable table, TreeColumns columns, Coordinates coordinates) {
        int[] featureOf = columns.featureOf(coordinates, table.labelScale());
        int[] directions = new int[constraints.isMonotone() ? featureOf.length : 0];
        Map<Integer, double[]> borders = new HashMap<>();
        for (int column = 0; column < directions.length; column++) {
            int direction = constraints.directionOf(table.features().get(featureOf[column]));
            if (column == coordinates.startOf(featureOf[column])) {
                directions[column] = direction;
            } else if (direction != 0) {
                borders.put(column, coordinates.isMissingFlag(column) ? new double[] {FLAG_BORDER} : new double[0]);
            }
        }
        return new MonotoneColumns(directions, borders);
    }

    Bins restrict(Bins bins) {
        double[][] kept = bins.borders().clone();
        borders.forEach((column, own) -> {
            for (int inGrid = column; inGrid < kept.length; inGrid += directions.length) {
                kept[inGrid] = inGrid == column ? own : new double[0];
            }
        });
        return new Bins(kept);
    }
}
