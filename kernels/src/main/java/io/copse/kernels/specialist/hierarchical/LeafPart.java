package io.copse.kernels.specialist.hierarchical;

import io.copse.kernels.covariance.KernelPoints;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;

/** A leaf's labels given its parent's whitened values w: y ~ N(F w, D), where D is what w leaves of their covariance. */
final class LeafPart implements ConditionedPart {
    private final HierarchyNode.Leaf leaf;
    private final BaseKernel base;
    private final Rows rows;
    private final Frame above;
    private final KernelPoints sites;
    private final Matrix loadings;
    private final Cholesky residualFactor;
    /** F', with each row whitened by D. */
    private final Matrix whitenedLoadings;

    /** A row for each output. */
    private final Matrix whitenedLabels;

    LeafPart(HierarchyNode.Leaf leaf, BaseKernel base, Rows rows, Frame above) {
        this.leaf = leaf;
        this.base = base;
        this.rows = rows;
        this.above = above;
        sites = base.kernel().at(rows.points());
        loadings = above.loadingsOf(sites);
        Matrix residual = sites.covariance().toUpper();
        residual.addProduct(-1, loadings, false, loadings, true);
        for (int row = 0; row < rows.count(); row++) {
            residual.add(row, row, noiseOf(row));
        }
        residualFactor = Cholesky.of(Triangle.of(residual));
        whitenedLoadings = residualFactor.whitenRows(loadings.transposed());
        whitenedLabels =
                residualFactor.whitenRows(new Matrix(rows.labels(), rows.count(), rows.outputs()).transposed());
    }

    @Override
    public Message message() {
        double misfit = Vectors.dot(whitenedLabels.values(), whitenedLabels.values()) / rows.outputs();
        return new Message(
                whitenedLoadings.timesTranspose(whitenedLoadings).values(),
                whitenedLoadings.timesTranspose(whitenedLabels).values(),
                (misfit + residualFactor.logDeterminant() + rows.count() * Math.log(2 * Math.PI)) / 2,
                rows.outputs());
    }

    /** The last entry of the gradient is that by the noise variance. */
    void addGradient(double[] gradient, FramePosterior belief) {
        Slopes slopes = Slopes.of(loadings, residualFactor.inverse().toSymmetric(), alphas(), belief);
        slopes.addTo(gradient, base.kernel(), rows.points(), above);
        for (int row = 0; row < rows.count(); row++) {
            gradient[gradient.length - 1] += slopes.own().get(row, row) / rows.weights()[row];
        }
    }

    Posterior predict(Points queries, FramePosterior belief) {
        LeafRegression regression = regress(queries);
        Matrix mean = regression.onRows.timesTranspose(whitenedLabels);
        mean.addProduct(1, regression.onParent, false, belief.mean(), false);
        double[] prior = regression.sites.variances();
        double[] byLandmarks = regression.loadings.rowSquares();
        double[] byRows = regression.onRows.rowSquares();
        double[] variance = regression.onParent.times(belief.covariance()).rowDots(regression.onParent);
        for (int query = 0; query < prior.length; query++) {
            variance[query] = Math.max(0, variance[query] + prior[query] - byLandmarks[query] - byRows[query]);
        }
        return new Posterior(mean.values(), variance, prior);
    }

    /** Writes each of this leaf's rows' posterior without that row to the row's place in {@code all}. */
    void leaveOneOut(FramePosterior belief, Posterior all) {
        Matrix coupling =
                residualFactor.backSubstituteRows(whitenedLoadings.copy()).transposed();
        Matrix alphas = alphas();
        alphas.addProduct(-1, coupling, false, belief.mean(), false);
        double[] precisions = residualFactor.inverseDiagonal(Indices.range(rows.count()));
        double[] lostToDoubt = coupling.times(belief.covariance()).rowDots(coupling);
        double[] prior = sites.variances();
        for (int row = 0; row < rows.count(); row++) {
            int at = leaf.rows()[row];
            double variance = 1 / Math.max(precisions[row] - lostToDoubt[row], 1 / (prior[row] + noiseOf(row)));
            for (int output = 0; output < rows.outputs(); output++) {
                all.mean()[output * all.variance().length + at] =
                        rows.labels()[output * rows.count() + row] - alphas.get(row, output) * variance;
            }
            all.variance()[at] = Math.max(0, variance - noiseOf(row));
            all.priorVariance()[at] = prior[row];
        }
    }

    /** The posterior errors at the queries, given those of the parent's values and a standard normal for each query. */
    Matrix errors(Points queries, Matrix parentErrors, Matrix normals) {
        LeafRegression regression = regress(queries);
        Matrix residual = regression.sites.covariance().toUpper();
        residual.addProduct(-1, regression.loadings, false, regression.loadings, true);
        residual.addProduct(-1, regression.onRows, false, regression.onRows, true);
        for (int query = 0; query < queries.count(); query++) {
            residual.add(query, query, base.landmarkNoise());
        }
        Matrix errors = regression.onParent.times(parentErrors);
        errors.addProduct(1, Cholesky.of(Triangle.of(residual)).upper(), true, normals, false);
        return errors;
    }

    /** The labels over D, with a column for each output. */
    private Matrix alphas() {
        return residualFactor.backSubstituteRows(whitenedLabels.copy()).transposed();
    }

    private double noiseOf(int row) {
        return base.kernel().noiseVariance() / rows.weights()[row];
    }

    private LeafRegression regress(Points queries) {
        KernelPoints asked = base.kernel().at(queries);
        Matrix queryLoadings = above.loadingsOf(asked);
        Matrix onRows = asked.covariance(sites);
        onRows.addProduct(-1, queryLoadings, false, loadings, true);
        residualFactor.whitenRows(onRows);
        Matrix onParent = queryLoadings.copy();
        onParent.addProduct(-1, onRows, false, whitenedLoadings, true);
        return new LeafRegression(asked, queryLoadings, onRows, onParent);
    }

    /** The coefficients of the function at some queries on the whitened labels and on the parent's values. */
    private record LeafRegression(KernelPoints sites, Matrix loadings, Matrix onRows, Matrix onParent) {}
}
