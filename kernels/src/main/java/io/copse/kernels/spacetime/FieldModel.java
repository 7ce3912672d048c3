package io.copse.kernels.spacetime;

import io.copse.kernels.data.Points;
import io.copse.kernels.statespace.StateLayout;
import io.copse.kernels.statespace.StateSpaceModel;
import io.copse.kernels.temporal.Matern;
import java.util.ArrayList;
import java.util.List;

/**
 * A {@link FieldKernel} as a linear system (Tebbutt, Solin and Turner, 2021, "Combining pseudo-point and state space
 * approximations for sum-separable Gaussian processes"). Unlike the paper we whiten the inducing values, so each site
 * is an independent copy of the time process. The filter takes points as {@link #project} returns them.
 */
public class FieldModel implements StateSpaceModel {
    final FieldKernel kernel;
    final Matern[] inTime;
    final SpatialBasis[] inSpace;

    /** The state that each feature multiplies. */
    final int[] stateOfFeature;

    private final StateLayout layout;

    public FieldModel(FieldKernel kernel) {
        this.kernel = kernel;
        int terms = kernel.orders().length;
        int sites = kernel.sites().count();
        inTime = new Matern[terms];
        inSpace = new SpatialBasis[terms];
        List<StateLayout.Block> blocks = new ArrayList<>();
        for (int term = 0; term < terms; term++) {
            double[] lengths = new double[kernel.axes()];
            for (int axis = 0; axis < lengths.length; axis++) {
                lengths[axis] = kernel.length(term, 1 + axis);
            }
            inTime[term] = new Matern(kernel.orders()[term], kernel.length(term, TIME));
            inSpace[term] = new SpatialBasis(kernel.sites(), lengths);
            blocks.add(new StateLayout.Block(kernel.orders()[term], sites));
        }
        if (kernel.covariates() > 0) {
            blocks.add(new StateLayout.Block(1, kernel.covariates()));
        }
        layout = new StateLayout(blocks);
        stateOfFeature = new int[kernel.featureCount()];
        for (int feature = 0; feature < stateOfFeature.length; feature++) {
            int block = Math.min(terms, feature / sites);
            stateOfFeature[feature] = layout.start(block) + (feature - block * sites) * layout.size(block);
        }
    }

    /** Each point's time and then its features. */
    public Points project(Points points) {
        int sites = kernel.sites().count();
        Points projected = Points.zeros(points.count(), 1 + kernel.featureCount());
        double effectDeviation = Math.sqrt(kernel.effectVariance());
        for (int row = 0; row < points.count(); row++) {
            projected.set(row, TIME, points.get(row, TIME));
            int at = 1;
            for (int term = 0; term < inSpace.length; term++) {
                double deviation = Math.sqrt(kernel.variance(term));
                double[] features = inSpace[term].features(points, row);
                for (int site = 0; site < sites; site++) {
                    projected.set(row, at++, deviation * features[site]);
                }
            }
            for (int covariate = 0; covariate < kernel.covariates(); covariate++) {
                projected.set(row, at++, effectDeviation * points.get(row, 1 + kernel.axes() + covariate));
            }
        }
        return projected;
    }

    /** The prior variance at a projected point that the inducing sites cannot express. */
    public double unexplainedVariance(Points projected, int row) {
        double variance = 0;
        for (int term = 0; term < inSpace.length; term++) {
            variance += kernel.variance(term);
        }
        for (int feature = 0; feature < stateOfFeature.length - kernel.covariates(); feature++) {
            variance -= projected.get(row, 1 + feature) * projected.get(row, 1 + feature);
        }
        return Math.max(0, variance);
    }

    @Override
    public StateLayout layout() {
        return layout;
    }

    @Override
    public void transition(int block, double gap, double[] matrix) {
        if (block < inTime.length) {
            inTime[block].transition(gap, matrix);
        } else {
            matrix[0] = 1;
        }
    }

    @Override
    public void loading(Points projected, int row, double[] loading) {
        for (int feature = 0; feature < stateOfFeature.length; feature++) {
            loading[stateOfFeature[feature]] = projected.get(row, 1 + feature);
        }
    }

    @Override
    public double noiseVariance() {
        return kernel.noiseVariance();
    }
}
