package io.copse.kernels.temporal;

import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.temporal.TemporalFactor.TemporalForm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Independent normal priors on a kernel's parameters, for labels of variance about 1. The search starts at their
 * centres. They are wide enough for a few hundred rows to overrule, and keep a short series from extreme values.
 *
 * @param deviations 0 for a parameter that is held fixed
 */
record Hyperprior(double[] centres, double[] deviations) {
    private static final double WIDE = 3;
    private static final double NARROW = 1;

    /**
     * A trend's length is held at this many spans of the series, so that a forecast carries on its slope and its bend.
     * Left free, it shortens to follow wiggles that belong to other terms, and turns back soon after the last row.
     */
    private static final double TREND_SPANS = 10;

    private static final double SEASON_SCALE = 0.3;
    private static final double MINOR_SCALE = 0.1;

    /** A season's first drift starts this many periods long. A second drift of it starts at the quick value. */
    private static final double SLOW_DRIFT_PERIODS = 100;

    private static final double QUICK_DRIFT_PERIODS = 3;

    static Hyperprior of(SeriesKernel kernel, Rows rows) {
        HyperpriorBuilder builder = new HyperpriorBuilder(kernel, Sampling.of(rows), stepDeviation(rows));
        kernel.components().forEach(builder::add);
        builder.add(Math.log(builder.stepDeviation / 2), WIDE);
        return new Hyperprior(builder.centres, builder.deviations);
    }

    /** Adds the gradient of the negative log density, clears that of fixed parameters, and returns the value. */
    double penalise(double[] parameters, double[] gradient) {
        double penalty = 0;
        for (int i = 0; i < parameters.length; i++) {
            double distance = deviations[i] == 0 ? 0 : (parameters[i] - centres[i]) / deviations[i];
            gradient[i] = deviations[i] == 0 ? 0 : gradient[i] + distance / deviations[i];
            penalty += distance * distance / 2;
        }
        return penalty;
    }

    /** What the noise's deviation would be if the latest labels differed by noise alone. */
    private static double stepDeviation(Rows rows) {
        int from = Math.max(1, rows.count() - Sampling.RECENT_ROWS);
        double squares = 0;
        for (int row = from; row < rows.count(); row++) {
            double step = rows.labels()[row] - rows.labels()[row - 1];
            squares += step * step;
        }
        // One imagined step of the labels' own size, fading with the rows, covers a single or constant label.
        int steps = rows.count() - from + 1;
        return Math.sqrt((squares / 2 + 1.0 / steps) / steps);
    }

    private static final class HyperpriorBuilder {
        final double[] centres;
        final double[] deviations;
        final double stepDeviation;
        private final Sampling sampling;
        private final long materns;
        private final List<Double> driftingPeriods = new ArrayList<>();
        private int maternsSeen;
        private int count;

        HyperpriorBuilder(SeriesKernel kernel, Sampling sampling, double stepDeviation) {
            this.sampling = sampling;
            this.stepDeviation = stepDeviation;
            centres = new double[kernel.parameterCount()];
            deviations = new double[centres.length];
            materns = kernel.components().stream()
                    .filter(HyperpriorBuilder::isMatern)
                    .count();
        }

        void add(Component component) {
            add(Math.log(scale(component)), WIDE);
            if (component.basis().hasOrders()) {
                add(1, NARROW);
            }
            maternsSeen += isMatern(component) ? 1 : 0;
            for (TemporalFactor factor : component.factors()) {
                if (Double.isNaN(factor.length())) {
                    add(Math.log(length(component, factor)), factor.kind() == TemporalForm.TREND ? 0 : WIDE);
                } else {
                    add(Math.log(factor.length()), 0);
                }
                if (factor.kind() == TemporalForm.OSCILLATOR) {
                    add(Math.log(factor.period()), NARROW);
                }
                if (factor.kind() == TemporalForm.DRIFT) {
                    driftingPeriods.add(factor.period());
                }
            }
        }

        void add(double centre, double deviation) {
            centres[count] = centre;
            deviations[count++] = deviation;
        }

        private double scale(Component component) {
            if (component.isEffect()) {
                return MINOR_SCALE;
            }
            if (component.basis() instanceof Season season) {
                return driftingPeriods.contains(season.period()) ? MINOR_SCALE : SEASON_SCALE;
            }
            return count > 0 && isMatern(component) ? Math.min(stepDeviation, SEASON_SCALE) : 1;
        }

        private double length(Component component, TemporalFactor factor) {
            return switch (factor.kind()) {
                case TREND -> TREND_SPANS * sampling.span();
                case OSCILLATOR -> QUICK_DRIFT_PERIODS * factor.period();
                case DRIFT ->
                    factor.period()
                            * (driftingPeriods.contains(factor.period()) ? QUICK_DRIFT_PERIODS : SLOW_DRIFT_PERIODS);
                // Sums of Matérn kernels start from long to short, evenly spread in the logarithm.
                default ->
                    isMatern(component)
                            ? sampling.span()
                                    * Math.pow(sampling.gap() / sampling.span(), maternsSeen / (materns + 1.0))
                            : sampling.span();
            };
        }

        private static boolean isMatern(Component component) {
            return component.basis() instanceof TemporalBasis.One
                    && component.factors().stream()
                            .map(TemporalFactor::kind)
                            .allMatch(
                                    Arrays.asList(TemporalForm.MATERN12, TemporalForm.MATERN32, TemporalForm.MATERN52)
                                            ::contains);
        }
    }
}
