package io.copse.kernels.specialist.exactmatern;

import java.util.Locale;

/** The part of the mean that is estimated by generalised least squares. */
public enum Trend {
    LINEAR,
    CONSTANT,
    NONE;

    int terms(int dimensions) {
        return switch (this) {
            case LINEAR -> 1 + dimensions;
            case CONSTANT -> 1;
            case NONE -> 0;
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
