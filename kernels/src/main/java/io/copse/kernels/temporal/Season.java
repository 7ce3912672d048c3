package io.copse.kernels.temporal;

import io.copse.kernels.data.Points;
import io.copse.kernels.statespace.StateSpaceModel;

/**
 * The cosine and sine of a period's first harmonics. Solin and Särkkä (2014), "Explicit link between periodic covariance
 * functions and state space models", rotate the state; rotating the loading instead is the same process, with a diagonal
 * transition.
 *
 * @param skip harmonics that are multiples of this are left to a shorter season; 0 keeps all
 */
record Season(double period, int harmonics, int skip) implements TemporalBasis {
    @Override
    public int count() {
        return 2 * (harmonics - (skip == 0 ? 0 : harmonics / skip));
    }

    @Override
    public void evaluate(Points points, int row, double[] values, int offset) {
        double angle = angle(points.get(row, StateSpaceModel.TIME));
        double firstCosine = Math.cos(angle);
        double firstSine = Math.sin(angle);
        double cosine = firstCosine;
        double sine = firstSine;
        int at = offset;
        for (int harmonic = 1; harmonic <= harmonics; harmonic++) {
            if (has(harmonic)) {
                values[at++] = cosine;
                values[at++] = sine;
            }
            double nextCosine = cosine * firstCosine - sine * firstSine;
            sine = sine * firstCosine + cosine * firstSine;
            cosine = nextCosine;
        }
    }

    @Override
    public int order(int function) {
        int kept = function / 2;
        return 1 + kept + (skip == 0 ? 0 : kept / (skip - 1));
    }

    boolean has(int harmonic) {
        return skip == 0 || harmonic % skip != 0;
    }

    Season withHarmonics(int count) {
        return new Season(period, count, skip);
    }

    /** Whole periods are taken off without rounding, so the phase stays exact however late the time. */
    private double angle(double time) {
        double rest = Double.isNaN(time) ? 0 : Math.fma(-Math.rint(time / period), period, time);
        return 2 * Math.PI * rest / period;
    }
}
