package io.copse.kernels.specialist.deep;

/**
 * The exact step of a Matérn 3/2 signal and its slope while its parents stand still. It replaces the paper's Taylor
 * expansion, which diverges over gaps longer than the length scale.
 *
 * @param rate the square root of 3 over the length
 * @param reach the gap times the rate
 * @param rough whether the signal is Matérn 1/2 instead, with the inverse length as its rate and an idle slope
 */
record FrozenStep(TwoByTwo transition, TwoByTwo noise, double rate, double reach, double variance, boolean rough) {
    private static final double FORGOTTEN = 100;

    /** An infinite gap gives the stationary distribution. */
    static FrozenStep of(double gap, double logLength, double logMagnitude, boolean rough) {
        double rate = (rough ? 1 : Math.sqrt(3)) * Math.exp(-logLength);
        double variance = Math.exp(2 * logMagnitude);
        double x = Math.min(FORGOTTEN, rate * gap);
        double decay = x < FORGOTTEN ? Math.exp(-x) : 0;
        if (rough) {
            return new FrozenStep(
                    new TwoByTwo(decay, 0, 0, 0),
                    new TwoByTwo(-variance * Math.expm1(-2 * x), 0, 0, variance),
                    rate,
                    x,
                    variance,
                    true);
        }
        double squared = decay * decay;
        // Over a short gap the closed forms cancel.
        double level = x < 0.01
                ? x * x * x * (4.0 / 3 - x * (2 - x * (1.6 - x * 8 / 9)))
                : 1 - squared * (1 + 2 * x * (1 + x));
        double slope = x < 1e-3 ? x * (4 - x * (8 - x * 28 / 3)) : 1 - squared * (1 - 2 * x * (1 - x));
        double cross = variance * rate * 2 * x * x * squared;
        return new FrozenStep(
                new TwoByTwo(decay * (1 + x), decay * x / rate, -decay * rate * x, decay * (1 - x)),
                new TwoByTwo(variance * level, cross, cross, variance * rate * rate * slope),
                rate,
                x,
                variance,
                false);
    }

    TwoByTwo transitionByLogLength() {
        if (rough) {
            return new TwoByTwo(reach * transition.a(), 0, 0, 0);
        }
        return new TwoByTwo(
                reach * rate * transition.b(),
                reach * transition.b(),
                (reach - 2) * transition.c(),
                (2 - reach) * rate * transition.b());
    }

    TwoByTwo noiseByLogLength() {
        double common = reach < FORGOTTEN ? 4 * variance * reach * Math.exp(-2 * reach) : 0;
        if (rough) {
            return new TwoByTwo(-common / 2, 0, 0, 0);
        }
        double cross = -noise.b() - common * rate * reach * (1 - reach);
        return new TwoByTwo(
                -common * reach * reach, cross, cross, -2 * noise.d() - common * Math.pow(rate * (1 - reach), 2));
    }
}
