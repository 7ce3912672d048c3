package io.copse.kernels.temporal;

import io.copse.kernels.covariance.Matern;
import io.copse.kernels.statespace.Dynamics;
import io.copse.kernels.statespace.MaternDynamics;

/**
 * How the coefficients of a {@link Component} change with time.
 *
 * @param length as the user fixed it, or NaN if it is learned
 * @param period of an oscillator or a drifting season, otherwise NaN
 */
record TemporalFactor(TemporalForm kind, double length, double period) {
    enum TemporalForm {
        MATERN12(Matern.MATERN12),
        MATERN32(Matern.MATERN32),
        MATERN52(Matern.MATERN52),
        TREND(Matern.MATERN52),
        LINE(Matern.MATERN52),
        BEND(Matern.MATERN32),
        WALK(Matern.MATERN12),
        DAMPED(2),
        DRIFT(Matern.MATERN12),
        OSCILLATOR(2);

        final int states;

        TemporalForm(Matern matern) {
            this(matern.order());
        }

        TemporalForm(int states) {
            this.states = states;
        }

        /** Whether it holds a series' level, so that a forecast carries it on. */
        boolean isTrend() {
            return this == TREND || this == LINE || this == BEND || this == WALK || this == DAMPED;
        }
    }

    /** The length and, for an oscillator, the period. */
    int parameterCount() {
        return kind == TemporalForm.OSCILLATOR ? 2 : 1;
    }

    Dynamics at(double[] parameters, int offset) {
        double fittedLength = Math.exp(parameters[offset]);
        return switch (kind) {
            case OSCILLATOR -> new Oscillator(fittedLength, Math.exp(parameters[offset + 1]));
            case DAMPED -> new DampedSlope(fittedLength);
            default -> new MaternDynamics(kind.states, fittedLength);
        };
    }
}
