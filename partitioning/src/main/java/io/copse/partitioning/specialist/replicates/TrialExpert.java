package io.copse.partitioning.specialist.replicates;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.specialist.replicates.NewTrialSpread;
import io.copse.kernels.specialist.replicates.SimultaneousBand;
import io.copse.kernels.specialist.replicates.TrialCurves;
import io.copse.partitioning.specialist.shared.SeriesExpert;
import java.util.Arrays;
import java.util.List;

/**
 * One trial, seen or new.
 *
 * @param doubts as {@link FeatureTerms#doubts} gives them
 */
record TrialExpert(
        TrialsHead head, TrialCurves curves, TrialCurves.Subject subject, double[] doubts, NewTrialSpread spread)
        implements SeriesExpert {
    @Override
    public LatentGaussians predict(Points queries) {
        double[] times = queries.column(head.columns().time());
        LatentGaussians latent = head.withLevel(at(TrialCurves.Curve.SUM, times), queries);
        LatentGaussians moments = head.withNoise(head.likelihood().moments(latent), times);
        spread.apply(moments, times, head.pooled().kernel());
        return head.link().standardise(widened(TrialCurves.Curve.SUM, moments));
    }

    @Override
    public List<LatentGaussians> components(Points queries) {
        double[] times = queries.column(head.columns().time());
        return head.parts().stream()
                .map(part -> {
                    LatentGaussians beliefs = at(part, times);
                    if (part == TrialCurves.Curve.OWN) {
                        spread.apply(beliefs, times, head.pooled().kernel());
                    }
                    return widened(part, beliefs).rescale(part == TrialCurves.Curve.SHARED ? head.level() : 0, 1);
                })
                .toList();
    }

    private LatentGaussians at(TrialCurves.Curve curve, double[] times) {
        LatentGaussians beliefs = subject.at(curve, times);
        addDoubts(curve, times, beliefs.variance());
        return beliefs;
    }

    /** Unknown treatments add the scatter of their effects, to each time's covariance with itself or, if there is one fewer, with the next. */
    private void addDoubts(TrialCurves.Curve curve, double[] times, double[] covariances) {
        int lag = times.length - covariances.length;
        for (int term = 0; term < doubts.length; term++) {
            if (doubts[term] > 0 && (curve == TrialCurves.Curve.TREATMENT || curve == TrialCurves.Curve.SUM)) {
                double[] effect = curves.effect(term, times);
                Vectors.addScaled(
                        covariances, doubts[term], Vectors.of(covariances.length, at -> effect[at] * effect[at + lag]));
            }
        }
    }

    /** In place, by a factor that depends on the grid and not on the queries. Counts are taken as unrelated, which errs on the wide side. */
    private LatentGaussians widened(TrialCurves.Curve curve, LatentGaussians beliefs) {
        if (!head.simultaneous()) {
            return beliefs;
        }
        double[] grid = head.pooled().kernel().grid();
        boolean noisy = curve == TrialCurves.Curve.SUM;
        LatentGaussians onGrid = noisy ? head.withNoise(at(curve, grid), grid) : at(curve, grid);
        double[] withNext = subject.covarianceWithNext(curve, grid);
        addDoubts(curve, grid, withNext);
        double factor = SimultaneousBand.varianceFactor(
                Vectors.of(grid.length, onGrid::totalVariance),
                noisy && head.link().law().isCount() ? new double[withNext.length] : withNext);
        Arrays.setAll(beliefs.variance(), at -> factor * beliefs.variance()[at]);
        Arrays.setAll(beliefs.noise(), at -> factor * beliefs.noise()[at]);
        return beliefs;
    }
}
