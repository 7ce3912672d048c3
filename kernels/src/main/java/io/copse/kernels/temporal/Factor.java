package io.copse.kernels.temporal;

/**
 * How the coefficients of a {@link Component} change with time.
 *
 * @param length as the user fixed it, or NaN if it is learned
 * @param period of an oscillator or a drifting season, otherwise NaN
 */
record Factor(Kind kind, double length, double period) {
    enum Kind {
        MATERN12(1),
        MATERN32(2),
        MATERN52(3),
        TREND(3),
        DRIFT(1),
        OSCILLATOR(2);

        final int states;

        Kind(int states) {
            this.states = states;
        }
    }

    /** The length and, for an oscillator, the period. */
    int parameterCount() {
        return kind == Kind.OSCILLATOR ? 2 : 1;
    }

    Dynamics at(double[] parameters, int offset) {
        double fittedLength = Math.exp(parameters[offset]);
        return kind == Kind.OSCILLATOR
                ? new Oscillator(fittedLength, Math.exp(parameters[offset + 1]))
                : new Matern(kind.states, fittedLength);
    }
}
