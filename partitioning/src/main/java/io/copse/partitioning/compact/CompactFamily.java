package io.copse.partitioning.compact;

import io.copse.InvalidInputException;
import io.copse.kernels.compact.CompactKernel;
import io.copse.kernels.compact.CompactSearch;
import io.copse.kernels.compact.VarianceMethod;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.dense.Kernel;
import io.copse.kernels.dense.Repeats;
import io.copse.kernels.expert.CellShape;
import io.copse.kernels.expert.ExpertFamily;
import io.copse.kernels.expert.ExpertPrior;
import io.copse.kernels.expert.Notes;
import io.copse.kernels.expert.Pilot;
import io.copse.kernels.expert.Settings;
import io.copse.kernels.spatial.FewDimensions;
import io.copse.kernels.spatial.Landmarks;
import io.copse.kernels.spatial.PointTree;
import io.copse.kernels.spatial.UserUnits;
import io.copse.partitioning.matern.KernelSearch;
import io.copse.partitioning.matern.Metric;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;

/**
 * Cells of {@link io.copse.kernels.compact.CompactGp}s. Dense blocks of the sample give the metric, and one patch of it
 * the kernel. One cell answers each query, since fusion would weigh cells by their variances and magnify their errors.
 */
public final class CompactFamily implements ExpertFamily {
    private static final String VARIANCE_OPTION = "variance";
    private static final String TOLERANCE_OPTION = "tolerance";
    private static final String NEIGHBOURS_OPTION = "neighbours";
    private static final String INDUCING_OPTION = "inducing";

    /** Twice the radius holds 2^d times the neighbours, so in more dimensions nothing is sparse. */
    private static final int MOST_DIMENSIONS = 4;

    /** The paper's. */
    private static final double TOLERANCE = 1e-3;

    private static final int NEIGHBOURS = 48;
    private static final int MOST_NEIGHBOURS = 1024;
    private static final int INDUCING = 64;
    private static final int MOST_INDUCING = 1024;
    private static final int CELL_ROWS = 2048;
    private static final int CORRELATION_DEGREE = 2;
    private static final int PATCH_ROWS = CELL_ROWS * CORRELATION_DEGREE;
    private static final int EVALUATIONS = 30;

    @Override
    public String name() {
        return "compact";
    }

    @Override
    public Set<String> optionNames() {
        return Set.of(VARIANCE_OPTION, TOLERANCE_OPTION, NEIGHBOURS_OPTION, INDUCING_OPTION);
    }

    @Override
    public ExpertPrior read(BinaryReader in) {
        return CompactPrior.read(in);
    }

    @Override
    public ExpertPrior pilot(Rows sample, Pilot pilot) {
        Settings settings = pilot.settings();
        FewDimensions.require(name(), sample.dimensions(), MOST_DIMENSIONS);
        CompactPrior.Options options = options(settings);
        int cellRows = pilot.totalRows() <= PATCH_ROWS ? PATCH_ROWS : CELL_ROWS;
        CellShape shape = new CellShape(cellRows, CORRELATION_DEGREE, 1, 1).overriddenBy(settings);

        KernelSearch blocks = new KernelSearch(sample, pilot);
        Kernel dense = blocks.findWithoutTrend();
        Metric metric = Metric.of(dense, sample.dimensions());
        Rows distinct = Repeats.of(sample.at(metric.stretch(sample.points()))).merged();
        int expertRows = (int) Math.min(distinct.count(), (long) shape.maxRows() * shape.correlationDegree());
        Rows patch = patch(distinct, Math.min(PATCH_ROWS, expertRows));
        // A patch that is smaller than an expert gets fewer inducing points, so that they are as far apart.
        int inducing = (int) Math.ceil((double) options.inducing() * patch.count() / expertRows);
        CompactSearch search = new CompactSearch(
                patch, Landmarks.among(patch.points(), inducing), options.neighbours(), blocks.leastNoise());
        CompactKernel kernel = search.maximise(search.guess(dense.noiseVariance()), EVALUATIONS);

        note(kernel, options, UserUnits.of(pilot.units()).stretched(metric.stretches()), pilot.notes());
        boolean rescales = settings.calibrate() && pilot.totalRows() > shape.maxRows();
        return new CompactPrior(kernel, search.widestRadius(), blocks.leastNoise(), metric, shape, options, rescales);
    }

    private static CompactPrior.Options options(Settings settings) {
        if (!settings.kernel().isEmpty()) {
            throw new InvalidInputException("Expert 'compact' has a kernel of its own and cannot use '"
                    + settings.kernel() + "'. Leave kernel out, or set expert to matern or hierarchical.");
        }
        boolean onlyTolerance = settings.expertOptions().containsKey(TOLERANCE_OPTION)
                && !settings.expertOptions().containsKey(VARIANCE_OPTION);
        return new CompactPrior.Options(
                onlyTolerance ? VarianceMethod.TREE : settings.enumOption(VARIANCE_OPTION, VarianceMethod.values()),
                settings.numberOption(
                        TOLERANCE_OPTION, TOLERANCE, share -> share >= 0 && share < 1, "at least 0 and below 1"),
                settings.intOption(NEIGHBOURS_OPTION, NEIGHBOURS, 1, MOST_NEIGHBOURS),
                settings.intOption(INDUCING_OPTION, INDUCING, 1, MOST_INDUCING));
    }

    /** The rows nearest to the first, which is a random one, in the order they had. */
    private static Rows patch(Rows rows, int count) {
        int[] nearest = new PointTree(rows.points()).nearest(rows.points(), 0, count, rows.count());
        Arrays.sort(nearest);
        return rows.select(nearest);
    }

    private static void note(CompactKernel kernel, CompactPrior.Options options, UserUnits units, Notes notes) {
        int[] axes = Indices.range(units.sizes().length);
        double[] radii = new double[axes.length];
        Arrays.fill(radii, kernel.radius());
        units.noteLengths(notes, "support radii", axes, radii);
        units.noteVariance(notes, "local variance", kernel.localVariance());
        units.noteVariance(notes, "global variance", kernel.globalVariance());
        units.noteVariance(notes, "noise variance", kernel.noiseVariance());
        notes.chose(
                "variances",
                options.method() == VarianceMethod.TREE
                        ? String.format(Locale.ROOT, "tree, within %s of the noise variance", options.tolerance())
                        : options.method() + ", exact");
    }
}
