package io.copse.kernels.specialist.leg;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.statespace.LikelihoodGradient;
import io.copse.kernels.statespace.StateLayout;
import io.copse.kernels.statespace.StateSpaceModel;
import java.util.List;

/** A {@link LegKernel} for the Kalman core. A point is a time and the number of a label. */
public final class LegModel implements StateSpaceModel.Differentiable {
    /** The coordinate of a point that holds its label's number. */
    public static final int LABEL = 1;

    private final LegKernel kernel;
    private final int rank;
    private final StateLayout layout;
    private final Exponential exponential;
    private final double[] noiseVariances;

    public LegModel(LegKernel kernel) {
        this.kernel = kernel;
        rank = kernel.rank();
        layout = new StateLayout(List.of(new StateLayout.DiagonalBlock(rank, 1)));
        exponential = new Exponential(kernel.generator(), rank);
        noiseVariances = new double[kernel.labels()];
        for (int label = 0; label < noiseVariances.length; label++) {
            noiseVariances[label] = kernel.noiseVariance(label);
        }
    }

    /** Without noise, between one label at a time and another at a time earlier by the lag. */
    public double covariance(int later, int earlier, double lag) {
        return covariance(later, earlier, exponential.at(lag));
    }

    private double covariance(int later, int earlier, double[] transition) {
        double sum = 0;
        for (int entry = 0; entry < transition.length; entry++) {
            sum += weight(later, entry / rank) * transition[entry] * weight(earlier, entry % rank);
        }
        return sum;
    }

    @Override
    public StateLayout layout() {
        return layout;
    }

    @Override
    public void transition(int block, double gap, double[] matrix) {
        System.arraycopy(exponential.at(gap), 0, matrix, 0, rank * rank);
    }

    @Override
    public void loading(Points points, int row, double[] loading) {
        System.arraycopy(kernel.parameters(), kernel.loadingsAt((int) points.get(row, LABEL)), loading, 0, rank);
    }

    /** Of the first label. */
    @Override
    public double noiseVariance() {
        return noiseVariances[0];
    }

    @Override
    public double noiseVariance(Points points, int row) {
        return noiseVariances[(int) points.get(row, LABEL)];
    }

    @Override
    public void addTransitionGradient(int block, double gap, double[] byMatrix, double[] sums) {
        exponential.accumulate(gap, byMatrix, sums);
    }

    @Override
    public void addLoadingGradient(double[] loading, double[] byLoading, double[] sums) {
        // No loading is common to all rows.
    }

    @Override
    public void addNoiseGradient(double byNoiseVariance, double[] sums) {
        // Nor is any noise.
    }

    @Override
    public void addRowGradient(Points points, int row, double[] byLoading, double byNoise, double[] sums) {
        int label = (int) points.get(row, LABEL);
        int offset = exponential.sumCount();
        for (int state = 0; state < rank; state++) {
            sums[offset + kernel.loadingsAt(label) + state] += byLoading[state];
        }
        sums[offset + kernel.noiseAt(label)] += byNoise * (noiseVariances[label] - LegKernel.LEAST_NOISE);
    }

    /** Of sorted rows; also writes the gradient by the kernel's parameters. */
    double logLikelihood(LikelihoodGradient workspace, Rows rows, double[] gradient) {
        double[] sums = newSums();
        double logLikelihood = workspace.evaluate(this, rows, sums);
        finish(sums, gradient);
        return logLikelihood;
    }

    /** Half the squared distance of the first label's covariance from given values; also writes its gradient. */
    double distance(double[] lags, double[] values, double[] gradient) {
        double[] sums = newSums();
        int loadings = exponential.sumCount() + kernel.loadingsAt(0);
        double[] byMatrix = new double[rank * rank];
        double distance = 0;
        for (int at = 0; at < lags.length; at++) {
            double[] transition = exponential.at(lags[at]);
            double error = covariance(0, 0, transition) - values[at];
            distance += error * error / 2;
            for (int i = 0; i < rank; i++) {
                for (int j = 0; j < rank; j++) {
                    byMatrix[i * rank + j] = error * weight(0, i) * weight(0, j);
                    sums[loadings + i] += error * (transition[i * rank + j] + transition[j * rank + i]) * weight(0, j);
                }
            }
            exponential.accumulate(lags[at], byMatrix, sums);
        }
        finish(sums, gradient);
        return distance;
    }

    /** The exponential's sums, and then one for each parameter. */
    private double[] newSums() {
        return new double[exponential.sumCount() + kernel.parameters().length];
    }

    private void finish(double[] sums, double[] gradient) {
        System.arraycopy(sums, exponential.sumCount(), gradient, 0, gradient.length);
        kernel.chain(exponential.byGenerator(sums), gradient);
    }

    private double weight(int label, int state) {
        return kernel.parameters()[kernel.loadingsAt(label) + state];
    }
}
