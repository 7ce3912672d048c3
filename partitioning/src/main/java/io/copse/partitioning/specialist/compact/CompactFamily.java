package io.copse.partitioning.specialist.compact;

import io.copse.InvalidInputException;
import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.covariance.Metric;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.DenseExpert;
import io.copse.kernels.gp.Repeats;
import io.copse.kernels.specialist.compact.BroadSurface;
import io.copse.kernels.specialist.compact.CompactGp;
import io.copse.kernels.specialist.compact.CompactKernel;
import io.copse.kernels.specialist.compact.CompactSearch;
import io.copse.kernels.specialist.compact.GapGrowth;
import io.copse.kernels.specialist.compact.VarianceMethod;
import io.copse.kernels.specialist.shared.neighbours.Landmarks;
import io.copse.kernels.specialist.shared.neighbours.PointTree;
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
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Cells of {@link io.copse.kernels.specialist.compact.CompactGp}s. Dense blocks of the sample give the metric, and one patch of it
 * the kernel. One cell answers each query, since fusion would weigh cells by their variances and magnify their errors.
 */
public final class CompactFamily implements ExpertFamily {

    /** Twice the radius holds 2^d times the neighbours, so in more dimensions nothing is sparse. */
    private static final int MOST_DIMENSIONS = 4;

    private static final int CELL_ROWS = 2048;
    private static final int CORRELATION_DEGREE = 2;
    private static final int PATCH_ROWS = CELL_ROWS * CORRELATION_DEGREE;
    private static final int EVALUATIONS = 30;
    private static final int PATCHES = 12;

    private static final ExpertOption<VarianceMethod> VARIANCE =
            ExpertOption.choice("variance", List.of(VarianceMethod.values()), "how variances are computed");
    private static final ExpertOption<Double> TOLERANCE = ExpertOption.number(
            "tolerance",
            1e-3,
            share -> share >= 0 && share < 1,
            "at least 0 and below 1",
            "error of a tree variance, as a share of the noise");
    private static final ExpertOption<Integer> NEIGHBOURS =
            ExpertOption.whole("neighbours", 48, 1, 1024, "typical rows within the support of the kernel, at most");
    private static final ExpertOption<Integer> INDUCING =
            ExpertOption.whole("inducing", 64, 1, 1024, "inducing points of the broad part of each cell");

    @Override
    public Declaration declaration() {
        return Declaration.of(
                "compact", "fast variances in up to four dimensions", VARIANCE, TOLERANCE, NEIGHBOURS, INDUCING);
    }

    @Override
    public boolean takesManyDimensions() {
        return false;
    }

    @Override
    public ExpertPrior read(BinaryReader in) {
        return CompactPrior.read(in);
    }

    @Override
    public ExpertPrior pilot(Rows sample, FitContext context) {
        Settings settings = context.settings();
        FewDimensions.require(declaration().name(), sample.dimensions(), MOST_DIMENSIONS);
        CompactPrior.Options options = options(settings);
        int cellRows = context.totalRows() <= PATCH_ROWS ? PATCH_ROWS : CELL_ROWS;
        CellShape shape = new CellShape(cellRows, CORRELATION_DEGREE, 1, 1).overriddenBy(settings);

        KernelSearch blocks = new KernelSearch(sample, context);
        Kernel dense = blocks.findWithoutTrend();
        Metric metric = Metric.of(dense, sample.dimensions());
        Rows distinct = Repeats.of(sample.at(metric.stretch(sample.points()))).merged();
        int expertRows = (int) Math.min(distinct.count(), (long) shape.maxRows() * shape.correlationDegree());
        BroadSurface.Blocks all = BroadSurface.Blocks.of(distinct);
        BroadSurface surface = all.surfaceWithout();
        List<int[]> patches = patches(distinct.points(), Math.min(PATCH_ROWS, expertRows));
        Rows patch = surface.takenFrom(distinct.select(patches.get(0)));
        // A patch that is smaller than an expert gets fewer inducing points, so that they are as far apart.
        int inducing = (int) Math.ceil((double) options.inducing() * patch.count() / expertRows);
        CompactSearch search = new CompactSearch(
                patch, Landmarks.among(patch.points(), inducing), options.neighbours(), blocks.leastNoise());
        CompactKernel kernel = search.maximise(search.guess(dense.noiseVariance()), EVALUATIONS);

        note(kernel, options, UserUnits.of(context.units()).stretched(metric.stretches()), context.notes());
        boolean rescales = settings.calibrate() && context.totalRows() > shape.maxRows();
        GapGrowth growth = GapGrowth.learn(
                all,
                patches,
                half -> new DenseExpert(
                        half,
                        rescales,
                        rows -> CompactGp.of(kernel, Landmarks.among(rows.points(), (inducing + 1) / 2), rows)),
                context.threads());

        return new CompactPrior(
                kernel,
                search.widestRadius(),
                blocks.leastNoise(),
                metric,
                shape,
                options,
                rescales,
                new CompactPrior.Gaps(surface, growth));
    }

    private static CompactPrior.Options options(Settings settings) {
        if (!settings.kernel().isEmpty()) {
            throw new InvalidInputException("Expert 'compact' has a kernel of its own and cannot use '"
                    + settings.kernel() + "'. Leave kernel out, or set expert to matern or hierarchical.");
        }
        boolean onlyTolerance = TOLERANCE.isSetIn(settings) && !VARIANCE.isSetIn(settings);
        return new CompactPrior.Options(
                onlyTolerance ? VarianceMethod.TREE : VARIANCE.in(settings),
                TOLERANCE.in(settings),
                NEIGHBOURS.in(settings),
                INDUCING.in(settings));
    }

    /** The rows nearest to each of the first few, which are random ones, in the order they had. */
    private static List<int[]> patches(Points points, int count) {
        PointTree tree = new PointTree(points);
        return IntStream.range(0, PATCHES)
                .mapToObj(patch -> Arrays.stream(tree.nearest(points, patch % points.count(), count, points.count()))
                        .sorted()
                        .toArray())
                .toList();
    }

    private static void note(CompactKernel kernel, CompactPrior.Options options, UserUnits units, Notes notes) {
        int[] axes = Indices.range(units.sizes().length);
        double[] radii = Vectors.filled(axes.length, kernel.radius());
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
