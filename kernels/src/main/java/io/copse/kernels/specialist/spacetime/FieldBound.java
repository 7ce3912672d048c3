package io.copse.kernels.specialist.spacetime;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.statespace.LikelihoodGradient;
import io.copse.kernels.statespace.StateSpaceModel;

/** The variational lower bound on the log likelihood of some sorted rows, and its gradient. For one evaluation. */
final class FieldBound extends FieldModel implements StateSpaceModel.Differentiable {
    private final Rows rows;
    private final Points places;
    private final int[] firstAtPlace;

    /** By term and by the first row at a place: the derivative by that place's features, summed over its rows. */
    private final double[][][] byFeatures;

    FieldBound(FieldKernel kernel, Points sites, Rows rows) {
        super(kernel, sites);
        this.rows = rows;
        places = placesOf(rows.points(), kernel.axes());
        firstAtPlace = places.firstEqual();
        byFeatures = new double[inSpace.length][rows.count()][sites.count()];
    }

    /** Returns the bound and adds its gradient. */
    double evaluate(double[] gradient) {
        Points projected = project(rows.points());
        double logLikelihood =
                new LikelihoodGradient(layout(), rows.count()).evaluate(this, rows.at(projected), gradient);
        double penalty = 0;
        for (int row = 0; row < rows.count(); row++) {
            penalty += rows.weights()[row] * unexplainedVariance(projected, row) / (2 * noiseVariance());
        }
        addNoiseGradient(penalty / noiseVariance(), gradient);
        for (int term = 0; term < inSpace.length; term++) {
            addSpaceGradient(term, gradient);
        }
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
    public void addRowGradient(Points projected, int row, double[] byLoading, double byRowNoise, double[] gradient) {
        double precision = rows.weights()[row] / noiseVariance();
        for (int term = 0; term < inSpace.length; term++) {
            double byVariance = -precision * kernel.variance(term);
            for (int site = 0; site < siteCount; site++) {
                int feature = term * siteCount + site;
                double value = projected.get(row, 1 + feature);
                double byValue = byLoading[stateOfFeature[feature]] + precision * value;
                byFeatures[term][firstAtPlace[row]][site] += byValue;
                byVariance += value * byValue;
            }
            gradient[kernel.firstParameter(term)] += byVariance / 2;
        }
    }

    @Override
    public void addNoiseGradient(double byNoiseVariance, double[] gradient) {
        gradient[gradient.length - 1] += byNoiseVariance * (noiseVariance() - FieldKernel.LEAST_NOISE);
    }

    private void addSpaceGradient(int term, double[] gradient) {
        Matrix[] siteSlopes = inSpace[term].siteSlopes();
        double deviation = Math.sqrt(kernel.variance(term));
        for (int row = 0; row < rows.count(); row++) {
            if (firstAtPlace[row] == row) {
                double[] share = inSpace[term].byParameters(places, row, byFeatures[term][row], siteSlopes);
                for (int i = 0; i < share.length; i++) {
                    gradient[kernel.firstParameter(term) + FieldKernel.SPACE + i] += deviation * share[i];
                }
            }
        }
    }
}
