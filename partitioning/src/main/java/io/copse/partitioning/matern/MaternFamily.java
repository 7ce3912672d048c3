package io.copse.partitioning.matern;

import static io.copse.kernels.Defaults.Cells.BLOCK_ROWS;
import static io.copse.kernels.Defaults.Cells.CELLS_ASKED;
import static io.copse.kernels.Defaults.Cells.CORRELATION_DEGREE;
import static io.copse.kernels.Defaults.Cells.FEW_ROWS_PER_LENGTH;
import static io.copse.kernels.Defaults.Cells.LEAST_NOISE_OF_ONE_CELL;
import static io.copse.kernels.Defaults.Cells.LEAST_QUICK_ROWS;
import static io.copse.kernels.Defaults.Cells.LEAST_ROWS_TO_HALVE;
import static io.copse.kernels.Defaults.Cells.LEAST_ROWS_TO_RESTART;
import static io.copse.kernels.Defaults.Cells.MOST_COST_OF_HALVING;
import static io.copse.kernels.Defaults.Cells.MOST_COST_OF_QUICK;
import static io.copse.kernels.Defaults.Cells.MOST_MAP_DIMENSIONS;
import static io.copse.kernels.Defaults.Cells.PRIOR_WIDTH;
import static io.copse.kernels.Defaults.Cells.QUICK_CELL_ROWS;
import static io.copse.kernels.Defaults.Cells.SINGLE_EXPERT_ROWS;

import io.copse.InvalidInputException;
import io.copse.kernels.Rule;
import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.covariance.Metric;
import io.copse.kernels.covariance.RadialKernel;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Units;
import io.copse.partitioning.fusion.Fusion;
import io.copse.partitioning.local.CellShape;
import io.copse.partitioning.local.ExpertFamily;
import io.copse.partitioning.local.ExpertPrior;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.KernelSearch;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Settings;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Dense GPs that share one kernel. Neighbouring experts are correlated either by overlapping rows or, with the option
 * {@code form=exact}, through {@link io.copse.kernels.matern.CorrelatedModel}.
 */
public final class MaternFamily implements ExpertFamily {

    private static final String EXACT = "exact";

    /** A larger covariance matrix does not fit in one buffer. */
    private static final int MOST_MATRIX_ROWS = 14_000;

    private static final double LEAST_STEADY_ROWS = 1;

    private static final int EXACT_CELLS_ASKED = 2;

    private static final ExpertOption<String> FORM =
            ExpertOption.choice("form", List.of("overlap", EXACT), "how neighbouring experts are correlated");
    private static final ExpertOption<Double> SPARSITY = ExpertOption.number(
            "sparsity",
            1,
            share -> share > 0 && share <= 1,
            "above 0 and at most 1",
            "with form=exact, the share of rows that are inducing points");
    private static final ExpertOption<Integer> BLOCKS =
            ExpertOption.whole("blocks", 16, 1, 256, "with form=exact, blocks in each cell");
    private static final ExpertOption<Double> WIDTH = ExpertOption.number(
            "prior-width",
            PRIOR_WIDTH,
            width -> width >= 0,
            "a positive number, or 0 for no prior",
            "deviation of the prior on log hyperparameters");

    private final Declaration declaration;
    private final Function<KernelSearch, Kernel> finder;
    private final Predicate<Units> suits;
    private final boolean blended;

    public MaternFamily() {
        this(false);
    }

    /** Beside other families, it saves the work that would add little to their blend. */
    public static MaternFamily forBlending() {
        return new MaternFamily(true);
    }

    /** On a map without covariates it would repeat the experts of {@link Kriging}. */
    private MaternFamily(boolean blended) {
        this(
                Declaration.of("matern", "smooth functions, or a kernel of your own", FORM, SPARSITY, BLOCKS, WIDTH),
                KernelSearch::find,
                units -> !units.isMap() || units.covariates().length > 0,
                blended);
    }

    /** With another way to choose the kernel. */
    MaternFamily(Declaration declaration, Function<KernelSearch, Kernel> finder, Predicate<Units> suits) {
        this(declaration, finder, suits, false);
    }

    private MaternFamily(
            Declaration declaration, Function<KernelSearch, Kernel> finder, Predicate<Units> suits, boolean blended) {
        this.declaration = declaration;
        this.finder = finder;
        this.suits = suits;
        this.blended = blended;
    }

    @Override
    public boolean suits(Units units) {
        return suits.test(units);
    }

    @Override
    public Declaration declaration() {
        return declaration;
    }

    @Override
    public ExpertPrior pilot(Rows sample, FitContext context) {
        Settings settings = context.settings();
        int rows = context.totalRows() <= SINGLE_EXPERT_ROWS ? SINGLE_EXPERT_ROWS : BLOCK_ROWS;
        CellShape blocks = new CellShape(rows, CORRELATION_DEGREE, 1, CELLS_ASKED).overriddenBy(settings);
        requireBoundedMatrices(blocks, context.totalRows());
        CellLayout layout = layout(settings, blocks, context.totalRows());
        boolean few = sample.count() < FEW_ROWS_PER_LENGTH * sample.dimensions() && Rule.NARROW_PRIOR.isOn();
        double priorWidth = WIDTH.in(settings)
                / (few && !WIDTH.isSetIn(settings) && settings.kernel().isEmpty() ? 2 : 1);

        KernelSearch search = new KernelSearch(sample, context, priorWidth > 0 ? priorWidth : Double.POSITIVE_INFINITY);
        Optional<Kernel> quick = quickKernel(search, layout, sample, context);
        Kernel kernel = quick.orElseGet(() -> finder.apply(search));

        boolean halved = settings.maxExpertRows() <= 0
                && layout instanceof CellLayout.Overlapping
                && context.totalRows() >= LEAST_ROWS_TO_HALVE
                && sample.dimensions() > MOST_MAP_DIMENSIONS
                && search.costOfHalving(kernel, rows * CORRELATION_DEGREE) < MOST_COST_OF_HALVING
                && Rule.HALVED_CELLS.isOn();
        if (layout instanceof CellLayout.Overlapping) {
            boolean noisy = halved || kernel.noiseVariance() >= LEAST_NOISE_OF_ONE_CELL;
            boolean alone =
                    blended && noisy && hasRowsAllAround(blocks, sample.dimensions(), context) && Rule.ONE_CELL.isOn();
            int cellRows = halved ? rows / 2 : quick.isPresent() && rows == BLOCK_ROWS ? QUICK_CELL_ROWS : rows;
            layout = new CellLayout.Overlapping(
                    new CellShape(cellRows, CORRELATION_DEGREE, 1, alone ? 1 : CELLS_ASKED).overriddenBy(settings));
        }

        // A map has several kernels, and its summary gives the variogram instead.
        if (!context.units().isMap()) {
            context.notes().chose("kernel", kernel.outline());
        }
        context.notes()
                .chose(
                        "correlation",
                        context.totalRows() > blocks.maxRows()
                                ? "neighbouring experts share rows (form " + FORM.in(settings) + ", degree "
                                        + blocks.correlationDegree() + ")"
                                : "none, since one expert holds every row");
        boolean rescales = settings.calibrate() && context.totalRows() > blocks.maxRows();
        Metric metric = Metric.of(kernel, sample.dimensions());
        Kernel stretched = kernel.stretched(metric.stretches());
        boolean factorFree = settings.calibrate()
                && layout instanceof CellLayout.Overlapping
                && RadialKernel.of(stretched, sample.dimensions()).isPresent();
        return new MaternPrior(stretched, metric, layout, rescales, factorFree ? LEAST_STEADY_ROWS : 0);
    }

    /** Beside other families, a kernel from small blocks will do if larger ones would predict little better. So will small cells. */
    private Optional<Kernel> quickKernel(KernelSearch search, CellLayout layout, Rows sample, FitContext context) {
        if (!blended
                || context.units().isMap()
                || !context.settings().kernel().isEmpty()
                || !(layout instanceof CellLayout.Overlapping)
                || sample.count() < LEAST_QUICK_ROWS
                || sample.count() >= LEAST_ROWS_TO_RESTART) {
            return Optional.empty();
        }
        KernelSearch quick = search.quick();
        Kernel kernel = finder.apply(quick);
        double cost = quick.costOfItsBlocks(kernel);
        // Large blocks that do much worse show a kernel that fits only the small ones.
        return Math.max(cost, 1 / cost) < MOST_COST_OF_QUICK && Rule.QUICK_SEARCH.isOn()
                ? Optional.of(kernel)
                : Optional.empty();
    }

    @Override
    public ExpertPrior read(BinaryReader in) {
        return MaternPrior.read(in, false);
    }

    @Override
    public ExpertPrior readVersionOne(BinaryReader in) {
        return MaternPrior.read(in, true);
    }

    /** Whether there are several cells, and each borrows enough to answer up to its border. On a map, gaps make that unsure. */
    private static boolean hasRowsAllAround(CellShape blocks, int dimensions, FitContext context) {
        return context.totalRows() > blocks.maxRows()
                && blocks.correlationDegree() >= CORRELATION_DEGREE
                && dimensions > MOST_MAP_DIMENSIONS
                && !context.units().isMap();
    }

    private static CellLayout layout(Settings settings, CellShape blocks, long totalRows) {
        if (!FORM.in(settings).equals(EXACT)) {
            for (ExpertOption<?> option : List.of(SPARSITY, BLOCKS)) {
                if (option.isSetIn(settings)) {
                    throw new InvalidInputException("Expert option '" + option.name()
                            + "' belongs to the exact correlated model; add the option form=exact or leave it out.");
                }
            }
            return new CellLayout.Overlapping(blocks);
        }

        long cellRows = (long) blocks.maxRows() * BLOCKS.in(settings);
        return new CellLayout.Correlated(
                new CellShape((int) Math.min(totalRows, cellRows), 1, 1, EXACT_CELLS_ASKED),
                blocks.maxRows(),
                blocks.correlationDegree(),
                SPARSITY.in(settings),
                Fusion.named(settings.fusion()));
    }

    private static void requireBoundedMatrices(CellShape blocks, long totalRows) {
        long rows = Math.min(totalRows, (long) blocks.maxRows() * blocks.correlationDegree());
        if (rows > MOST_MATRIX_ROWS) {
            throw new InvalidInputException("A Matérn expert would hold " + rows + " rows, and can hold at most "
                    + MOST_MATRIX_ROWS + ". Lower maxExpertRows (--max-expert-rows) or correlationDegree, or set expert"
                    + " to tree.");
        }
    }
}
