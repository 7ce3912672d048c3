package io.copse.kernels.drivers;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * Finds the days that stand out in the same way each month or each year, by matching pursuit (Mallat and Zhang, 1993, "Matching pursuits
 * with time-frequency dictionaries"). A rule must be significant among all of its kind, and against its own scatter.
 */
final class DateSearch {
    private static final int MOST_RULES = 48;
    /** In standard errors, for one of some hundred yearly rules, one of 32 monthly ones, and a day next to a chosen one. */
    private static final double YEARLY_EVIDENCE = 4.5;

    private static final double MONTHLY_EVIDENCE = 4;
    private static final double NEIGHBOUR_EVIDENCE = 2.5;
    /** A rule's scatter is expected to be that of ordinary days, as if from so many. */
    private static final double PRIOR_DAYS = 3;
    /** A day stands out from the median of so many on each side. */
    private static final int FLANK = 10;

    private final long[] firstDays;
    private final int daysEach;
    private final double[] surprises;
    private final double variance;
    private final Map<DateRule, int[]> candidates = new LinkedHashMap<>();
    private final Map<DateRule, Double> evidenceNeeded = new HashMap<>();

    /** @param firstDays ascending: where each residual's days begin */
    DateSearch(long[] firstDays, int daysEach, double[] residuals) {
        this.firstDays = firstDays;
        this.daysEach = daysEach;
        surprises = Vectors.of(
                residuals.length,
                at -> residuals[at]
                        - median(Arrays.copyOfRange(
                                residuals, Math.max(0, at - FLANK), Math.min(residuals.length, at + FLANK + 1))));
        variance = Math.pow(Noise.deviationOf(surprises), 2);
        Map<DateRule, Set<Integer>> places = new LinkedHashMap<>();
        for (DateRule.Kind kind : DateRule.Kind.values()) {
            for (int at = 0; at < firstDays.length; at++) {
                for (int day = 0; day < daysEach; day++) {
                    int id = kind.idOf(LocalDate.ofEpochDay(firstDays[at] + day));
                    if (id >= 0) {
                        places.computeIfAbsent(new DateRule(kind, id, 0), rule -> new TreeSet<>())
                                .add(at);
                    }
                }
            }
        }
        places.forEach((rule, own) ->
                candidates.put(rule, own.stream().mapToInt(at -> at).toArray()));
    }

    /** The strongest first. */
    List<DateRule> find() {
        List<DateRule> chosen = new ArrayList<>();
        Set<List<Integer>> taken = new HashSet<>();
        while (chosen.size() < MOST_RULES) {
            Optional<Map.Entry<DateRule, int[]>> best = candidates.entrySet().stream()
                    .filter(each -> isSignificant(each.getKey(), each.getValue()))
                    .max(Comparator.comparingDouble(each -> each.getValue().length
                            * Math.pow(spread(each.getValue()).mean(), 2)));
            if (best.isEmpty()) {
                break;
            }
            DateRule rule = best.get().getKey();
            int[] places = best.get().getValue();
            double mean = spread(places).mean();
            Arrays.stream(places).forEach(at -> surprises[at] -= mean);
            candidates.remove(rule);
            if (taken.add(Arrays.stream(places).boxed().toList())) {
                chosen.add(rule);
                Stream.of(rule.shifted(-daysEach), rule.shifted(daysEach)).forEach(this::offer);
            }
        }
        return chosen;
    }

    private void offer(DateRule neighbour) {
        candidates.put(
                neighbour,
                IntStream.range(0, firstDays.length)
                        .filter(at -> neighbour.fallsIn(firstDays[at], daysEach))
                        .toArray());
        evidenceNeeded.put(neighbour, NEIGHBOUR_EVIDENCE);
    }

    private boolean isSignificant(DateRule rule, int[] places) {
        if (places.length < 2) {
            return false;
        }
        Spread own = spread(places);
        double scatter = (PRIOR_DAYS * variance + places.length * own.deviation() * own.deviation())
                / (PRIOR_DAYS + places.length - 1);
        return Math.abs(own.mean())
                > evidenceNeeded.getOrDefault(rule, rule.kind().isMonthly() ? MONTHLY_EVIDENCE : YEARLY_EVIDENCE)
                        * Math.sqrt(Math.max(variance, scatter) / places.length);
    }

    private Spread spread(int[] places) {
        return Spread.of(Indices.select(surprises, places));
    }

    private static double median(double[] values) {
        return new Median().evaluate(values);
    }
}
