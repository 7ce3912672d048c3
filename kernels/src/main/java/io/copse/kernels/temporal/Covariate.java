package io.copse.kernels.temporal;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.io.Serializable;

/** A column with an additive effect on a series. */
public record Covariate(String name, Shape shape) implements Serializable {
    /** What the effect may look like. Saved models hold these names. */
    public enum Shape {
        LINEAR,
        SMOOTH,
        LEVELS
    }

    public static Covariate read(BinaryReader in) {
        return new Covariate(in.readString(), in.readName(Shape.class));
    }

    public void write(BinaryWriter out) {
        out.writeString(name);
        out.writeString(shape.name());
    }

    /** The name of its component. */
    public String effectName() {
        return "effect_" + name;
    }
}
