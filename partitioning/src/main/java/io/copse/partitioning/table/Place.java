package io.copse.partitioning.table;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.settings.Limits;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Turns a row's two horizontal coordinates into a position whose axes share one unit, so that Euclidean distance is
 * distance on the map. On the sphere that is the chord, under which every Matérn kernel stays valid (Guinness and
 * Fuentes, "Isotropic covariance functions on spheres", 2016).
 *
 * @param features all that hold the place, the horizontal ones first; on the sphere longitude, then latitude
 * @param latitude the name of that column; empty on a plane
 * @param centre of the rows, in the horizontal columns' units. It stands in for a missing value.
 * @param global whether the rows go round the globe. The axes are then the Earth's own, with the polar one last.
 *     Otherwise they point east, north and up at the centre.
 * @param unit of a position: in km on the sphere, and otherwise in the columns' own
 */
public record Place(int[] features, String latitude, double[] centre, boolean global, double unit)
        implements Serializable {
    public static final Place NONE = new Place(new int[0], "", new double[2], false, 1);

    static final double EARTH_RADIUS_KM = 6371.0088;

    public static Place read(BinaryReader in, int featureCount) {
        Place place = new Place(
                in.readIndices(featureCount), in.readString(), in.readDoubles(2), in.readBoolean(), in.readDouble());
        in.require(place.features.length >= (place.isSphere() ? 2 : 1) && place.unit > 0, "a map without a place");
        return place;
    }

    public void write(BinaryWriter out) {
        out.writeInts(features);
        out.writeString(latitude);
        out.writeDoubles(centre);
        out.writeBoolean(global);
        out.writeDouble(unit);
    }

    public boolean isMap() {
        return features.length > 0;
    }

    public boolean isSphere() {
        return !latitude.isEmpty();
    }

    /** The features that make the position: two, or one along a line. */
    public int[] horizontal() {
        return Arrays.copyOf(features, Math.min(2, features.length));
    }

    public int dimensions() {
        return isSphere() ? 3 : Math.min(2, features.length);
    }

    /** Of each encoded row. */
    public Points positions(Points encoded) {
        Points positions = Points.zeros(encoded.count(), dimensions());
        int[] horizontal = horizontal();
        for (int row = 0; row < encoded.count(); row++) {
            int own = row;
            double[] position = position(Vectors.of(horizontal.length, at -> encoded.get(own, horizontal[at])));
            System.arraycopy(position, 0, positions.values(), row * position.length, position.length);
        }
        return positions;
    }

    /** Of the values of the {@link #horizontal} features. */
    public double[] position(double[] values) {
        double[] known = Vectors.of(values.length, at -> Double.isFinite(values[at]) ? values[at] : centre[at]);
        if (!isSphere()) {
            return Vectors.of(
                    known.length,
                    at -> Math.max(-Limits.MAGNITUDE, Math.min(Limits.MAGNITUDE, (known[at] - centre[at]) / unit)));
        }
        if (Math.abs(known[1]) > 90) {
            throw new InvalidInputException("Column '" + latitude + "' holds " + known[1]
                    + ", which is no latitude. Give degrees from -90 to 90, and check that it is not the longitude.");
        }
        double[] direction = direction(known[0], known[1]);
        double[][] axes = axes();
        return Vectors.of(3, axis -> (Vectors.dot(axes[axis], direction) - height(axis)) * EARTH_RADIUS_KM / unit);
    }

    /** Undoes {@link #position}, to within rounding. Longitudes come back between -180 and 180. */
    public double[] values(double[] position) {
        if (!isSphere()) {
            return Vectors.of(position.length, at -> new LabelScale(centre[at], unit).asWritten(position[at]));
        }
        double[][] axes = axes();
        double[] direction = new double[3];
        for (int axis = 0; axis < 3; axis++) {
            Vectors.addScaled(direction, position[axis] * unit / EARTH_RADIUS_KM + height(axis), axes[axis]);
        }
        return Arrays.stream(degrees(direction))
                .map(angle -> Math.rint(angle * 1e9) / 1e9)
                .toArray();
    }

    /** From the Earth's centre, of length 1. Longitudes a full turn apart give the very same numbers. */
    static double[] direction(double longitude, double latitude) {
        double east = Math.toRadians(longitude - 360 * Math.floor(longitude / 360));
        double ring = Math.abs(latitude) == 90 ? 0 : Math.cos(Math.toRadians(latitude));
        return new double[] {ring * Math.cos(east), ring * Math.sin(east), Math.sin(Math.toRadians(latitude))};
    }

    /** The longitude and latitude of a direction. */
    static double[] degrees(double[] direction) {
        return new double[] {
            Math.toDegrees(Math.atan2(direction[1], direction[0])),
            Math.toDegrees(Math.atan2(direction[2], Math.hypot(direction[0], direction[1])))
        };
    }

    private double height(int axis) {
        return axis == 2 && !global ? 1 : 0;
    }

    private double[][] axes() {
        if (global) {
            return new double[][] {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
        }
        return new double[][] {
            direction(centre[0] + 90, 0), direction(centre[0], centre[1] + 90), direction(centre[0], centre[1])
        };
    }
}
