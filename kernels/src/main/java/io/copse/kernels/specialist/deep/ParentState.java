package io.copse.kernels.specialist.deep;

/** One parent at one row: its standard score, and the logarithms of the factors that the third layer puts on its length and magnitude. */
record ParentState(double score, double logStretch, double logGain) {
    static final ParentState START = new ParentState(0, 0, 0);

    /** The state a gap later, given a standard normal innovation for each of its numbers. */
    ParentState next(DeepPrior prior, double gap, double ofScore, double ofStretch, double ofGain) {
        if (!prior.hasGrandparents()) {
            double reach = gap / prior.parentLength();
            return new ParentState(Math.exp(-reach) * score + renewal(reach) * ofScore, 0, 0);
        }
        double above = gap / prior.grandparentLength();
        double fresh = DeepPrior.GRANDPARENT_DEVIATION * renewal(above);
        double stretch = Math.exp(-above) * logStretch + fresh * ofStretch;
        double gain = Math.exp(-above) * logGain + fresh * ofGain;
        double reach = reach(prior, gap, stretch);
        return new ParentState(Math.exp(-reach) * score + renewal(reach) * Math.exp(gain) * ofScore, stretch, gain);
    }

    /** A gap in the parent's lengths. */
    static double reach(DeepPrior prior, double gap, double logStretch) {
        return gap / prior.parentLength() * Math.exp(-logStretch);
    }

    /** The deviation of what a Matérn 1/2 process of deviation 1 gains over so many of its lengths. */
    static double renewal(double reach) {
        return Math.sqrt(-Math.expm1(-2 * reach));
    }
}
