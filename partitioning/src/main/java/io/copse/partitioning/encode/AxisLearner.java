package io.copse.partitioning.encode;

import io.copse.kernels.data.Points;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TrainingTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Learns the axis of each feature of a table. */
final class AxisLearner {
    private final TrainingTable table;
    private final int[] order;
    private final Axis[] axes;
    private final Map<Integer, NumberAxis> numbers = new LinkedHashMap<>();
    private final List<Slotting> slottings = new ArrayList<>();
    private final List<Slotting> manyLevels = new ArrayList<>();
    private final List<RandomEffect> categories = new ArrayList<>();

    /** Features are always visited by name, so that the order of the columns cannot matter. */
    AxisLearner(TrainingTable table, boolean withCalendar) {
        this.table = table;
        order = Feature.byName(table.features());
        axes = new Axis[order.length];
        for (int index : order) {
            Feature feature = table.features().get(index);
            double[] sampled = table.sample().rows().points().column(index);
            if (!feature.isCategory()) {
                addNumber(index, sampled);
                if (withCalendar && feature.role() == Feature.Role.COVARIATE && feature.type() != Feature.Type.NUMBER) {
                    addCycles(index);
                }
                continue;
            }
            Slotting levels = new Slotting.ByLevel(index, feature.levels().size());
            if (CategoryAxis.suits(feature.levels().size(), hasMissing(index))) {
                axes[index] = CategoryAxis.of(sampled, feature.levels().size(), hasMissing(index));
                slottings.add(levels);
            } else {
                manyLevels.add(levels);
            }
        }
    }

    /** The numbers that name something, judged on what all the features leave unexplained without them. */
    List<Slotting> findCodes() {
        List<Slotting> candidates = numbers.keySet().stream()
                .filter(index -> table.features().get(index).type() == Feature.Type.NUMBER)
                .filter(index -> Arrays.stream(table.place().features()).noneMatch(placed -> placed == index))
                .<Slotting>flatMap(
                        index -> CodeSearch.candidate(
                                index, table.sample().rows().points().column(index))
                                .stream())
                .toList();
        if (candidates.isEmpty()) {
            return candidates;
        }
        Block judged = table.sample().first(CodeSearch.MOST_JUDGED_ROWS);
        double[] residuals = Backfit.of(
                        judged.rows(),
                        numbers,
                        Stream.concat(slottings.stream(), manyLevels.stream()).toList())
                .residuals();
        return candidates.stream()
                .filter(codes -> CodeSearch.namesSomething(codes.feature(), judged, residuals))
                .toList();
    }

    /** The axes by feature, with effects for the given codes, as yet without fallbacks for unknown levels. Call it once. */
    Axis[] learn(List<Slotting> codes) {
        manyLevels.addAll(codes);
        if (!manyLevels.isEmpty() || slottings.stream().anyMatch(Slotting.ByCycle.class::isInstance)) {
            // Coarse before fine: backfitting is slow to take from a fine category what a coarse one should have.
            manyLevels.sort(Comparator.comparingInt(Slotting::slots));
            slottings.addAll(manyLevels);
            Backfit fit = Backfit.of(table.sample().rows(), numbers, slottings);
            categories.addAll(fit.terms().subList(slottings.size() - manyLevels.size(), slottings.size()));
            keepUsefulCycles(fit);
            placeEffects(fit);
        }
        return axes.clone();
    }

    /** The axes with their fallbacks, given the sample's coordinates and those among them that may describe a level. */
    Axis[] axesWithFallbacks(Points placed, int[] candidates) {
        Axis[] completed = axes.clone();
        for (RandomEffect term : categories) {
            int feature = term.slotting.feature();
            if (axes[feature] instanceof EffectAxis axis) {
                completed[feature] = LevelRegression.of(term, axis.places(), placed, candidates)
                        .map(axis::withFallback)
                        .orElse(axis);
            }
        }
        return completed;
    }

    boolean hasEffects() {
        return !categories.isEmpty();
    }

    private void addNumber(int feature, double[] sampled) {
        NumberAxis axis =
                NumberAxis.of(sampled, table.least()[feature], table.greatest()[feature], hasMissing(feature));
        axes[feature] = axis;
        numbers.put(feature, axis);
        slottings.add(Slotting.ByQuantile.of(feature, sampled));
    }

    /** A cycle that the rows go through only once says nothing that the time itself does not. */
    private void addCycles(int feature) {
        for (CalendarCycle cycle : CalendarCycle.values()) {
            if (table.greatest()[feature] - table.least()[feature] > cycle.seconds) {
                slottings.add(new Slotting.ByCycle(feature, cycle));
            }
        }
    }

    private void keepUsefulCycles(Backfit fit) {
        numbers.forEach((feature, time) -> {
            List<CalendarCycle> cycles = new ArrayList<>();
            for (RandomEffect term : fit.terms()) {
                if (term.slotting instanceof Slotting.ByCycle parts
                        && parts.feature() == feature
                        && term.isSignificant(fit.residuals(), fit.noiseVariance())) {
                    cycles.add(parts.cycle());
                }
            }
            axes[feature] = cycles.isEmpty() ? time : new CalendarAxis(time, List.copyOf(cycles));
        });
    }

    private void placeEffects(Backfit fit) {
        List<CrossFit> crossFits = CrossFit.of(table, fit, categories);
        for (int index = 0; index < categories.size(); index++) {
            RandomEffect term = categories.get(index);
            int feature = term.slotting.feature();
            EffectAxis effect = EffectAxis.of(
                    term, crossFits.get(index), table.sample().hashes(), fit.noiseVariance(), hasMissing(feature));
            axes[feature] = term.slotting instanceof Slotting.ByCode slots
                    ? new CodeAxis((NumberAxis) axes[feature], slots.codes(), effect)
                    : effect;
        }
    }

    private boolean hasMissing(int feature) {
        return table.missing()[feature] > 0;
    }
}
