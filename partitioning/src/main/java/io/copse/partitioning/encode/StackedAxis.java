package io.copse.partitioning.encode;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A category or a code of a table of several classes: its effects on each of some contrasts among them, side by side. */
record StackedAxis(List<Axis> parts) implements Axis {
    /** One axis for a feature, from those that it has for each contrast. All but effects and cycles are the same for each. */
    static Axis of(List<Axis> axes) {
        List<Axis> effects = axes.stream()
                .filter(axis -> axis instanceof EffectAxis || axis instanceof CodeAxis)
                .toList();
        return effects.isEmpty()
                ? Collections.max(axes, Comparator.comparingInt(Axis::width))
                : new StackedAxis(effects);
    }

    static StackedAxis read(BinaryReader in) {
        AxisKind kind = in.readName(AxisKind.class);
        in.require(
                kind == AxisKind.EFFECT || kind == AxisKind.FOLDED_EFFECT || kind == AxisKind.CODE,
                "effects of an unknown kind");
        List<Axis> parts = Stream.generate(() -> kind.read(in))
                .limit(in.readCount(Double.BYTES))
                .toList();
        in.require(!parts.isEmpty(), "a category without effects");
        return new StackedAxis(parts);
    }

    @Override
    public void write(BinaryWriter out) {
        out.writeString(AxisKind.of(first()).name());
        out.writeInt(parts.size());
        parts.forEach(part -> part.write(out));
    }

    @Override
    public Axis first() {
        return parts.get(0);
    }

    @Override
    public int width() {
        return parts.size() * first().width();
    }

    @Override
    public double unit(int offset) {
        return first().unit(offset % first().width());
    }

    @Override
    public boolean isEffect(int offset) {
        return first().isEffect(offset % first().width());
    }

    @Override
    public void place(double value, double[] coordinates, int at) {
        for (int part = 0; part < parts.size(); part++) {
            parts.get(part).place(value, coordinates, at + part * first().width());
        }
    }

    @Override
    public void placeForTraining(double value, long hash, double[] coordinates, int at) {
        for (int part = 0; part < parts.size(); part++) {
            parts.get(part).placeForTraining(value, hash, coordinates, at + part * first().width());
        }
    }

    @Override
    public double restore(double[] coordinates, int at) {
        return first().restore(coordinates, at);
    }

    @Override
    public boolean isUnknown(double value) {
        return first().isUnknown(value);
    }

    @Override
    public double unknownVariance() {
        return parts.stream().mapToDouble(Axis::unknownVariance).average().orElseThrow();
    }

    @Override
    public double excess(double value) {
        return first().excess(value);
    }
}
