package io.copse.partitioning.encode;

import static io.copse.kernels.Defaults.Encoding.MOST_CONTRASTS;

import io.copse.kernels.Rule;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Units;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.settings.Limits;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Constraints;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.Place;
import io.copse.partitioning.table.Sentinels;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Maps encoded rows to finite, standardised coordinates, and says what a query has that training did not. */
public final class Coordinates implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Stands where format version 1, which placed the features in their given order, has their count. */
    private static final int ORDER_FOLLOWS = -1;

    /** Stands there in place of that if the sentinels follow the axes. */
    private static final int SENTINELS_FOLLOW = -2;

    /** Stands there in place of that if a map follows the sentinels. */
    private static final int MAP_FOLLOWS = -3;

    private final MapCoordinates map;
    private final Sentinels sentinels;
    private final Axis[] axes;
    private final int[] order;
    private final int[] starts;
    private final int[] featureOf;
    private final int dimensions;

    private Coordinates(Axis[] given, int[] order, Sentinels sentinels, MapCoordinates map) {
        this.sentinels = sentinels;
        this.map = map;
        axes = map.widen(given);
        this.order = order;
        starts = new int[axes.length];
        int next = 0;
        for (int feature : order) {
            starts[feature] = next;
            next += axes[feature].width();
        }
        dimensions = next;
        featureOf = Arrays.stream(order)
                .flatMap(feature -> IntStream.range(0, axes[feature].width()).map(offset -> feature))
                .toArray();
    }

    public static Coordinates of(TrainingTable table) {
        return learn(table, learners(table, false), List.of(), feature -> true, false);
    }

    /** As {@link #of}, with the hour, weekday and season of each time among the features, where they help. */
    public static Coordinates withCalendar(TrainingTable table) {
        return learn(table, learners(table, true), List.of(), feature -> true, false);
    }

    /**
     * These coordinates of the table, or if some of its numbers are codes, others that have their random effects too.
     * Those suit boosted trees alone: they would keep local experts from following each code's own curve.
     */
    public Coordinates withCodes(TrainingTable table) {
        return withCodes(table, Constraints.NONE);
    }

    /**
     * The same under constraints. A monotone feature is no code, and does not help to place a new level. Nothing does if no rows may be
     * saved, since that keeps each level's mean features, and a level may have one row.
     */
    public Coordinates withCodes(TrainingTable table, Constraints constraints) {
        IntPredicate free = feature -> constraints.directionOf(table.features().get(feature)) == 0;
        List<AxisLearner> learners = learners(table, true);
        List<Slotting> codes = List.copyOf(learners.stream()
                .flatMap(learner -> learner.findCodes().stream())
                .filter(found -> free.test(found.feature()) && Rule.CODES.isOn())
                .collect(Collectors.toMap(
                        Slotting::feature, found -> found, (first, again) -> first, LinkedHashMap::new))
                .values());
        return codes.isEmpty() && constraints.isEmpty() && !table.place().isMap()
                ? this
                : learn(table, learners, codes, feature -> constraints.saveRows() && free.test(feature), true);
    }

    /** One for the label, or one for each contrast among its classes: a class against the rest, or of many classes a random mixture. */
    private static List<AxisLearner> learners(TrainingTable table, boolean withCalendar) {
        double[] shares = table.classes().shares();
        if (table.classes().outputs() == 1) {
            return List.of(new AxisLearner(table, withCalendar));
        }
        return IntStream.range(0, Math.min(MOST_CONTRASTS, shares.length))
                .mapToObj(contrast -> {
                    Random random = new Random(Hashes.combine(0, contrast));
                    double[] values = Vectors.of(
                            shares.length,
                            at -> shares.length > MOST_CONTRASTS ? random.nextGaussian() : at == contrast ? 1 : 0);
                    double mean = Vectors.dot(shares, values);
                    LabelScale scale = new LabelScale(
                            mean,
                            Math.sqrt(Vectors.dot(
                                    shares, Vectors.of(values.length, at -> Math.pow(values[at] - mean, 2)))));
                    return new AxisLearner(
                            table.relabelled(scale, label -> scale.standardise(values[(int) label])), withCalendar);
                })
                .toList();
    }

    private static Coordinates learn(
            TrainingTable table,
            List<AxisLearner> learners,
            List<Slotting> codes,
            IntPredicate describesLevels,
            boolean forTrees) {
        MapCoordinates map = new MapCoordinates(table.place(), forTrees);
        if (learners.size() > 1) {
            List<Axis[]> learned =
                    learners.stream().map(learner -> learner.learn(codes)).toList();
            return new Coordinates(
                    IntStream.range(0, table.features().size())
                            .mapToObj(feature -> StackedAxis.of(
                                    learned.stream().map(axes -> axes[feature]).toList()))
                            .toArray(Axis[]::new),
                    Feature.byName(table.features()),
                    table.sentinels(),
                    map);
        }
        AxisLearner learner = learners.get(0);
        Coordinates plain =
                new Coordinates(learner.learn(codes), Feature.byName(table.features()), table.sentinels(), map);
        if (!learner.hasEffects()) {
            return plain;
        }
        int[] candidates = IntStream.range(0, plain.dimensions)
                .filter(coordinate -> !plain.isEffect(coordinate) && describesLevels.test(plain.featureOf[coordinate]))
                .toArray();
        return new Coordinates(
                learner.axesWithFallbacks(plain.ofQueries(table.sample().rows().points()), candidates),
                plain.order,
                plain.sentinels,
                map);
    }

    /** Whether a coordinate is the estimated effect of a category's level or of a code. */
    public boolean isEffect(int coordinate) {
        return axes[featureOf[coordinate]].isEffect(coordinate - starts[featureOf[coordinate]]);
    }

    /** Whether it is 1 where the coordinate before it stands in for a missing number, and otherwise 0. */
    public boolean isMissingFlag(int coordinate) {
        return axes[featureOf[coordinate]].isMissingFlag(coordinate - starts[featureOf[coordinate]]);
    }

    /** Whether it is such an effect, and all that stands for its feature. */
    public boolean isCategoryEffect(int coordinate) {
        return axes[featureOf[coordinate]].first() instanceof EffectAxis;
    }

    /** The coordinate that a number or a time is itself, before any that it brings along. */
    public int startOf(int feature) {
        return starts[feature];
    }

    public boolean isCode(int feature) {
        return axes[feature].first() instanceof CodeAxis;
    }

    /** The variance that a value unknown to training adds, as a share of the label's; NaN if the encoding cannot tell. */
    public double unknownVariance(int feature) {
        return axes[feature].unknownVariance();
    }

    public static Coordinates read(BinaryReader in) {
        int count = in.readInt();
        in.require(count >= MAP_FOLLOWS && count <= Limits.FEATURES, "too many features");
        int[] order = count < 0 ? in.readInts() : Indices.range(count);
        in.require(
                Arrays.equals(Arrays.stream(order).sorted().toArray(), Indices.range(order.length)),
                "features in no order");
        in.require(order.length <= Limits.FEATURES, "too many features");
        Axis[] axes = new Axis[order.length];
        Arrays.setAll(axes, index -> readKind(in, count < 0).read(in));
        Sentinels sentinels = count <= SENTINELS_FOLLOW ? Sentinels.read(in, axes.length) : Sentinels.none(axes.length);
        MapCoordinates map = count == MAP_FOLLOWS
                ? new MapCoordinates(Place.read(in, axes.length), in.readBoolean())
                : MapCoordinates.NONE;
        in.require(
                Arrays.stream(map.place().features()).allMatch(feature -> axes[feature].first() instanceof NumberAxis),
                "a place that is no number");
        Coordinates coordinates = new Coordinates(axes, order, sentinels, map);
        for (Axis axis : axes) {
            LevelRegression fallback = fallbackOf(axis);
            in.require(fallback == null || fallback.fits(coordinates.dimensions), "a level predictor out of range");
        }
        return coordinates;
    }

    private static AxisKind readKind(BinaryReader in, boolean isNamed) {
        return isNamed ? in.readName(AxisKind.class) : in.readBoolean() ? AxisKind.INDICATORS : AxisKind.NUMBER;
    }

    public void write(BinaryWriter out) {
        out.writeInt(place().isMap() ? MAP_FOLLOWS : sentinels.isEmpty() ? ORDER_FOLLOWS : SENTINELS_FOLLOW);
        out.writeInts(order);
        for (Axis axis : axes) {
            out.writeString(AxisKind.of(axis).name());
            axis.write(out);
        }
        if (!sentinels.isEmpty() || place().isMap()) {
            sentinels.write(out);
        }
        if (place().isMap()) {
            place().write(out);
            out.writeBoolean(map.oblique());
        }
    }

    public Place place() {
        return map.place();
    }

    /** The least and the greatest training value of a feature that is a number. */
    public double[] range(int feature) {
        NumberAxis axis = axes[feature] instanceof CodeAxis code
                ? code.number()
                : axes[feature] instanceof PlaceAxis placed ? placed.number() : (NumberAxis) axes[feature];
        return new double[] {axis.least(), axis.greatest()};
    }

    public int features() {
        return axes.length;
    }

    public int dimensions() {
        return dimensions;
    }

    public Units units(LabelScale labelScale) {
        return new Units(
                featureOf.clone(),
                Vectors.of(
                        dimensions,
                        coordinate -> axes[featureOf[coordinate]].unit(coordinate - starts[featureOf[coordinate]])),
                labelScale.spread(),
                map.positionAxes(axes, starts),
                Arrays.stream(place().features()).skip(2).map(this::startOf).toArray());
    }

    public Points ofQueries(Points encoded) {
        Points placed = Points.zeros(encoded.count(), dimensions);
        for (int row = 0; row < encoded.count(); row++) {
            for (int feature = 0; feature < axes.length; feature++) {
                axes[feature].place(
                        sentinels.blanked(feature, encoded.get(row, feature)),
                        placed.values(),
                        row * dimensions + starts[feature]);
            }
        }
        map.fill(encoded, sentinels, axes, starts, placed);
        for (int feature : order) {
            placeUnknownLevels(feature, encoded, placed);
        }
        return placed;
    }

    private void placeUnknownLevels(int feature, Points encoded, Points placed) {
        LevelRegression fallback = fallbackOf(axes[feature]);
        if (fallback == null) {
            return;
        }
        int[] rows = IntStream.range(0, encoded.count())
                .filter(row -> isUnknown(feature, encoded.get(row, feature)))
                .toArray();
        if (rows.length > 0) {
            double[] places = fallback.predict(placed.select(rows));
            for (int i = 0; i < rows.length; i++) {
                placed.set(rows[i], starts[feature], places[i]);
            }
        }
    }

    private static @Nullable LevelRegression fallbackOf(Axis axis) {
        return axis instanceof EffectAxis effect ? effect.fallback() : null;
    }

    public Rows ofTrainingRows(Block block) {
        Points encoded = block.rows().points();
        Points placed = Points.zeros(encoded.count(), dimensions);
        for (int row = 0; row < encoded.count(); row++) {
            for (int feature = 0; feature < axes.length; feature++) {
                axes[feature].placeForTraining(
                        encoded.get(row, feature),
                        block.hashes()[row],
                        placed.values(),
                        row * dimensions + starts[feature]);
            }
        }
        map.fill(encoded, sentinels, axes, starts, placed);
        return block.rows().at(placed);
    }

    /** A placed training row as it was encoded, with NaN for what its coordinates do not tell. */
    public double[] restore(Points placed, int row) {
        double[] restored = Vectors.of(
                axes.length, feature -> axes[feature].restore(placed.values(), row * dimensions + starts[feature]));
        map.restore(placed, row, map.positionAxes(axes, starts), restored);
        return restored;
    }

    /** Adds up a quantity over the coordinates of each feature. */
    public double[] sumByFeature(double[] byCoordinate) {
        return Vectors.of(
                axes.length,
                feature -> Arrays.stream(byCoordinate, starts[feature], starts[feature] + axes[feature].width())
                        .sum());
    }

    /** Whether training saw nothing like this value: a new category, or a gap in a column that had none. */
    public boolean isUnknown(int feature, double value) {
        return axes[feature].isUnknown(sentinels.blanked(feature, value));
    }

    /** How far a value lies outside the feature's training range, in widths of that range. */
    public double excess(int feature, double value) {
        return axes[feature].excess(sentinels.blanked(feature, value));
    }
}
