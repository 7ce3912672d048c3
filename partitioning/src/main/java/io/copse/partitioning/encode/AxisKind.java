package io.copse.partitioning.encode;

import io.copse.kernels.data.BinaryReader;

/** The kinds of axis, as a saved model names them. */
enum AxisKind {
    NUMBER,
    INDICATORS,
    EFFECT,
    CALENDAR,
    CODE,
    STACKED,
    /** An effect, and then its places without each fold. */
    FOLDED_EFFECT;

    static AxisKind of(Axis axis) {
        if (axis instanceof NumberAxis || axis instanceof PlaceAxis) {
            return NUMBER;
        }
        if (axis instanceof StackedAxis) {
            return STACKED;
        }
        if (axis instanceof CodeAxis) {
            return CODE;
        }
        if (axis instanceof EffectAxis effect) {
            return effect.savesFolds() ? FOLDED_EFFECT : EFFECT;
        }
        return axis instanceof CategoryAxis ? INDICATORS : CALENDAR;
    }

    Axis read(BinaryReader in) {
        return switch (this) {
            case NUMBER -> NumberAxis.read(in);
            case INDICATORS -> CategoryAxis.read(in);
            case EFFECT -> EffectAxis.read(in);
            case FOLDED_EFFECT -> EffectAxis.readWithFolds(in);
            case CALENDAR -> CalendarAxis.read(in);
            case STACKED -> StackedAxis.read(in);
            case CODE -> CodeAxis.read(in);
        };
    }
}
