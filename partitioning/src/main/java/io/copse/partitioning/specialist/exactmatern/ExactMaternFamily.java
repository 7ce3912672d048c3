package io.copse.partitioning.specialist.exactmatern;

import io.copse.InvalidInputException;
import io.copse.kernels.covariance.Factor;
import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.covariance.KernelSpec;
import io.copse.kernels.covariance.Matern;
import io.copse.kernels.covariance.Metric;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.Repeats;
import io.copse.kernels.specialist.exactmatern.FisherScoring;
import io.copse.kernels.specialist.exactmatern.ProductMatern;
import io.copse.kernels.specialist.exactmatern.Trend;
import io.copse.partitioning.local.CellShape;
import io.copse.partitioning.local.ExpertFamily;
import io.copse.partitioning.local.ExpertPrior;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.KernelSearch;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.specialist.shared.FewDimensions;
import io.copse.partitioning.specialist.shared.UserUnits;
import java.util.Arrays;
import java.util.List;

/**
 * Large cells of {@link io.copse.kernels.specialist.exactmatern.IterativeGp}s that share one kernel. Dense blocks of the sample give
 * the smoothness and a start, and the exact likelihood of a large part of the sample gives the rest.
 */
public final class ExactMaternFamily implements ExpertFamily {

    private static final String EXACT = "exact";

    private static final int MOST_DIMENSIONS = 3;
    private static final int MOST_ROWS = 32_768;
    private static final int LEAST_PILOT_ROWS = 1024;
    private static final int CORRELATION_DEGREE = 2;

    /** The terms that one product in the pilot may sum, which holds the pilot to some tens of seconds. */
    private static final double PILOT_TERMS = 1e6;

    /** A cell is solved once and the pilot's rows many times. */
    private static final int CELL_TO_PILOT_ROWS = 4;

    private static final ExpertOption<Trend> TREND =
            ExpertOption.choice("trend", List.of(Trend.values()), "the part of the mean that least squares estimates");
    private static final ExpertOption<String> VARIANCE = ExpertOption.choice(
            "variance", List.of("nearest", EXACT), "from the nearest rows, or by a solve for each query");

    @Override
    public Declaration declaration() {
        return Declaration.of(
                "exact-matern",
                "large exact cells with a trend, in up to three dimensions",
                TREND,
                VARIANCE,
                UserUnits.LENGTHS);
    }

    @Override
    public boolean takesManyDimensions() {
        return false;
    }

    @Override
    public ExpertPrior read(BinaryReader in) {
        return ExactMaternPrior.read(in);
    }

    @Override
    public ExpertPrior pilot(Rows sample, FitContext context) {
        Settings settings = context.settings();
        FewDimensions.require(declaration().name(), sample.dimensions(), MOST_DIMENSIONS);
        requirePlainMatern(settings.kernel());
        Trend trend = TREND.in(settings);
        boolean exactVariance = VARIANCE.in(settings).equals(EXACT);
        boolean sharesLengths = UserUnits.sharesLengths(settings);

        KernelSearch blocks = new KernelSearch(sample, context);
        Kernel dense = blocks.findWithoutTrend();
        if (sharesLengths) {
            dense = UserUnits.of(context.units()).withEqualLengths(dense);
        }
        Metric metric = Metric.of(dense, sample.dimensions());
        ProductMatern start = asProduct(dense.stretched(metric.stretches()));
        int pilotRows = pilotRows(start);
        Rows distinct = Repeats.of(sample.at(metric.stretch(sample.points()))).merged();
        Rows few = distinct.select(Indices.range(Math.min(pilotRows, distinct.count())));
        FisherScoring.Estimate estimate =
                new FisherScoring(few, trend, blocks.leastNoise(), sharesLengths, settings.seed()).maximise(start);

        note(estimate, trend, UserUnits.of(context.units()).stretched(metric.stretches()), context.notes());
        CellShape shape = new CellShape(Math.min(MOST_ROWS, CELL_TO_PILOT_ROWS * pilotRows), CORRELATION_DEGREE, 1, 1)
                .overriddenBy(settings);
        boolean rescales = settings.calibrate() && context.totalRows() > shape.maxRows();
        return new ExactMaternPrior(metric, estimate.kernel(), trend, shape, exactVariance, rescales);
    }

    private void requirePlainMatern(String text) {
        boolean usable = text.isEmpty()
                || (KernelSpec.parse(text) instanceof KernelSpec.Term term
                        && Matern.named(term.name()).isPresent()
                        && term.arguments().isEmpty());
        if (!usable) {
            throw new InvalidInputException("Expert '" + declaration().name() + "' cannot use the kernel '" + text
                    + "'. Set kernel to" + " matern12, matern32 or matern52, or set expert to matern or hierarchical.");
        }
    }

    /** The nearest product form to a kernel of one factor. */
    private static ProductMatern asProduct(Kernel kernel) {
        Kernel.ScaledProduct only = kernel.products().get(0);
        Factor factor = only.factors().get(0);
        return new ProductMatern(
                factor.form().matern().orElse(Matern.MATERN52).order() - 1,
                Math.exp(only.logVariance()),
                Arrays.stream(factor.logLengths()).map(Math::exp).toArray(),
                kernel.noiseVariance());
    }

    /** A product sums degree + 1 terms on each axis, and halves the rows on each but the last. */
    private static int pilotRows(ProductMatern kernel) {
        int dimensions = kernel.lengths().length;
        double termsPerLevel = Math.pow(kernel.degree() + 1, dimensions);
        int rows = MOST_ROWS;
        while (rows > LEAST_PILOT_ROWS
                && rows * termsPerLevel * Math.pow(Integer.numberOfTrailingZeros(rows), dimensions - 1) > PILOT_TERMS) {
            rows /= 2;
        }
        return rows;
    }

    private static void note(FisherScoring.Estimate estimate, Trend trend, UserUnits units, Notes notes) {
        ProductMatern kernel = estimate.kernel();
        notes.chose("kernel", Matern.ofOrder(kernel.degree() + 1) + " on each axis");
        units.noteVariance(notes, "signal variance", kernel.variance());
        units.noteLengths(notes, "length scales", Indices.range(kernel.lengths().length), kernel.lengths());
        units.noteVariance(notes, "noise variance", kernel.noiseVariance());
        if (trend == Trend.LINEAR) {
            units.noteSlopes(notes, "trend slopes", estimate.slopes());
        }
    }
}
