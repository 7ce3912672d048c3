package io.copse.kernels.likelihood;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.util.Arrays;
import java.util.List;

/**
 * A loss of a label and its predicted mean. Families add up a <i>score</i>, which is the link of the mean. Each link is
 * the canonical one, so that the gradient and the Hessian, both by the score, follow from the mean alone.
 */
public enum Objective {
    SQUARED_ERROR("MEAN"),
    /** For labels that are not negative. As a quasi-likelihood it aims at the mean, whether or not they are counts. */
    POISSON("LOG"),
    /** For labels that are 0 or 1. */
    LOGISTIC("LOGIT");

    /** Keeps a probability off 0 and 1. */
    private static final double EDGE = 1e-9;

    private final String savedName;

    Objective(String savedName) {
        this.savedName = savedName;
    }

    public static Objective read(BinaryReader in) {
        List<String> names =
                Arrays.stream(values()).map(objective -> objective.savedName).toList();
        return values()[names.indexOf(in.readChoice(names.toArray(String[]::new), "objective"))];
    }

    public void write(BinaryWriter out) {
        out.writeString(savedName);
    }

    public double link(double mean) {
        return switch (this) {
            case SQUARED_ERROR -> mean;
            case POISSON -> Math.log(Math.max(Double.MIN_NORMAL, mean));
            case LOGISTIC -> Math.log(Math.max(EDGE, mean) / Math.max(EDGE, 1 - mean));
        };
    }

    /** The inverse of the link. */
    public double mean(double score) {
        return this == SQUARED_ERROR ? score : this == POISSON ? Math.exp(score) : 1 / (1 + Math.exp(-score));
    }

    /** Half the deviance, which is 0 where the mean is the label. */
    public double loss(double label, double mean) {
        return switch (this) {
            case SQUARED_ERROR -> (label - mean) * (label - mean) / 2;
            case POISSON -> label * (link(label) - link(mean)) - label + mean;
            case LOGISTIC -> -Math.log(Math.max(Double.MIN_NORMAL, 1 - Math.abs(label - mean)));
        };
    }

    public double gradient(double label, double mean) {
        return mean - label;
    }

    public double hessian(double mean) {
        return this == SQUARED_ERROR ? 1 : this == POISSON ? mean : mean * (1 - mean);
    }
}
