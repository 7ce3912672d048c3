package io.copse.partitioning.kalman;

import io.copse.kernels.covariance.KernelSpec;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.data.Spread;
import io.copse.kernels.forecast.Outliers;
import io.copse.kernels.forecast.PowerScale;
import io.copse.kernels.temporal.Combination;
import io.copse.kernels.temporal.CombinationLearner;
import io.copse.kernels.temporal.Structure;
import io.copse.partitioning.table.LabelScale;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The default way to fit one series: set its outliers aside, choose its scale, and fit each structure.
 *
 * @param zero what to add to a standardised label to count it from the label's own zero
 * @param typicalDeviation of the other series' labels, which lends a scale to one that is short or constant
 */
record SeriesFitter(
        CombinationLearner learner, boolean findsOutliers, boolean findsRoot, double zero, double typicalDeviation)
        implements Serializable {
    /** From this many rows on, the labels' own deviation is a fair scale for them. */
    private static final int ROWS_FOR_OWN_SPREAD = 8;

    private static final int MOST_ROWS_FOR_SPIKES = 8192;

    SeriesFitter informedBy(List<Rows> pilot, double deviation, int threads) {
        SeriesFitter scaled = new SeriesFitter(learner, findsOutliers, findsRoot, zero, deviation);
        List<Rows> standardised = pilot.stream()
                .map(rows -> SeriesFit.without(scaled.stretches(rows), rows))
                .map(rows -> scaled.scale(rows).apply(rows))
                .toList();
        return new SeriesFitter(learner.informedBy(standardised, threads), findsOutliers, findsRoot, zero, deviation);
    }

    /** @param whole the latest of the rows, among which none is left out; only they are searched for outliers */
    SeriesFit fit(Rows rows, Rows whole) {
        List<SeriesFit.BadTimes> bad = new ArrayList<>(stretches(whole));
        Rows kept = SeriesFit.without(bad, rows);
        PowerScale scale = scale(kept);
        Rows scaled = scale.apply(kept);
        CombinationLearner.Candidates candidates = learner.candidates(scaled);
        List<Combination.Member> members = new ArrayList<>();
        for (Map.Entry<Structure, KernelSpec> next : candidates.kernels().entrySet()) {
            List<Combination.Member> own = learner.learn(next.getKey(), next.getValue(), scaled);
            if (findsOutliers && members.isEmpty()) {
                int count = Math.min(MOST_ROWS_FOR_SPIKES, Math.min(whole.count(), scaled.count()));
                Rows latest = scaled.select(
                        IntStream.range(scaled.count() - count, scaled.count()).toArray());
                List<SeriesFit.BadTimes> spikes = times(
                        Outliers.spikes(
                                own.get(0).model(), latest, learner.learner().expectedPeriods()),
                        latest);
                bad.addAll(spikes);
                scaled = SeriesFit.without(spikes, scaled);
                // A few spikes hardly move the hyperparameters of a series that is too large to combine.
                own = spikes.isEmpty() || candidates.kernels().size() == 1
                        ? own
                        : learner.learn(next.getKey(), next.getValue(), scaled);
            }
            members.addAll(own);
        }
        bad.sort(Comparator.comparingDouble(SeriesFit.BadTimes::from));
        return new SeriesFit(scale, new Combination(members), bad, candidates.provenPeriods());
    }

    /** A short or constant series counts the deviation of a typical one as a further row. */
    static LabelScale standardisation(double[] labels, double typicalDeviation) {
        Spread own = Spread.of(labels);
        if (labels.length >= ROWS_FOR_OWN_SPREAD && own.deviation() > 0) {
            return new LabelScale(own.mean(), own.deviation());
        }
        double variance = own.deviation() * own.deviation() + typicalDeviation * typicalDeviation / labels.length;
        // The mean of so few rows is itself uncertain.
        return new LabelScale(own.mean(), Math.sqrt(variance * (1 + 1.0 / labels.length)));
    }

    private PowerScale scale(Rows rows) {
        double gap = Sampling.of(rows).gap();
        int[] lags = learner.learner().expectedPeriods().stream()
                .mapToInt(period -> (int) Math.round(period / gap))
                .toArray();
        int root = findsRoot ? PowerScale.chooseRoot(rows.labels(), zero, lags) : 1;
        double shift = root == 1 ? 0 : zero;
        LabelScale standard =
                standardisation(new PowerScale(root, shift, 0, 1).apply(rows).labels(), typicalDeviation);
        return new PowerScale(root, shift, standard.center(), standard.spread());
    }

    /** A covariate or a low weight may explain a leap, which only a model can tell. */
    private List<SeriesFit.BadTimes> stretches(Rows rows) {
        return findsOutliers
                        && rows.dimensions() == 1
                        && Spread.of(rows.weights()).deviation() == 0
                ? times(Outliers.stretches(rows, learner.learner().expectedPeriods()), rows)
                : List.of();
    }

    /** Rows that share their time with sound ones stay, since outliers are known by their times. */
    private static List<SeriesFit.BadTimes> times(List<Outliers.Stretch> stretches, Rows rows) {
        double[] times = rows.points().column(Sampling.TIME);
        return stretches.stream()
                .filter(stretch -> (stretch.from() == 0 || times[stretch.from() - 1] < times[stretch.from()])
                        && times[stretch.to() - 1] < times[stretch.to()])
                .map(stretch -> new SeriesFit.BadTimes(times[stretch.from()], times[stretch.to() - 1]))
                .toList();
    }
}
