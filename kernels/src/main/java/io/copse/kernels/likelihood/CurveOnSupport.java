package io.copse.kernels.likelihood;

/** The moments of a {@link QuantileCurve} that is moved, and then cut and rounded to a {@link Support}. */
record CurveOnSupport(QuantileCurve curve, Support support) {
    /** Whole numbers are summed one by one if the middle half of the curve is narrower than this. */
    private static final double NARROW = 6;

    /** The sum stops at this logit. */
    private static final double FARTHEST = 12;

    private static final int MOST_TERMS = 200;
    private static final int MOST_STEPS = 60;
    private static final double TOLERANCE = 1e-6;

    /** The mean rises with the shift, so Newton's steps are kept within a bracket. The mean lies inside the bounds. */
    CurvePlace placeAt(double mean) {
        double[] knots = curve.knots();
        double width = knots[QuantileCurve.MIDDLE + 2] - knots[QuantileCurve.MIDDLE - 2];
        double below = mean - knots[QuantileCurve.KNOTS - 1] - 1;
        double above = mean - knots[0] + 1;
        if (support.least() == Double.NEGATIVE_INFINITY
                && support.greatest() == Double.POSITIVE_INFINITY
                && !isNarrow()) {
            // Nothing is cut off, so the mean moves as far as the curve does, and the variance stays.
            CurveMoments moments = about(mean, 0);
            return new CurvePlace(-moments.excess, moments.squares - moments.excess * moments.excess);
        }
        double shift = 0;
        for (int step = 0; ; step++) {
            CurveMoments moments = about(mean, shift);
            if (step == MOST_STEPS
                    || Math.abs(moments.excess)
                            <= TOLERANCE
                                    * Math.min(
                                            width, Math.min(mean - support.least(), support.greatest() - mean) * 1e3)) {
                return new CurvePlace(shift, moments.squares);
            }
            below = moments.excess < 0 ? shift : below;
            above = moments.excess > 0 ? shift : above;
            double next = shift - moments.excess / moments.slope;
            shift = next > below && next < above ? next : (below + above) / 2;
        }
    }

    /** The shift that gives the wanted mean, and the variance there. */
    record CurvePlace(double shift, double variance) {}

    /**
     * CurveMoments about a centre.
     *
     * @param excess of the mean over the centre
     * @param slope of the mean by the shift
     */
    private record CurveMoments(double excess, double squares, double slope) {}

    private boolean isNarrow() {
        double[] knots = curve.knots();
        return support.whole() && knots[QuantileCurve.MIDDLE + 2] - knots[QuantileCurve.MIDDLE - 2] < NARROW;
    }

    private CurveMoments about(double centre, double shift) {
        if (isNarrow()) {
            return summed(centre, shift);
        }
        double excess = 0;
        double squares = 0;
        double slope = 0;
        for (int node = 0; node < QuantileCurve.NODES; node++) {
            double value = curve.valueOf(node) + shift;
            double gap = support.clamp(value) - centre;
            excess += QuantileCurve.weightOf(node) * gap;
            squares += QuantileCurve.weightOf(node) * gap * gap;
            slope += value > support.least() && value < support.greatest() ? QuantileCurve.weightOf(node) : 0;
        }
        // Sheppard's correction for the rounding.
        return new CurveMoments(excess, squares + (support.whole() ? slope / 12 : 0), slope);
    }

    /** From the whole number nearest the centre, each step outwards adds its tail's probability. */
    private CurveMoments summed(double centre, double shift) {
        double start = support.labelAt(centre);
        double excess = start - centre;
        double squares = excess * excess;
        double slope = 0;
        for (int side = -1; side <= 1; side += 2) {
            for (int term = 0; term < MOST_TERMS; term++) {
                double border = start + side * (term + 0.5);
                double logit = side * curve.logitAt(border - shift);
                if (border < support.least() || border > support.greatest() || (term > 0 && logit > FARTHEST)) {
                    break;
                }
                double beyond = QuantileCurve.sigmoid(-logit);
                excess += side * beyond;
                squares += 2 * side * (border - centre) * beyond;
                slope += beyond * (1 - beyond) * curve.steepnessAt(border - shift);
            }
        }
        return new CurveMoments(excess, squares, slope);
    }
}
