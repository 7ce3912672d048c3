package io.copse.partitioning.encode;

import io.copse.kernels.data.BinaryWriter;
import java.io.Serializable;

/** How one encoded feature becomes one or more coordinates. */
interface Axis extends Serializable {
    int width();

    /** The axis itself, or the first of those that it stacks. */
    default Axis first() {
        return this;
    }

    /** How much of the feature one unit of its coordinate at this offset is. */
    default double unit(int offset) {
        return 1;
    }

    /** Whether the coordinate at this offset is a random effect, which training rows have without their own fold. */
    default boolean isEffect(int offset) {
        return false;
    }

    /** Whether the coordinate at this offset is 1 where the one before it stands in for a missing value, and otherwise 0. */
    default boolean isMissingFlag(int offset) {
        return false;
    }

    void place(double value, double[] coordinates, int at);

    /** As {@link #place}, for a training row with the given hash. */
    default void placeForTraining(double value, long hash, double[] coordinates, int at) {
        place(value, coordinates, at);
    }

    /** Whether training saw nothing like this value: a new category, or a gap in a column that had none. */
    boolean isUnknown(double value);

    /** The variance that such a value adds, as a share of the label's; NaN if the axis cannot tell. */
    default double unknownVariance() {
        return Double.NaN;
    }

    /** How far the value lies outside the training range, in widths of that range. */
    default double excess(double value) {
        return 0;
    }

    /** The value that a training row had; NaN if it had none, or if its coordinates do not tell. */
    default double restore(double[] coordinates, int at) {
        return Double.NaN;
    }

    void write(BinaryWriter out);
}
