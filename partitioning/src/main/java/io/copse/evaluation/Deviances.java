package io.copse.evaluation;

import io.copse.kernels.Defaults;
import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Mean deviances of the Tweedie family, for a model and for the guess of one rate times each row's exposure. */
@SuppressWarnings("EnumOrdinal") // They index this class's own sums.
final class Deviances implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The power of Tweedie's is 1.5. A deviance is not finite where a label or a prediction is outside its range. */
    enum Kind {
        POISSON("Poisson"),
        TWEEDIE("Tweedie"),
        GAMMA("gamma");

        final String title;

        Kind(String title) {
            this.title = title;
        }

        String key() {
            return name().toLowerCase(Locale.ROOT) + "Deviance";
        }

        double of(double label, double mean) {
            if (label < 0 || mean < 0) {
                return Double.NaN;
            }
            return 2
                    * switch (this) {
                        case POISSON -> label == 0 ? mean : label * Math.log(label / mean) - label + mean;
                        case TWEEDIE ->
                            label == 0
                                    ? 2 * Math.sqrt(mean)
                                    : 2 * Math.pow(Math.sqrt(label) - Math.sqrt(mean), 2) / Math.sqrt(mean);
                        case GAMMA -> Math.log(mean / label) + label / mean - 1;
                    };
        }
    }

    private static final int KINDS = Kind.values().length;

    private final double[] model = new double[KINDS];

    /** The sums from which the guess's deviances follow once its rate is known, by {@link Term}. */
    private final double[] terms = new double[Term.values().length];

    private enum Term {
        WEIGHT,
        LABEL,
        EXPOSURE,
        LABEL_LOG_RATE,
        ROOT_LABEL,
        ROOT_EXPOSURE,
        LABEL_OVER_ROOT,
        RATE,
        LOG_RATE,
        NOT_ZERO
    }

    private boolean fractions;

    void add(double label, double predicted, double exposure, double weight) {
        Arrays.stream(Kind.values()).forEach(kind -> model[kind.ordinal()] += weight * kind.of(label, predicted));
        double rate = label / exposure;
        double root = Math.sqrt(exposure);
        Vectors.addScaled(terms, weight, new double[] {
            1,
            label,
            exposure,
            label == 0 ? 0 : label * Math.log(rate),
            Math.sqrt(label),
            root,
            label / root,
            rate,
            Math.log(rate),
            label == 0 ? 0 : 1
        });
        fractions |= label != Math.rint(label);
    }

    void merge(Deviances other) {
        Vectors.addScaled(model, 1, other.model);
        Vectors.addScaled(terms, 1, other.terms);
        fractions |= other.fractions;
    }

    double of(Kind kind) {
        return model[kind.ordinal()] / terms[0];
    }

    double ofGuess(Kind kind) {
        double rate = mean(Term.LABEL) / mean(Term.EXPOSURE);
        return 2
                * switch (kind) {
                    case POISSON -> mean(Term.LABEL_LOG_RATE) - mean(Term.LABEL) * Math.log(rate);
                    case TWEEDIE ->
                        2 * mean(Term.LABEL_OVER_ROOT) / Math.sqrt(rate)
                                + 2 * Math.sqrt(rate) * mean(Term.ROOT_EXPOSURE)
                                - 4 * mean(Term.ROOT_LABEL);
                    case GAMMA -> Math.log(rate) - mean(Term.LOG_RATE) + mean(Term.RATE) / rate - 1;
                };
    }

    /** Gamma's for positive labels, Poisson's for counts with zeros, and Tweedie's for amounts with zeros. */
    Optional<Kind> suitable() {
        boolean amounts = fractions || mean(Term.LABEL) > Defaults.Tables.MOST_MEAN_COUNT * mean(Term.NOT_ZERO);
        return Stream.of(Kind.GAMMA, amounts ? Kind.TWEEDIE : Kind.POISSON)
                .filter(kind -> Double.isFinite(of(kind)))
                .findFirst();
    }

    private double mean(Term term) {
        return terms[term.ordinal()] / terms[0];
    }
}
