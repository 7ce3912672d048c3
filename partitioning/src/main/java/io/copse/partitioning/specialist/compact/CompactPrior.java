package io.copse.partitioning.specialist.compact;

import io.copse.kernels.covariance.Metric;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.ConditionedGp;
import io.copse.kernels.gp.DenseExpert;
import io.copse.kernels.gp.ExactExpert;
import io.copse.kernels.gp.Expert;
import io.copse.kernels.gp.TrainedExpert;
import io.copse.kernels.specialist.compact.BroadSurface;
import io.copse.kernels.specialist.compact.CompactGp;
import io.copse.kernels.specialist.compact.CompactKernel;
import io.copse.kernels.specialist.compact.CompactSearch;
import io.copse.kernels.specialist.compact.GapGrowth;
import io.copse.kernels.specialist.compact.LevelledExpert;
import io.copse.kernels.specialist.compact.VarianceMethod;
import io.copse.kernels.specialist.shared.neighbours.Landmarks;
import io.copse.partitioning.local.CellShape;
import io.copse.partitioning.local.StretchedPrior;
import java.io.Serializable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What compact experts share.
 *
 * @param kernel on the metric's stretched coordinates
 * @param widestRadius the bound on the radius where the kernel was learned, which tells how dense the rows were there
 * @param rescales whether each cell scales the kernel's variances to its own rows
 * @param gaps none in a model of format version 1 or 2
 */
record CompactPrior(
        CompactKernel kernel,
        double widestRadius,
        double leastNoise,
        Metric metric,
        CellShape shape,
        Options options,
        boolean rescales,
        @Nullable Gaps gaps)
        implements StretchedPrior {
    /** Stands before a prior that has {@link Gaps}. Earlier ones begin with a variance, which is positive. */
    private static final double WITH_GAPS = 0;

    /** What the cells say away from their rows. */
    record Gaps(BroadSurface surface, GapGrowth growth) implements Serializable {}

    /** A cell whose rows are closer or farther apart than the pilot's by more than this factor learns its own kernel. */
    private static final double LIKE_SPACING = 1.25;

    private static final int CELL_EVALUATIONS = 8;

    /** The expert options of the same names. */
    record Options(VarianceMethod method, double tolerance, int neighbours, int inducing) implements Serializable {
        static Options read(BinaryReader in) {
            return new Options(
                    in.readChoice(VarianceMethod.values(), "variance method"),
                    in.readDouble(),
                    in.readInt(),
                    in.readInt());
        }

        void write(BinaryWriter out) {
            out.writeString(method.toString());
            out.writeDouble(tolerance);
            out.writeInt(neighbours);
            out.writeInt(inducing);
        }
    }

    static CompactPrior read(BinaryReader in) {
        double first = in.readDouble();
        Gaps gaps = first == WITH_GAPS ? new Gaps(BroadSurface.read(in), GapGrowth.read(in)) : null;
        return new CompactPrior(
                gaps == null ? CompactKernel.read(first, in) : CompactKernel.read(in),
                in.readDouble(),
                in.readDouble(),
                new Metric(in.readDoubles()),
                CellShape.read(in),
                Options.read(in),
                in.readBoolean(),
                gaps);
    }

    @Override
    public void write(BinaryWriter out) {
        if (gaps != null) {
            out.writeDouble(WITH_GAPS);
            gaps.surface.write(out);
            gaps.growth.write(out);
        }
        kernel.write(out);
        out.writeDouble(widestRadius);
        out.writeDouble(leastNoise);
        out.writeDoubles(metric.stretches());
        shape.write(out);
        options.write(out);
        out.writeBoolean(rescales);
    }

    /** Mostly the factor, a band as wide as a slab of rows two radii thick, and four numbers for each pair. */
    @Override
    public long bytesToFit(int rows) {
        int dimensions = metric.stretches().length;
        double band = rows * Math.min(1, 2 * Math.pow((double) options.neighbours / rows, 1.0 / dimensions));
        double pairs = Math.min(rows, (double) (options.neighbours << dimensions));
        return (long) (Double.BYTES * (double) rows * (2 * band + 4 * pairs + 4 * options.inducing));
    }

    @Override
    public TrainedExpert fit(Rows rows, int examined, int member, long seed) {
        return new ExactExpert(expert(rows, distinct -> {
            Points inducing = Landmarks.among(distinct.points(), options.inducing);
            CompactSearch search = new CompactSearch(distinct, inducing, options.neighbours, leastNoise);
            boolean isLikePilot = Math.abs(Math.log(search.widestRadius() / widestRadius)) < Math.log(LIKE_SPACING);
            // Calibration sees exact variances, so that the method changes nothing else about the model.
            return CompactGp.of(isLikePilot ? kernel : search.maximise(kernel, CELL_EVALUATIONS), inducing, distinct);
        }));
    }

    @Override
    public Expert read(Rows rows, BinaryReader in) {
        return expert(rows, distinct -> CompactGp.read(distinct, in).using(options.method, options.tolerance));
    }

    private Expert expert(Rows rows, Function<Rows, ConditionedGp> condition) {
        Function<Rows, Expert> fit = own -> new DenseExpert(own, rescales, condition);
        return gaps == null ? fit.apply(rows) : new LevelledExpert(rows, gaps.surface, gaps.growth, fit);
    }
}
