package io.copse.kernels.specialist.spacetime;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.statespace.MaternDynamics;
import io.copse.kernels.statespace.StateLayout;
import io.copse.kernels.statespace.StateSpaceModel;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A {@link FieldKernel} as a linear system (Tebbutt, Solin and Turner, 2021, "Combining pseudo-point and state space
 * approximations for sum-separable Gaussian processes"). Unlike the paper we whiten the inducing values, so each site
 * is an independent copy of the time process. The filter takes points as {@link #project} returns them.
 */
public class FieldModel implements StateSpaceModel {
    final FieldKernel kernel;
    final MaternDynamics[] inTime;
    final SpatialBasis[] inSpace;

    /** The state that each feature multiplies. */
    final int[] stateOfFeature;

    final int siteCount;
    private final StateLayout layout;

    public FieldModel(FieldKernel kernel, Points sites) {
        this.kernel = kernel;
        int terms = kernel.orders().length;
        siteCount = sites.count();
        inTime = new MaternDynamics[terms];
        inSpace = new SpatialBasis[terms];
        List<StateLayout.DiagonalBlock> blocks = new ArrayList<>();
        for (int term = 0; term < terms; term++) {

            inTime[term] = new MaternDynamics(kernel.orders()[term], kernel.length(term, TIME));
            inSpace[term] = new SpatialBasis(sites, kernel.inSpace(term));
            blocks.add(new StateLayout.DiagonalBlock(kernel.orders()[term], siteCount));
        }
        if (kernel.covariates() > 0) {
            blocks.add(new StateLayout.DiagonalBlock(1, kernel.covariates()));
        }
        layout = new StateLayout(blocks);
        stateOfFeature = new int[terms * siteCount + kernel.covariates()];
        for (int feature = 0; feature < stateOfFeature.length; feature++) {
            int block = Math.min(terms, feature / siteCount);
            stateOfFeature[feature] = layout.start(block) + (feature - block * siteCount) * layout.size(block);
        }
    }

    /** Of points that begin with their time and place. */
    public static Points placesOf(Points points, int axes) {
        return points.columns(IntStream.rangeClosed(1, axes).toArray());
    }

    /** A row has a feature for each term at each site, and then one for each covariate. */
    int featureCount() {
        return stateOfFeature.length;
    }

    /** Each point's time and then its features. */
    public Points project(Points points) {
        Points places = placesOf(points, kernel.axes());
        int[] firstAtPlace = places.firstEqual();
        int width = 1 + featureCount();
        int spatial = inSpace.length * siteCount;
        Points projected = Points.zeros(points.count(), width);
        double effectDeviation = Math.sqrt(kernel.effectVariance());
        for (int row = 0; row < points.count(); row++) {
            projected.set(row, TIME, points.get(row, TIME));
            if (firstAtPlace[row] == row) {
                projectPlace(places, row, projected);
            } else {
                System.arraycopy(
                        projected.values(),
                        firstAtPlace[row] * width + 1,
                        projected.values(),
                        row * width + 1,
                        spatial);
            }
            for (int covariate = 0; covariate < kernel.covariates(); covariate++) {
                projected.set(
                        row, 1 + spatial + covariate, effectDeviation * points.get(row, 1 + kernel.axes() + covariate));
            }
        }
        return projected;
    }

    private void projectPlace(Points places, int row, Points projected) {
        for (int term = 0; term < inSpace.length; term++) {
            double deviation = Math.sqrt(kernel.variance(term));
            double[] features = inSpace[term].features(places, row);
            for (int site = 0; site < siteCount; site++) {
                projected.set(row, 1 + term * siteCount + site, deviation * features[site]);
            }
        }
    }

    /** Adds the {@link #unexplainedVariance} to the filter's posterior at projected points, in place. */
    public Posterior withUnexplained(Posterior posterior, Points projected) {
        for (int row = 0; row < projected.count(); row++) {
            double unexplained = unexplainedVariance(projected, row);
            posterior.variance()[row] += unexplained;
            posterior.priorVariance()[row] += unexplained;
        }
        return posterior;
    }

    /** The prior variance at a projected point that the inducing sites cannot express. */
    double unexplainedVariance(Points projected, int row) {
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
