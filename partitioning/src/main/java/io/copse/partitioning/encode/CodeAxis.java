package io.copse.partitioning.encode;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.partitioning.table.Feature;
import java.util.Arrays;

/**
 * A number that names something, such as a shop: the number itself, followed by its value's random effect.
 *
 * @param codes ascending; each one's position is its level
 */
record CodeAxis(NumberAxis number, double[] codes, EffectAxis effect) implements Axis {
    static CodeAxis read(BinaryReader in) {
        CodeAxis axis = new CodeAxis(NumberAxis.read(in), in.readDoubles(), EffectAxis.read(in));
        in.require(
                axis.effect.places().length == axis.codes.length + 1 && axis.effect.fallback() == null,
                "codes with other effects");
        return axis;
    }

    /** Negative if the value is none of the codes. Adding zero makes -0.0 the same code as 0. */
    static int positionAmong(double[] codes, double value) {
        return Arrays.binarySearch(codes, value + 0.0);
    }

    @Override
    public void write(BinaryWriter out) {
        number.write(out);
        out.writeDoubles(codes);
        effect.writeWithoutFolds(out);
    }

    @Override
    public int width() {
        return number.width() + 1;
    }

    @Override
    public boolean isMissingFlag(int offset) {
        return number.isMissingFlag(offset);
    }

    @Override
    public double unit(int offset) {
        return offset < number.width() ? number.unit(offset) : 1;
    }

    @Override
    public boolean isEffect(int offset) {
        return offset == number.width();
    }

    @Override
    public void place(double value, double[] coordinates, int at) {
        number.place(value, coordinates, at);
        effect.place(levelOf(value), coordinates, at + number.width());
    }

    @Override
    public void placeForTraining(double value, long hash, double[] coordinates, int at) {
        number.place(value, coordinates, at);
        effect.placeForTraining(levelOf(value), hash, coordinates, at + number.width());
    }

    @Override
    public boolean isUnknown(double value) {
        return effect.isUnknown(levelOf(value));
    }

    @Override
    public double unknownVariance() {
        return effect.unknownVariance();
    }

    @Override
    public double excess(double value) {
        return number.excess(value);
    }

    private double levelOf(double value) {
        int position = positionAmong(codes, value);
        return Double.isNaN(value) ? value : position < 0 ? Feature.UNSEEN : position;
    }
}
