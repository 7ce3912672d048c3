package io.copse.kernels.spacetime;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Vectors;
import io.copse.kernels.statespace.LikelihoodGradient;
import io.copse.kernels.statespace.StateSpaceModel;
import java.util.Arrays;

/** The variational lower bound on the log likelihood of some sorted rows, and its gradient. */
final class FieldBound extends FieldModel implements StateSpaceModel.Differentiable {
    private final Rows rows;
    private final Points projected;
    private final Matrix[][] siteSlopes;

    FieldBound(FieldKernel kernel, Rows rows) {
        super(kernel);
        this.rows = rows;
        projected = new FieldModel(kernel).project(rows.points());
        siteSlopes = Arrays.stream(inSpace).map(SpatialBasis::siteSlopes).toArray(Matrix[][]::new);
    }

    /** Returns the bound and adds its gradient. */
    double evaluate(double[] gradient) {
        double logLikelihood =
                new LikelihoodGradient(layout(), rows.count()).evaluate(this, rows.at(projected), gradient);
        double penalty = 0;
        for (int row = 0; row < rows.count(); row++) {
            penalty += rows.weights()[row] * unexplainedVariance(projected, row) / (2 * noiseVariance());
        }
        addNoiseGradient(penalty / noiseVariance(), gradient);
        return logLikelihood - penalty;
    }

    @Override
    public void addTransitionGradient(int block, double gap, double[] byMatrix, double[] gradient) {
        if (block < inTime.length) {
            inTime[block].addGradient(gap, byMatrix, gradient, kernel.firstParameter(block) + 1);
        }
    }

    /** The linear effects, whose derivative does not depend on the row's place. */
    @Override
    public void addLoadingGradient(double[] loading, double[] byLoading, double[] gradient) {
        for (int state = layout().start(inTime.length); state < layout().states(); state++) {
            gradient[gradient.length - 2] += loading[state] * byLoading[state] / 2;
        }
    }

    /** The row's penalty for unexplained variance depends on the same features, so it is differentiated here too. */
    @Override
    public void addRowGradient(Points points, int row, double[] byLoading, double byRowNoise, double[] gradient) {
        int sites = kernel.sites().count();
        double precision = rows.weights()[row] / noiseVariance();
        double[] features = new double[sites];
        double[] byFeatures = new double[sites];
        for (int term = 0; term < inSpace.length; term++) {
            for (int site = 0; site < sites; site++) {
                int feature = term * sites + site;
                features[site] = points.get(row, 1 + feature);
                byFeatures[site] = byLoading[stateOfFeature[feature]] + precision * features[site];
            }
            int first = kernel.firstParameter(term);
            double variance = kernel.variance(term);
            gradient[first] += (Vectors.dot(features, byFeatures) - precision * variance) / 2;
            double deviation = Math.sqrt(variance);
            Arrays.setAll(features, site -> features[site] / deviation);
            double[] byLengths = inSpace[term].byLengths(rows.points(), row, features, byFeatures, siteSlopes[term]);
            for (int axis = 0; axis < byLengths.length; axis++) {
                gradient[first + 2 + axis] += deviation * byLengths[axis];
            }
        }
    }

    @Override
    public void addNoiseGradient(double byNoiseVariance, double[] gradient) {
        gradient[gradient.length - 1] += byNoiseVariance * (noiseVariance() - FieldKernel.LEAST_NOISE);
    }
}
