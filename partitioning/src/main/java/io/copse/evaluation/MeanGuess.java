package io.copse.evaluation;

import java.io.Serializable;

/** What a model is measured against: always predicting the mean of the labels that are scored. */
final class MeanGuess implements Serializable {
    private static final long serialVersionUID = 1L;

    private long rows;
    private double mean;
    private double squares;
    private double errors;

    void add(double label, double predicted) {
        add(1, label, 0, predicted - label);
    }

    void merge(MeanGuess other) {
        add(other.rows, other.mean, other.squares, other.errors);
    }

    double rmse() {
        return Math.sqrt(squares / rows);
    }

    /** The model's mean prediction less the mean label. */
    double bias() {
        return errors / rows;
    }

    private void add(long count, double ownMean, double ownSquares, double ownErrors) {
        if (count > 0) {
            double shift = ownMean - mean;
            squares += ownSquares + shift * shift * rows * count / (rows + count);
            rows += count;
            mean += shift * ((double) count / rows);
            errors += ownErrors;
        }
    }
}
