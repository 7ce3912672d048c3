package io.copse.partitioning.matern;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Rows;
import io.copse.kernels.dense.Kernel;
import io.copse.kernels.expert.CellShape;
import io.copse.kernels.expert.ExpertFamily;
import io.copse.kernels.expert.ExpertPrior;
import io.copse.kernels.expert.Pilot;
import io.copse.kernels.expert.Settings;
import io.copse.partitioning.local.Fusion;
import java.util.List;
import java.util.Set;

/**
 * Dense GPs that share one kernel. Neighbouring experts are correlated either by overlapping rows or, with the option
 * {@code form=exact}, through {@link io.copse.kernels.cpoe.CorrelatedModel}.
 */
public final class MaternFamily implements ExpertFamily {
    private static final String FORM_OPTION = "form";
    private static final String SPARSITY_OPTION = "sparsity";
    private static final String BLOCKS_OPTION = "blocks";
    private static final String PRIOR_OPTION = "prior-width";
    private static final String EXACT = "exact";
    private static final List<String> FORMS = List.of("overlap", EXACT);

    private static final int BLOCK_ROWS = 256;
    private static final int CORRELATION_DEGREE = 3;
    private static final int CELLS_ASKED = 3;

    /** Up to this many rows, one exact GP costs no more than overlapping experts would. */
    private static final int SINGLE_EXPERT_ROWS = 1536;

    /** A larger covariance matrix does not fit in one buffer. */
    private static final int MOST_MATRIX_ROWS = 14_000;

    private static final int BLOCKS_PER_CELL = 16;
    private static final int MOST_BLOCKS_PER_CELL = 256;
    private static final int EXACT_CELLS_ASKED = 2;

    @Override
    public String name() {
        return "matern";
    }

    @Override
    public Set<String> optionNames() {
        return Set.of(FORM_OPTION, SPARSITY_OPTION, BLOCKS_OPTION, PRIOR_OPTION);
    }

    @Override
    public ExpertPrior pilot(Rows sample, Pilot pilot) {
        Settings settings = pilot.settings();
        int rows = pilot.totalRows() <= SINGLE_EXPERT_ROWS ? SINGLE_EXPERT_ROWS : BLOCK_ROWS;
        CellShape blocks = new CellShape(rows, CORRELATION_DEGREE, 1, CELLS_ASKED).overriddenBy(settings);
        requireBoundedMatrices(blocks, pilot.totalRows());
        Layout layout = layout(settings, blocks, pilot.totalRows());
        double priorWidth = settings.numberOption(
                PRIOR_OPTION, KernelSearch.PRIOR_WIDTH, width -> width >= 0, "a positive number, or 0 for no prior");

        Kernel kernel = new KernelSearch(sample, pilot, priorWidth > 0 ? priorWidth : Double.POSITIVE_INFINITY).find();
        pilot.notes().chose("kernel", kernel.outline());
        pilot.notes()
                .chose(
                        "correlation",
                        settings.choiceOption(FORM_OPTION, FORMS) + ", degree " + blocks.correlationDegree());
        boolean rescales = settings.calibrate() && pilot.totalRows() > blocks.maxRows();
        Metric metric = Metric.of(kernel, sample.dimensions());
        return new MaternPrior(kernel.stretched(metric.stretches()), metric, layout, rescales);
    }

    @Override
    public ExpertPrior read(BinaryReader in) {
        return MaternPrior.read(in);
    }

    private static Layout layout(Settings settings, CellShape blocks, long totalRows) {
        if (!settings.choiceOption(FORM_OPTION, FORMS).equals(EXACT)) {
            for (String option : List.of(SPARSITY_OPTION, BLOCKS_OPTION)) {
                if (settings.expertOptions().containsKey(option)) {
                    throw new InvalidInputException("Expert option '" + option
                            + "' belongs to the exact correlated model; add the option form=exact or leave it out.");
                }
            }
            return new Layout.Overlapping(blocks);
        }
        double sparsity =
                settings.numberOption(SPARSITY_OPTION, 1, share -> share > 0 && share <= 1, "above 0 and at most 1");
        long cellRows =
                (long) blocks.maxRows() * settings.intOption(BLOCKS_OPTION, BLOCKS_PER_CELL, 1, MOST_BLOCKS_PER_CELL);
        return new Layout.Correlated(
                new CellShape((int) Math.min(totalRows, cellRows), 1, 1, EXACT_CELLS_ASKED),
                blocks.maxRows(),
                blocks.correlationDegree(),
                sparsity,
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
