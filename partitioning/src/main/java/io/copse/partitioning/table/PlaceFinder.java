package io.copse.partitioning.table;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.settings.Notes;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Works out what the place columns of a map measure. */
final class PlaceFinder {
    private static final Set<String> LONGITUDES = Set.of("lon", "long", "lng", "longitude");
    private static final Set<String> LATITUDES = Set.of("lat", "latitude");

    /** Rows whose directions average to less than this length have no centre to speak of. */
    private static final double LEAST_REGIONAL_LENGTH = 0.5;

    private final List<Feature> features;
    private final TableStatistics statistics;
    private final Points sample;

    PlaceFinder(List<Feature> features, TableStatistics statistics, Points sample) {
        this.features = features;
        this.statistics = statistics;
        this.sample = sample;
    }

    /** Projected coordinates may be small numbers too, so values alone never make degrees. */
    Place find(Surface surface, Notes notes) {
        int[] space = Arrays.stream(Feature.withRole(Feature.Role.SPACE, features))
                .filter(at -> !Double.isNaN(statistics.least[at]))
                .toArray();
        if (surface == Surface.NONE || space.length == 0) {
            return Place.NONE;
        }
        int[] longitudes = named(space, LONGITUDES);
        int[] latitudes = named(space, LATITUDES);
        boolean named = longitudes.length == 1 && latitudes.length == 1 && longitudes[0] != latitudes[0];
        int[] ordered = named
                ? IntStream.concat(IntStream.of(longitudes[0], latitudes[0]), Arrays.stream(space))
                        .distinct()
                        .toArray()
                : space;
        boolean sphere = surface == Surface.SPHERE || (surface == Surface.AUTO && named);
        Optional<String> fault = sphere ? faultAsDegrees(ordered) : Optional.empty();
        if (fault.isPresent() && surface == Surface.SPHERE) {
            throw new InvalidInputException("Expert option 'distance' is 'sphere', but " + fault.get()
                    + ". Name the longitude and then the latitude, in degrees, or set the option to plane.");
        }
        fault.ifPresent(text -> notes.warn("The place is named like longitude and latitude, but " + text
                + ", so distances are taken on a plane. Mend the values, or set the expert option distance=plane."));
        Place place = sphere && fault.isEmpty() ? onSphere(ordered) : onPlane(ordered);
        notes.chose(
                "map",
                place.isSphere()
                        ? "on the sphere, with longitude " + nameOf(ordered[0]) + " and latitude " + nameOf(ordered[1])
                        : Arrays.stream(ordered)
                                .mapToObj(this::nameOf)
                                .collect(Collectors.joining(", ", "on a plane, by ", "")));
        return place;
    }

    /** Those with one of the words in their name, as in pickup_lat or decimalLatitude. */
    private int[] named(int[] space, Set<String> words) {
        return Arrays.stream(space)
                .filter(at -> Arrays.stream(nameOf(at).split("[^\\p{L}]+|(?<=\\p{Ll})(?=\\p{Lu})", -1))
                        .anyMatch(word -> words.contains(word.toLowerCase(Locale.ROOT))))
                .toArray();
    }

    private Optional<String> faultAsDegrees(int[] ordered) {
        return ordered.length < 2
                ? Optional.of("the place has one column")
                : beyond(ordered[0], 360).or(() -> beyond(ordered[1], 90));
    }

    private Optional<String> beyond(int feature, int limit) {
        return DoubleStream.of(statistics.least[feature], statistics.greatest[feature])
                .filter(value -> Math.abs(value) > limit)
                .mapToObj(value -> "column '" + nameOf(feature) + "' holds "
                        + features.get(feature).text(value) + ", which is beyond " + limit + " degrees")
                .findFirst();
    }

    private Place onSphere(int[] ordered) {
        double[] sum = new double[3];
        int count = 0;
        for (int row = 0; row < sample.count(); row++) {
            if (!Double.isNaN(sample.get(row, ordered[0]) + sample.get(row, ordered[1]))) {
                Vectors.addScaled(sum, 1, Place.direction(sample.get(row, ordered[0]), sample.get(row, ordered[1])));
                count++;
            }
        }
        return scaled(
                ordered,
                nameOf(ordered[1]),
                Place.degrees(sum),
                Math.sqrt(Vectors.dot(sum, sum)) < LEAST_REGIONAL_LENGTH * count);
    }

    private Place onPlane(int[] ordered) {
        return scaled(
                ordered,
                "",
                Vectors.of(
                        2,
                        at -> at < ordered.length
                                ? Arrays.stream(sample.column(ordered[at]))
                                        .filter(Double::isFinite)
                                        .average()
                                        .orElse(statistics.least[ordered[at]])
                                : 0),
                false);
    }

    /** In the unit that gives the horizontal axes a mean square of about 1, as other standardised features have. */
    private Place scaled(int[] ordered, String latitude, double[] centre, boolean global) {
        double[] offsets = new Place(ordered, latitude, centre, global, 1)
                .positions(sample)
                .values();
        double unit = Math.sqrt(Vectors.dot(offsets, offsets) / sample.count() / Math.min(2, ordered.length));
        boolean varies = Arrays.stream(ordered).limit(2).anyMatch(at -> statistics.least[at] < statistics.greatest[at]);
        return new Place(ordered, latitude, centre, global, varies && unit > 0 ? unit : 1);
    }

    private String nameOf(int feature) {
        return features.get(feature).name();
    }
}
