package io.copse.kernels.temporal;

import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.temporal.TemporalFactor.TemporalForm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Independent normal priors on a kernel's parameters, for labels of variance about 1. The search starts at their centres.
 * They are wide enough for a few hundred rows to overrule, and keep a short series from extreme values.
 *
 * @param deviations 0 for a parameter that is held fixed
 * @param names by which the parameters of different series' kernels are matched
 */
record Hyperprior(double[] centres, double[] deviations, List<String> names) {
    private static final double WIDE = 3;
    private static final double NARROW = 1;

    /** The terms that short series are forecast with get these, as so few rows settle little. */
    private static final double FIRM = 1.5;

    private static final double FIRM_SEASON = 2;

    /**
     * A trend's length is held at this many spans of the series, so that a forecast carries on its slope and its bend. Left
     * free, it shortens to follow wiggles that belong to other terms, and turns back soon after the last row.
     */
    private static final double TREND_SPANS = 10;

    /** Over one span, these lengths and scales give a straight line of any likely slope, and a random walk. */
    private static final double LINE_SPANS = 100;

    private static final double LINE_SCALE = 200;
    private static final double WALK_SPANS = 30;
    private static final double BEND_SCALE = 20;
    private static final double DAMPED_GAPS = 12;
    private static final double SEASON_SCALE = 0.3;
    private static final double MINOR_SCALE = 0.1;

    /** A season's first drift starts this many periods long. A second drift of it starts at the quick value. */
    private static final double SLOW_DRIFT_PERIODS = 100;

    private static final double QUICK_DRIFT_PERIODS = 3;

    static Hyperprior of(SeriesKernel kernel, Rows rows) {
        HyperpriorBuilder builder = new HyperpriorBuilder(kernel, rows);
        kernel.components().forEach(builder::add);
        builder.add("noise", Math.log(builder.stepDeviation / 2), builder.firm ? FIRM : WIDE);
        return new Hyperprior(builder.centres, builder.deviations, builder.names);
    }

    /** With the centres of the named parameters moved, unless they are fixed. */
    Hyperprior shifted(Map<String, Double> shifts) {
        return new Hyperprior(
                Vectors.of(
                        centres.length,
                        at -> centres[at] + (deviations[at] == 0 ? 0 : shifts.getOrDefault(names.get(at), 0.0))),
                deviations,
                names);
    }

    int[] free() {
        return IntStream.range(0, centres.length)
                .filter(at -> deviations[at] > 0)
                .toArray();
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

    /** What the noise's deviation would be if the latest labels, so many rows apart, differed by noise alone. */
    private static double stepDeviation(Rows rows, int lag) {
        int from = Math.max(lag, rows.count() - Sampling.RECENT_ROWS);
        double squares = 0;
        for (int row = from; row < rows.count(); row++) {
            double step = rows.labels()[row] - rows.labels()[row - lag];
            squares += step * step;
        }
        // One imagined step of the labels' own size, fading with the rows, covers a single or constant label.
        int steps = rows.count() - from + 1;
        return Math.sqrt((squares / 2 + 1.0 / steps) / steps);
    }

    private static final class HyperpriorBuilder {
        final double[] centres;
        final double[] deviations;
        final List<String> names = new ArrayList<>();
        final boolean firm;
        double stepDeviation;
        private int lag = 1;
        private final Sampling sampling;
        private final long materns;
        private final List<Double> driftingPeriods = new ArrayList<>();
        private int maternsSeen;

        HyperpriorBuilder(SeriesKernel kernel, Rows rows) {
            sampling = Sampling.of(rows);
            centres = new double[kernel.parameterCount()];
            deviations = new double[centres.length];
            materns = kernel.components().stream()
                    .filter(HyperpriorBuilder::isMatern)
                    .count();
            firm = kernel.components().stream()
                    .anyMatch(term -> term.isTrend() && term.factors().get(0).kind() != TemporalForm.TREND);
            stepDeviation = stepDeviation(rows, 1);
            for (double period : firm ? kernel.periods() : List.<Double>of()) {
                int season = (int) Math.round(period / sampling.gap());
                if (season > 1 && season < rows.count() - 2 && stepDeviation(rows, season) < stepDeviation) {
                    stepDeviation = stepDeviation(rows, season);
                    lag = season;
                }
            }
        }

        void add(Component component) {
            String name =
                    component.basis() instanceof Season season ? component.name() + season.period() : component.name();
            boolean line = component.isTrend() && component.factors().get(0).kind() == TemporalForm.LINE;
            add(
                    name,
                    Math.log(scale(component)),
                    line
                            ? 0
                            : !firm || component.isEffect()
                                    ? WIDE
                                    : component.basis() instanceof Season ? FIRM_SEASON : FIRM);
            if (component.basis().hasOrders()) {
                add(name + " fall", 1, NARROW);
            }
            maternsSeen += isMatern(component) ? 1 : 0;
            for (TemporalFactor factor : component.factors()) {
                if (Double.isNaN(factor.length())) {
                    add(
                            name + " length",
                            Math.log(length(component, factor)),
                            factor.kind() == TemporalForm.DAMPED
                                    ? 0.7
                                    : factor.kind().isTrend() ? 0 : firm ? FIRM : WIDE);
                } else {
                    add(name + " length", Math.log(factor.length()), 0);
                }
                if (factor.kind() == TemporalForm.OSCILLATOR) {
                    add(name + " period", Math.log(factor.period()), NARROW);
                }
                if (factor.kind() == TemporalForm.DRIFT) {
                    driftingPeriods.add(factor.period());
                }
            }
        }

        void add(String name, double centre, double deviation) {
            centres[names.size()] = centre;
            deviations[names.size()] = deviation;
            names.add(name);
        }

        private double scale(Component component) {
            if (component.isEffect()) {
                return MINOR_SCALE;
            }
            if (component.basis() instanceof Season season) {
                return driftingPeriods.contains(season.period()) ? MINOR_SCALE : SEASON_SCALE;
            }
            if (component.isTrend()) {
                double walkStep = stepDeviation / 2 / Math.sqrt(lag);
                return switch (component.factors().get(0).kind()) {
                    case LINE -> LINE_SCALE;
                    case BEND -> BEND_SCALE;
                    case WALK -> walkStep * Math.sqrt(WALK_SPANS / 2 * sampling.span() / sampling.gap());
                    case DAMPED -> 0.5 * walkStep * DAMPED_GAPS * Math.sqrt(DampedSlope.LEVEL_LENGTHS);
                    default -> 1;
                };
            }
            return !names.isEmpty() && isMatern(component)
                    ? (firm ? stepDeviation : Math.min(stepDeviation, SEASON_SCALE))
                    : 1;
        }

        private double length(Component component, TemporalFactor factor) {
            return switch (factor.kind()) {
                case TREND, BEND -> TREND_SPANS * sampling.span();
                case LINE -> LINE_SPANS * sampling.span();
                case WALK -> WALK_SPANS * sampling.span();
                case DAMPED -> DAMPED_GAPS * sampling.gap();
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
