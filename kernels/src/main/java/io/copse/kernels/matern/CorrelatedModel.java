package io.copse.kernels.matern;

import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.covariance.KernelPoints;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The paper's model, with its FITC form of the residual variance. Each block's inducing values depend on those of its
 * predecessors alone, so their joint precision is block sparse. We depart from the paper in adding a small nugget to the
 * inducing values, without which smooth kernels have no usable inverse, and in giving leave-one-out predictions.
 */
public final class CorrelatedModel {
    /** As a share of the prior variance: about the square root of the machine precision. */
    private static final double NUGGET = 1e-8;

    private final Kernel kernel;
    private final Rows rows;
    private final int[][] blocks;
    private final int[][] inducingRows;
    private final BlockGraph graph;
    private final int[] regionOfRow;

    /** Each row's latent variance that its region's inducing values leave unexplained. */
    private final double[] unexplained;

    private final List<Region> regions = new ArrayList<>();
    private final double misfit;
    private final double logDeterminant;
    private final double jitter;

    /**
     * @param blocks the rows of each block; none is empty
     * @param centres one for each block, in a metric that reflects the kernel
     * @param correlationDegree C: how many blocks make a region
     * @param sparsity gamma: the share of each block's rows that are its inducing inputs
     */
    public CorrelatedModel(
            Kernel kernel, Rows rows, int[][] blocks, Points centres, int correlationDegree, double sparsity) {
        this.kernel = kernel;
        this.rows = rows;
        this.blocks = blocks;
        inducingRows =
                Arrays.stream(blocks).map(block -> evenShare(block, sparsity)).toArray(int[][]::new);
        graph = BlockGraph.of(centres, correlationDegree);
        regionOfRow = new int[rows.count()];
        unexplained = new double[rows.count()];

        Assembly assembly = new Assembly();
        BlockCholesky factor = new BlockCholesky(assembly.precision);
        double[][] mean = factor.solve(assembly.naturalMean);
        BlockMatrix covariance = factor.selectedInverse();
        for (int region = 0; region < graph.regions().length; region++) {
            int[] members = graph.regions()[region];
            double[] regionMean = Arrays.stream(members)
                    .mapToObj(block -> mean[block])
                    .flatMapToDouble(Arrays::stream)
                    .toArray();
            regions.add(new Region(
                    kernel,
                    members,
                    inducingSites(region),
                    assembly.priors.get(region),
                    regionMean,
                    covariance.gather(members)));
        }
        misfit = assembly.misfitAround(mean);
        logDeterminant = assembly.logDeterminants + factor.logDeterminant();
        jitter = assembly.priors.stream().mapToDouble(Cholesky::jitter).reduce(factor.jitter(), Math::max);
    }

    /** The experts. Their predictions are still to be fused. */
    public List<Region> regions() {
        return regions;
    }

    /** The negative log marginal likelihood. */
    public double loss() {
        return (misfit + logDeterminant + rows.count() * Math.log(2 * Math.PI)) / 2;
    }

    /** The labels' squared Mahalanobis length. */
    public double misfit() {
        return misfit;
    }

    /** The largest share of its diagonal that had to be added to a matrix, beyond the nugget. */
    public double jitter() {
        return jitter;
    }

    /** For each given row, what its own region would predict had that row's label, though not its input, been unknown. */
    public Posterior leaveOneOut(int[] leftOut) {
        Posterior posterior = Posterior.zeros(leftOut.length);
        int[][] byRegion = Indices.group(Indices.select(regionOfRow, leftOut), regions.size());
        for (int region = 0; region < byRegion.length; region++) {
            int[] asked = Indices.select(leftOut, byRegion[region]);
            Posterior seen = regions.get(region).predict(rows.points().select(asked));
            for (int i = 0; i < asked.length; i++) {
                int row = asked[i];
                int at = byRegion[region][i];
                double explained = Math.max(0, seen.variance()[i] - unexplained[row]);
                // The share of the fitted value that is not the row's own label; at least what the prior leaves.
                double othersShare = Math.max(
                        1 - explained / residualVariance(row),
                        residualVariance(row) / (residualVariance(row) + seen.priorVariance()[i]));
                posterior.mean()[at] = rows.labels()[row] - (rows.labels()[row] - seen.mean()[i]) / othersShare;
                posterior.variance()[at] = explained / othersShare + unexplained[row];
                posterior.priorVariance()[at] = seen.priorVariance()[i];
            }
        }
        return posterior;
    }

    private double residualVariance(int row) {
        return unexplained[row] + kernel.noiseVariance() / rows.weights()[row];
    }

    private KernelPoints inducingSites(int region) {
        return kernel.at(rows.points().select(concat(inducingRows, graph.regions()[region], 0)));
    }

    private static int[] concat(int[][] lists, int[] chosen, int from) {
        return Arrays.stream(chosen, from, chosen.length)
                .flatMap(list -> Arrays.stream(lists[list]))
                .toArray();
    }

    private static int[] evenShare(int[] block, double share) {
        int count = (int) Math.ceil(share * block.length);
        return IntStream.range(0, count)
                .map(i -> block[(int) ((long) i * block.length / count)])
                .toArray();
    }

    /** The posterior of all inducing values in information form, summed region by region. */
    private final class Assembly {
        final BlockMatrix precision = new BlockMatrix(
                Arrays.stream(inducingRows).mapToInt(block -> block.length).toArray());

        /** The precision times the mean. */
        final double[][] naturalMean =
                Arrays.stream(precision.sizes()).mapToObj(double[]::new).toArray(double[][]::new);

        final List<Cholesky> priors = new ArrayList<>();

        /** Of the blocks' conditional prior covariances and the rows' residual variances. */
        double logDeterminants;

        Assembly() {
            for (int region = 0; region < graph.regions().length; region++) {
                KernelPoints inducing = inducingSites(region);
                Triangle covariance = inducing.covariance();
                double nugget =
                        NUGGET * Arrays.stream(inducing.variances()).average().orElseThrow();
                for (int i = 0; i < inducing.count(); i++) {
                    covariance.addToDiagonal(i, Math.max(nugget, NUGGET * kernel.noiseVariance()));
                }
                priors.add(Cholesky.of(covariance));
                Matrix regionPrecision = priorPrecision(region);
                addRows(region, inducing, regionPrecision);
                precision.add(graph.regions()[region], regionPrecision);
            }
        }

        double misfitAround(double[][] mean) {
            double sum = 0;
            for (int row = 0; row < rows.count(); row++) {
                sum += rows.labels()[row] * rows.labels()[row] / residualVariance(row);
            }
            for (int block = 0; block < mean.length; block++) {
                for (int i = 0; i < mean[block].length; i++) {
                    sum -= mean[block][i] * naturalMean[block][i];
                }
            }
            return Math.max(0, sum);
        }

        /** With K = U'U, the last columns of the inverse of U whiten the own blocks given their predecessors. */
        private Matrix priorPrecision(int region) {
            Cholesky prior = priors.get(region);
            int first = precision.starts(graph.regions()[region])[graph.firstOwn(region)];
            Matrix whitener = Matrix.zeros(prior.size() - first, prior.size());
            whitener.addBlock(0, first, Matrix.identity(whitener.rows()));
            prior.backSubstituteRows(whitener);
            for (int i = 0; i < whitener.rows(); i++) {
                logDeterminants -= 2 * Math.log(whitener.get(i, first + i));
            }
            return whitener.transposeTimes(whitener);
        }

        private void addRows(int region, KernelPoints inducing, Matrix regionPrecision) {
            int[] members = graph.regions()[region];
            int[] own = concat(blocks, members, graph.firstOwn(region));
            KernelPoints sites = kernel.at(rows.points().select(own));
            Matrix projection = priors.get(region).whitenRows(sites.covariance(inducing));
            double[] explained = projection.rowSquares();
            double[] variances = sites.variances();
            priors.get(region).backSubstituteRows(projection);
            double[] scales = new double[own.length];
            double[] scaledLabels = new double[own.length];
            for (int i = 0; i < own.length; i++) {
                regionOfRow[own[i]] = region;
                unexplained[own[i]] = Math.max(0, variances[i] - explained[i]);
                logDeterminants += Math.log(residualVariance(own[i]));
                scales[i] = 1 / Math.sqrt(residualVariance(own[i]));
                scaledLabels[i] = scales[i] * rows.labels()[own[i]];
            }
            projection.scaleRows(scales);
            regionPrecision.addProduct(1, projection, true, projection, false);
            Matrix regionNaturalMean = projection.transposeTimes(Matrix.ofColumn(scaledLabels));
            int[] starts = precision.starts(members);
            for (int i = 0; i < members.length; i++) {
                double[] sum = naturalMean[members[i]];
                Matrix.ofColumn(sum).addBlock(0, 0, regionNaturalMean.block(starts[i], 0, sum.length, 1));
            }
        }
    }
}
