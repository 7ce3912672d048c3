package io.copse.kernels.specialist.multiscale;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.RowSource;
import io.copse.kernels.data.Rows;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.DoubleStream;

/**
 * Learns the basis and the kernel. As in the paper, widths are freed only after a search with tied ones. We use L-BFGS
 * where it has conjugate gradients, and guard against overfitting by held-out rows instead of fixing the kernel.
 */
public final class MultiscaleSearch {

    /** The search starts from the likeliest of these widths, given in multiples of the number of dimensions. */
    private static final double[] START_WIDTHS = {1, 1e-1, 1e-2, 1e-3};

    private static final double START_NOISE = 0.1;

    /**
     * With fewer rows, the kernel is first learned alone: until it has faded idle features, centres would chase noise.
     * With more, that only harms, as a kernel that suits random centres is too smooth.
     */
    private static final int AMPLE_ROWS_PER_PARAMETER = 10;

    /** The share of evaluations for the kernel alone. */
    private static final double KERNEL_SHARE = 0.075;

    /** The share for moving the centres too, with widths still tied. */
    private static final double CENTRES_SHARE = 0.2;

    private final MultiscaleOptions options;
    private final Rows heldOut;

    /** The held-out rows decide when to stop. Without any, only the kernel is learned, and the centres stay put. */
    public MultiscaleSearch(MultiscaleOptions options, Rows heldOut) {
        this.options = options;
        this.heldOut = heldOut;
    }

    /** Searches on the driver's cores. The sample has at least one row and is in random order. */
    public MultiscaleGp explore(Rows sample, int threads) {
        RowSource source = RowSource.inMemory(sample, threads);
        MultiscaleGp start = start(sample.points(), source);
        Parameters layout = start.parameters();
        if (heldOut.count() == 0) {
            return LikelihoodDescent.run(start, source, heldOut, layout.kernelLength(), options.evaluations());
        }
        boolean scarce = sample.count() < AMPLE_ROWS_PER_PARAMETER * layout.tiedLength();
        int forKernel = scarce ? (int) (KERNEL_SHARE * options.evaluations()) : 0;
        int forCentres = (int) (CENTRES_SHARE * options.evaluations());
        MultiscaleGp scaled = LikelihoodDescent.run(start, source, heldOut, layout.kernelLength(), forKernel);
        MultiscaleGp tied = LikelihoodDescent.run(scaled, source, heldOut, layout.tiedLength(), forCentres);
        return descend(tied, source, options.evaluations() - forKernel - forCentres);
    }

    /** Carries the search on over more rows. Each evaluation passes over the source twice. */
    public MultiscaleGp refine(MultiscaleGp explored, RowSource source) {
        return options.passes() == 0 ? explored : descend(explored, source, options.passes());
    }

    private MultiscaleGp descend(MultiscaleGp from, RowSource source, int evaluations) {
        Parameters parameters = from.parameters();
        int free = options.tied() ? parameters.tiedLength() : parameters.values().length;
        return LikelihoodDescent.run(from, source, heldOut, free, evaluations);
    }

    private MultiscaleGp start(Points points, RowSource source) {
        Points centres = points.select(Arrays.stream(points.firstEqual())
                .distinct()
                .limit(options.basisSize())
                .toArray());
        return DoubleStream.of(START_WIDTHS)
                .mapToObj(width -> Parameters.of(centres, 1, START_NOISE, width * points.dimensions()))
                .map(parameters -> new MultiscaleGp(parameters, WeightStatistics.of(parameters, source)))
                .min(Comparator.comparingDouble(MultiscaleGp::loss))
                .orElseThrow();
    }
}
