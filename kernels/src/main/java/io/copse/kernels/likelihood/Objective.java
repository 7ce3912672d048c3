package io.copse.kernels.likelihood;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * A loss of a label and its predicted mean. Families add up a <i>score</i>, which is the link of the mean. The gradient and the expected Hessian, both by the score, follow from the mean alone.
 */
public enum Objective {
    SQUARED_ERROR("MEAN"),
    /** For labels that are not negative. As a quasi-likelihood it aims at the mean, whether or not they are counts. */
    POISSON("LOG"),
    /** For labels that are 0 or 1. */
    LOGISTIC("LOGIT"),
    /** For one of several classes, whose label is 0 or 1. Its mean is a probability once {@link #means} has weighed it against the others'. */
    SOFTMAX("SOFTMAX"),
    /** For events per unit of exposure. Unlike {@link #POISSON}, it is also judged by its own deviance. */
    FREQUENCY("FREQUENCY"),
    /** For amounts with many zeros, whose variance grows as their mean to the power 1.5 (Jørgensen, 1987, "Exponential dispersion models"). */
    TWEEDIE("TWEEDIE"),
    /** For positive amounts, whose deviation grows as their mean. */
    GAMMA("GAMMA");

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
            case POISSON, SOFTMAX, FREQUENCY, TWEEDIE, GAMMA -> Math.log(Math.max(Double.MIN_NORMAL, mean));
            case LOGISTIC -> Math.log(Math.max(EDGE, mean) / Math.max(EDGE, 1 - mean));
        };
    }

    /** The inverse of the link. */
    public double mean(double score) {
        return this == SQUARED_ERROR ? score : this == LOGISTIC ? 1 / (1 + Math.exp(-score)) : Math.exp(score);
    }

    /** The means of some rows, from the scores of each of so many outputs in turn. */
    public double[] means(double[] scores, int outputs) {
        if (this != SOFTMAX) {
            return Vectors.of(scores.length, at -> mean(scores[at]));
        }
        double[] means = new double[scores.length];
        int rows = scores.length / outputs;
        for (int row = 0; row < rows; row++) {
            double most = Double.NEGATIVE_INFINITY;
            for (int at = row; at < scores.length; at += rows) {
                most = Math.max(most, scores[at]);
            }
            double total = 0;
            for (int at = row; at < scores.length; at += rows) {
                means[at] = Math.exp(scores[at] - most);
                total += means[at];
            }
            for (int at = row; at < scores.length; at += rows) {
                means[at] /= total;
            }
        }
        return means;
    }

    public boolean isOfClasses() {
        return this == LOGISTIC || this == SOFTMAX;
    }

    /** Half the deviance, which is 0 where the mean is the label. */
    public double loss(double label, double mean) {
        return switch (this) {
            case SQUARED_ERROR -> (label - mean) * (label - mean) / 2;
            case POISSON, FREQUENCY -> label * (link(label) - link(mean)) - label + mean;
            case TWEEDIE ->
                2 * Math.pow(Math.sqrt(label) - Math.sqrt(mean), 2) / Math.sqrt(Math.max(Double.MIN_NORMAL, mean));
            case GAMMA -> link(mean) - link(label) + label / mean - 1;
            case SOFTMAX -> -label * link(mean);
            case LOGISTIC -> -Math.log(Math.max(Double.MIN_NORMAL, 1 - Math.abs(label - mean)));
        };
    }

    public double gradient(double label, double mean) {
        return this == TWEEDIE ? (mean - label) / Math.sqrt(mean) : this == GAMMA ? 1 - label / mean : mean - label;
    }

    public double hessian(double mean) {
        return this == SQUARED_ERROR || this == GAMMA
                ? 1
                : isOfClasses() ? mean * (1 - mean) : this == TWEEDIE ? Math.sqrt(mean) : mean;
    }

    /** Of a label of this mean, but for a constant factor. */
    public double variance(double mean) {
        return this == GAMMA ? mean * mean : this == TWEEDIE ? mean * Math.sqrt(mean) : hessian(mean);
    }
}
