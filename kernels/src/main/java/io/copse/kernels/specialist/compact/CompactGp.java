package io.copse.kernels.specialist.compact;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.ConditionedGp;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.specialist.shared.neighbours.PointTree;
import java.util.Arrays;

/**
 * The posterior under a {@link CompactKernel}, at a cost for each query that depends on the density of the rows and not
 * on their number (Moore and Russell, "Fast Gaussian Process Posteriors with Product Trees").
 *
 * <p>The paper inverts the whole covariance and drops small entries, which its error bound ignores. We compute exactly
 * those entries that a variance can read, and sum the mean and the global part exactly, so the bound is on the whole
 * error.
 */
public final class CompactGp implements ConditionedGp {
    /** A query's neighbours are less than two radii from each other. */
    private static final int REACH = 2;

    private final CompactSystem system;
    private final QuadraticForm form;

    private CompactGp(CompactSystem system, VarianceMethod method, double tolerance) {
        this.system = system;
        form = switch (method) {
            case HYBRID -> (queries, query, near, correlations) -> sumOverNeighbours(near, correlations);
            case DIRECT -> (queries, query, near, correlations) -> sumOverAllPairs(queries, query);
            case TREE -> {
                ProductTree tree = new ProductTree(system);
                double allowed = tolerance * system.kernel.noiseVariance() / Math.pow(system.kernel.localVariance(), 2);
                yield (queries, query, near, correlations) -> tree.sum(queries, query, allowed);
            }
        };
    }

    /** The exact posterior, by the hybrid method. */
    public static CompactGp of(CompactKernel kernel, Points inducing, Rows rows) {
        CompactSystem system = new CompactSystem(kernel, inducing, rows, new PointTree(rows.points()), REACH);
        return new CompactGp(system, VarianceMethod.HYBRID, 0);
    }

    /** Solves again what {@link #write} described. */
    public static CompactGp read(Rows rows, BinaryReader in) {
        CompactKernel kernel = CompactKernel.read(in);
        int count = in.readCount(Double.BYTES);
        return of(kernel, new Points(in.readDoubles(count * rows.dimensions()), count, rows.dimensions()), rows);
    }

    @Override
    public void write(BinaryWriter out) {
        system.kernel.write(out);
        out.writeInt(system.global.inducing().count());
        out.writeDoubles(system.global.inducing().values());
    }

    /**
     * The same posterior with variances by another method.
     *
     * @param tolerance a variance may be off by this share of the noise variance
     */
    public CompactGp using(VarianceMethod method, double tolerance) {
        return new CompactGp(system, method, tolerance);
    }

    @Override
    public double noiseVariance() {
        return system.kernel.noiseVariance();
    }

    @Override
    public Posterior predict(Points queries) {
        Posterior posterior = Posterior.zeros(queries.count());
        Arrays.fill(posterior.priorVariance(), system.kernel.priorVariance());
        for (int query = 0; query < queries.count(); query++) {
            predict(queries, query, posterior);
        }
        return posterior;
    }

    /** Exact, whatever the method. Distant queries need entries of Z that were not kept, so this factorises again. */
    @Override
    public Matrix covariance(Points queries) {
        Matrix cross = localCovariances(queries, system.tree);
        Matrix features = system.global.features(queries);
        double[] explained = features.rowSquares();
        Matrix globalDoubt = system.globalPrecision.whitenRows(features);
        globalDoubt.addProduct(-1, cross, false, system.correction, true);

        SparseCholesky factor = system.factorSparsePart(system.global.features(system.rows.points()));
        Matrix covariance = localCovariances(queries, new PointTree(queries));
        covariance.addProduct(-1, factor.solveRows(cross), false, cross, true);
        covariance.addProduct(1, globalDoubt, false, globalDoubt, true);
        for (int query = 0; query < queries.count(); query++) {
            covariance.add(query, query, system.global.residualVariance(explained[query]));
        }
        return covariance;
    }

    @Override
    public Posterior leaveOneOut(int[] rows) {
        Posterior posterior = Posterior.zeros(rows.length);
        Arrays.fill(posterior.priorVariance(), system.kernel.priorVariance());
        for (int i = 0; i < rows.length; i++) {
            int row = rows[i];
            double variance = 1 / system.precisionAt(row, system.pairs.indexOf(row, row));
            posterior.mean()[i] = system.rows.labels()[row] - system.alphas[row] * variance;
            posterior.variance()[i] = Math.max(0, variance - system.noiseOf(row));
        }
        return posterior;
    }

    @Override
    public double loss() {
        return system.loss();
    }

    @Override
    public double misfit() {
        return system.misfit();
    }

    @Override
    public double jitter() {
        return system.jitter;
    }

    private void predict(Points queries, int query, Posterior posterior) {
        double localVariance = system.kernel.localVariance();
        int[] near = system.tree.within(queries, query, system.kernel.radius());
        double[] correlations = new double[near.length];
        double[] features = system.global.features(queries, query);
        double[] globalDoubt = system.globalPrecision.whiten(features);
        double mean = 0;
        for (int i = 0; i < near.length; i++) {
            correlations[i] = system.local.at(system.tree.distance(near[i], queries, query));
            double covariance = localVariance * correlations[i];
            mean += covariance * system.alphas[near[i]];
            for (int feature = 0; feature < features.length; feature++) {
                globalDoubt[feature] -= covariance * system.correction.get(feature, near[i]);
            }
        }
        double variance = localVariance * (1 - localVariance * form.at(queries, query, near, correlations));
        double explained = 0;
        for (int feature = 0; feature < features.length; feature++) {
            mean += features[feature] * system.globalMean[feature];
            variance += globalDoubt[feature] * globalDoubt[feature];
            explained += features[feature] * features[feature];
        }
        posterior.mean()[query] = mean;
        posterior.variance()[query] = Math.max(0, variance + system.global.residualVariance(explained));
    }

    /** Each neighbour's partners ascend as the neighbours do, so one pass over both finds the lower triangle. */
    private double sumOverNeighbours(int[] near, double[] correlations) {
        int[] partners = system.pairs.partners();
        double sum = 0;
        for (int i = 0; i < near.length; i++) {
            int pair = system.pairs.starts()[near[i]];
            for (int j = 0; j <= i; j++) {
                while (partners[pair] < near[j]) {
                    pair++;
                }
                if (partners[pair] == near[j]) {
                    sum += (j == i ? 1 : 2) * correlations[i] * system.inverse[pair] * correlations[j];
                }
            }
        }
        return sum;
    }

    private double sumOverAllPairs(Points queries, int query) {
        double[] correlations =
                Vectors.of(system.rows.count(), row -> system.local.at(system.tree.distance(row, queries, query)));
        int[] starts = system.pairs.starts();
        int[] partners = system.pairs.partners();
        double sum = 0;
        for (int row = 0; row < correlations.length; row++) {
            double product = 0;
            for (int pair = starts[row]; pair < starts[row + 1]; pair++) {
                product += system.inverse[pair] * correlations[partners[pair]];
            }
            sum += correlations[row] * product;
        }
        return sum;
    }

    private Matrix localCovariances(Points queries, PointTree others) {
        Matrix covariances = Matrix.zeros(queries.count(), others.points().count());
        for (int query = 0; query < queries.count(); query++) {
            for (int other : others.within(queries, query, system.kernel.radius())) {
                double correlation = system.local.at(others.distance(other, queries, query));
                covariances.set(query, other, system.kernel.localVariance() * correlation);
            }
        }
        return covariances;
    }

    /** c'Z c, where c holds a query's local correlations with all rows and is zero except at its neighbours. */
    private interface QuadraticForm {
        double at(Points queries, int query, int[] near, double[] correlations);
    }
}
