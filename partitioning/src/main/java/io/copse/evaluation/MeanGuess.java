package io.copse.evaluation;

import java.io.Serializable;

/** What a model is measured against: the scored labels' average rate, times each row's exposure. Without exposures, their mean. */
final class MeanGuess implements Serializable {
    private static final long serialVersionUID = 1L;

    private double weight;
    private double squaredWeights;
    private double label;
    private double exposure;
    private double errors;

    /** About the means, so that a large label loses no digits. */
    private double labelSquares;

    private double exposureSquares;
    private double products;

    void add(double rowLabel, double predicted, double rowExposure, double rowWeight) {
        shift(rowWeight, rowLabel, rowExposure);
        squaredWeights += rowWeight * rowWeight;
        errors += rowWeight * (predicted - rowLabel);
    }

    void merge(MeanGuess other) {
        shift(other.weight, other.label, other.exposure);
        squaredWeights += other.squaredWeights;
        errors += other.errors;
        labelSquares += other.labelSquares;
        exposureSquares += other.exposureSquares;
        products += other.products;
    }

    double rmse() {
        double rate = label / exposure;
        return Math.sqrt(Math.max(0, labelSquares - 2 * rate * products + rate * rate * exposureSquares) / weight);
    }

    /** The model's mean prediction less the mean label. */
    double bias() {
        return errors / weight;
    }

    double actualOverExpected() {
        return label / (label + bias());
    }

    /** How many rows of equal weight would say as much. */
    double effectiveRows() {
        return weight * weight / squaredWeights;
    }

    private void shift(double ownWeight, double ownLabel, double ownExposure) {
        if (ownWeight > 0) {
            double share = ownWeight / (weight + ownWeight);
            double labelShift = ownLabel - label;
            double exposureShift = ownExposure - exposure;
            labelSquares += labelShift * labelShift * weight * share;
            exposureSquares += exposureShift * exposureShift * weight * share;
            products += labelShift * exposureShift * weight * share;
            label += labelShift * share;
            exposure += exposureShift * share;
            weight += ownWeight;
        }
    }
}
