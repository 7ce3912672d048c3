package io.copse.kernels.specialist.replicates;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;

/**
 * All that trials of one {@link Trial#pattern} say. A rotation among them leaves their mean, with the common curves in it, and
 * independent contrasts without them. So the likelihood costs the same for any number of them.
 *
 * @param scatter the sum of the outer products of the trials' departures from their mean
 */
public record TrialScatter(double count, Trial mean, Matrix scatter) {
    /** One for each pattern, in the order in which they first occur. */
    public static List<TrialScatter> of(List<Trial> trials) {
        return trials.stream()
                .collect(Collectors.groupingBy(Trial::pattern, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(TrialScatter::ofAlike)
                .toList();
    }

    static TrialScatter ofAlike(List<Trial> alike) {
        Trial first = alike.get(0);
        double[] mean = new double[first.values().length];
        alike.forEach(trial -> Vectors.addScaled(mean, 1.0 / alike.size(), trial.values()));
        Matrix departures = new Matrix(
                alike.stream()
                        .flatMapToDouble(trial -> Arrays.stream(Vectors.plus(trial.values(), -1, mean)))
                        .toArray(),
                mean.length,
                alike.size());
        return new TrialScatter(
                alike.size(),
                new Trial(first.places(), mean, first.noises(), first.terms(), first.ofCounts()),
                departures.timesTranspose(departures));
    }
}
