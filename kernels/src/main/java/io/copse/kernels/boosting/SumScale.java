package io.copse.kernels.boosting;

/** What a {@link TreeSum} adds up to, and by which loss it is fitted. */
public enum SumScale {
    /** The mean, by least squares. */
    MEAN,

    /**
     * The logarithm of the mean, for labels that are not negative and average about 1. Poisson's quasi-likelihood aims at the
     * mean itself, and needs no correction later.
     */
    LOG,

    /** The log odds of a label that is 0 or 1, by the log loss. */
    LOGIT;

    /** Keeps a probability off 0 and 1. */
    private static final double EDGE = 1e-9;

    public double sumAt(double mean) {
        return switch (this) {
            case MEAN -> mean;
            case LOG -> Math.log(Math.max(Double.MIN_NORMAL, mean));
            case LOGIT -> Math.log(Math.max(EDGE, mean) / Math.max(EDGE, 1 - mean));
        };
    }

    double meanAt(double sum) {
        return this == MEAN ? sum : this == LOG ? Math.exp(sum) : 1 / (1 + Math.exp(-sum));
    }

    /** The loss's second derivative by the sum. */
    double curvatureAt(double mean) {
        return this == MEAN ? 1 : this == LOG ? mean : mean * (1 - mean);
    }
}
