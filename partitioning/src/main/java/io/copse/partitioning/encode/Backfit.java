package io.copse.partitioning.encode;

import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** A mixed model of some rows: an intercept, a slope for each number and random effects, each fitted in turn. */
final class Backfit {
    private static final int SWEEPS = 16;

    /** Of the prior on a standardised number's slope, in standardised labels. */
    private static final double SLOPE_VARIANCE = 0.25;

    private static final double LEAST_NOISE_VARIANCE = 1e-8;

    private final Rows rows;
    private final List<SlopeTerm> slopes = new ArrayList<>();
    private final List<RandomEffect> terms;
    private final double[] residuals;
    private double intercept;
    private double noiseVariance = 1;

    private Backfit(Rows rows, Map<Integer, NumberAxis> numbers, List<Slotting> slottings) {
        this.rows = rows;
        numbers.forEach((feature, axis) -> slopes.add(new SlopeTerm(feature, axis, rows)));
        terms = slottings.stream()
                .map(slotting -> new RandomEffect(slotting, rows))
                .toList();
        residuals = rows.labels().clone();
    }

    /** Fits the numbers, given by feature, and then the slottings, each in their given order. */
    static Backfit of(Rows rows, Map<Integer, NumberAxis> numbers, List<Slotting> slottings) {
        Backfit fit = new Backfit(rows, numbers, slottings);
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            fit.updateEffects();
            fit.learnVariances();
        }
        fit.updateEffects();
        return fit;
    }

    List<RandomEffect> terms() {
        return terms;
    }

    double[] residuals() {
        return residuals;
    }

    double noiseVariance() {
        return noiseVariance;
    }

    AdditiveMean mean() {
        return new AdditiveMean(
                intercept,
                slopes.stream()
                        .map(term -> new AdditiveMean.LinearPart(term.feature, term.axis, term.slope))
                        .toList(),
                terms.stream().map(term -> term.slotting).toList(),
                terms.stream().map(term -> term.effects).toList());
    }

    private void updateEffects() {
        double shift = Vectors.dot(rows.weights(), residuals)
                / Arrays.stream(rows.weights()).sum();
        intercept += shift;
        Arrays.setAll(residuals, row -> residuals[row] - shift);
        for (SlopeTerm term : slopes) {
            term.update(residuals, rows.weights(), noiseVariance / SLOPE_VARIANCE);
        }
        for (RandomEffect term : terms) {
            term.update(residuals);
            intercept += term.centre();
        }
    }

    private void learnVariances() {
        double freedom = 1 + terms.stream().mapToDouble(RandomEffect::freedom).sum();
        for (SlopeTerm term : slopes) {
            freedom += term.squares / (term.squares + noiseVariance / SLOPE_VARIANCE);
        }
        double squares = 0;
        for (int row = 0; row < residuals.length; row++) {
            squares += rows.weights()[row] * residuals[row] * residuals[row];
        }
        // Terms that overlap count their freedom twice, so the sum may pass the number of rows.
        double spareRows = Math.max(rows.count() - freedom, Math.max(1, rows.count() / 10.0));
        noiseVariance = Math.max(LEAST_NOISE_VARIANCE, squares / spareRows);
        terms.forEach(term -> term.learnVariance(noiseVariance));
    }

    private static final class SlopeTerm {
        final int feature;
        final NumberAxis axis;
        final double[] values;
        final double squares;
        double slope;

        SlopeTerm(int feature, NumberAxis axis, Rows rows) {
            this.feature = feature;
            this.axis = axis;
            values = axis.standardise(rows.points().column(feature));
            squares = weightedProduct(values, rows.weights());
        }

        void update(double[] residuals, double[] weights, double priorWeight) {
            double next = (weightedProduct(residuals, weights) + slope * squares) / (squares + priorWeight);
            Vectors.addScaled(residuals, slope - next, values);
            slope = next;
        }

        private double weightedProduct(double[] others, double[] weights) {
            double sum = 0;
            for (int row = 0; row < values.length; row++) {
                sum += weights[row] * values[row] * others[row];
            }
            return sum;
        }
    }
}
