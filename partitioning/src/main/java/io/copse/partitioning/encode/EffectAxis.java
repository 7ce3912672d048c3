package io.copse.partitioning.encode;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.FoldPlan;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A category of many levels as one coordinate, its level's random effect, so that levels that behave alike lie close.
 *
 * @param scale how much of the standardised label one unit of the coordinate is
 * @param unknownVariance of an unknown level's effect about its place, in standardised labels
 * @param places of each level in turn, then of "missing"
 * @param foldPlaces where training rows lie: the places without each fold's rows, whose labels they would give away
 * @param fallback places an unknown level, which otherwise lies at zero
 */
record EffectAxis(
        boolean knowsMissing,
        double scale,
        double unknownVariance,
        double[] places,
        double[][] foldPlaces,
        @Nullable LevelRegression fallback)
        implements Axis {
    /** Effects below this share of the noise's deviation are not blown up to a coordinate of full size. */
    private static final double LEAST_SCALE = 0.1;

    /** Up to so many levels, the folds' places are saved, so that a training row's level can be told. */
    private static final int MOST_TOLD_LEVELS = 100;

    static EffectAxis of(RandomEffect term, CrossFit fit, long[] hashes, double noiseVariance, boolean hasMissing) {
        double variance = noiseVariance / term.priorWeight();
        double deviation = Spread.of(Vectors.of(
                        hashes.length,
                        row -> fit.withoutFold()[Block.foldOf(hashes[row], FoldPlan.FINE_FOLDS)][term.slotOfRow[row]]))
                .deviation();
        double scale = Math.max(deviation, LEAST_SCALE * Math.sqrt(noiseVariance));
        // If no level has rows in two folds, experts train at zero alone, and could make nothing of another place.
        double factor = deviation > 0 ? 1 / scale : 0;
        UnaryOperator<double[]> scaled = effects -> Vectors.of(effects.length, slot -> factor * effects[slot]);
        return new EffectAxis(
                hasMissing,
                scale,
                variance,
                scaled.apply(fit.effects()),
                Arrays.stream(fit.withoutFold()).map(scaled).toArray(double[][]::new),
                null);
    }

    static EffectAxis read(BinaryReader in) {
        EffectAxis axis = new EffectAxis(
                in.readBoolean(),
                in.readDouble(),
                in.readDouble(),
                in.readDoubles(),
                new double[0][],
                in.readBoolean() ? LevelRegression.read(in) : null);
        in.require(axis.places.length > 0 && axis.unknownVariance >= 0, "a category without effects");
        return axis;
    }

    static EffectAxis readWithFolds(BinaryReader in) {
        EffectAxis axis = read(in);
        double[][] folds = new double[in.readCount(Double.BYTES)][];
        Arrays.setAll(folds, fold -> in.readDoubles(axis.places.length));
        return new EffectAxis(axis.knowsMissing, axis.scale, axis.unknownVariance, axis.places, folds, axis.fallback);
    }

    boolean savesFolds() {
        return foldPlaces.length > 0 && places.length - 1 <= MOST_TOLD_LEVELS;
    }

    @Override
    public void write(BinaryWriter out) {
        writeWithoutFolds(out);
        if (savesFolds()) {
            out.writeInt(foldPlaces.length);
            Arrays.stream(foldPlaces).forEach(out::writeDoubles);
        }
    }

    void writeWithoutFolds(BinaryWriter out) {
        out.writeBoolean(knowsMissing);
        out.writeDouble(scale);
        out.writeDouble(unknownVariance);
        out.writeDoubles(places);
        out.writeBoolean(fallback != null);
        if (fallback != null) {
            fallback.write(out);
        }
    }

    /** With a regression for unknown levels, whose variance loses what it explains. */
    EffectAxis withFallback(LevelRegression regression) {
        double explained = regression.meanSquare() - regression.leaveOneOutError();
        double remaining = Math.max(
                unknownVariance - explained * scale * scale,
                unknownVariance * regression.leaveOneOutError() / regression.meanSquare());
        return new EffectAxis(knowsMissing, scale, remaining, places, foldPlaces, regression);
    }

    @Override
    public int width() {
        return 1;
    }

    @Override
    public boolean isEffect(int offset) {
        return true;
    }

    @Override
    public void place(double code, double[] coordinates, int at) {
        coordinates[at] = placeAmong(places, code);
    }

    @Override
    public void placeForTraining(double code, long hash, double[] coordinates, int at) {
        coordinates[at] =
                placeAmong(foldPlaces.length == 0 ? places : foldPlaces[Block.foldOf(hash, foldPlaces.length)], code);
    }

    @Override
    public double restore(double[] coordinates, int at) {
        int[] slots = IntStream.range(0, savesFolds() ? places.length : 0)
                .filter(slot -> Arrays.stream(foldPlaces).anyMatch(fold -> fold[slot] == coordinates[at]))
                .toArray();
        return slots.length == 1 && slots[0] < places.length - 1 ? slots[0] : Double.NaN;
    }

    @Override
    public boolean isUnknown(double code) {
        return code == Feature.UNSEEN || (Double.isNaN(code) && !knowsMissing);
    }

    private double placeAmong(double[] bySlot, double code) {
        return isUnknown(code) ? 0 : bySlot[Double.isNaN(code) ? bySlot.length - 1 : (int) code];
    }
}
