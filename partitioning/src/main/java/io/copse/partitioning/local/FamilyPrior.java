package io.copse.partitioning.local;

import io.copse.kernels.data.Indicators;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.partitioning.fusion.Fusion;
import io.copse.partitioning.kdtree.Box;
import io.copse.partitioning.kdtree.Cells;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * One family's part in a model, and how its experts come to one estimate.
 *
 * @param rows how many the whole model was fitted to
 * @param classes what the labels stand for, if they number several classes
 */
record FamilyPrior(String family, ExpertPrior prior, Fusion fusion, long rows, Indicators classes)
        implements Serializable {
    FamilyPrior forRows(long count) {
        return new FamilyPrior(family, prior, fusion, count, classes);
    }

    FamilyPrior forClasses(Indicators value) {
        return new FamilyPrior(family, prior, fusion, rows, value);
    }

    FamilyPrior forJointSamples() {
        return new FamilyPrior(family, prior.forJointSamples(), fusion, rows, classes);
    }

    CellShape shape() {
        return prior.shape();
    }

    /** For each cell, the ascending slots that ask it. Slot {@code s} belongs to query {@code s / cellsAsked}. */
    int[][] slotsByCell(Cells cells, Points embedded) {
        return Indices.group(cells.nearest(embedded, cellsAsked(cells)), cells.count());
    }

    /** Where a cell answers its neighbours' queries, given its embedded rows. */
    Box reach(Supplier<Points> cellRows) {
        return prior.answersOnlyAmongItsRows() && shape().cellsAsked() > 1
                ? Box.around(cellRows.get())
                : Box.EVERYWHERE;
    }

    /** Those of a cell's slots that it answers: its own queries, and the others within its reach. */
    int[] answered(int[] slots, Cells cells, Points embedded, Box reach) {
        int asked = cellsAsked(cells);
        return reach.least().length == 0
                ? slots
                : Arrays.stream(slots)
                        .filter(slot -> slot % asked == 0 || reach.holds(embedded, slot / asked))
                        .toArray();
    }

    int[] queriesOf(int[] slots, Cells cells) {
        int asked = cellsAsked(cells);
        int[] queries = new int[slots.length];
        for (int i = 0; i < slots.length; i++) {
            queries[i] = slots[i] / asked;
        }
        return queries;
    }

    /**
     * Fuses, for each query, the members of each cell near it and then those cells.
     *
     * @param members given a cell and the indices of the queries that ask it, each member's estimate of them
     */
    LatentEstimate poll(
            Cells cells,
            Points embedded,
            IntFunction<Box> reachOf,
            BiFunction<Integer, int[], List<LatentEstimate>> members) {
        return fusion.ofCells(byNearness(cells, embedded, reachOf, members), shape().correlationDegree(), rows);
    }

    /** The weight that {@link #poll} gives the cell of each slot. */
    double[] weightsOfSlots(
            Cells cells,
            Points embedded,
            IntFunction<Box> reachOf,
            BiFunction<Integer, int[], List<LatentEstimate>> members) {
        double[][] weights =
                fusion.weightsOfCells(byNearness(cells, embedded, reachOf, members), shape().correlationDegree(), rows);
        return Vectors.of(
                weights.length * embedded.count(), slot -> weights[slot % weights.length][slot / weights.length]);
    }

    /** The estimate of each query's own cell, then of its next nearest, and so on. It abstains where a cell does not answer. */
    private List<LatentEstimate> byNearness(
            Cells cells,
            Points embedded,
            IntFunction<Box> reachOf,
            BiFunction<Integer, int[], List<LatentEstimate>> members) {
        int asked = cellsAsked(cells);
        List<LatentEstimate> byNearness = new ArrayList<>();
        for (int i = 0; i < asked; i++) {
            byNearness.add(LatentEstimate.zeros(embedded.count(), classes.outputs(), 0));
            Arrays.fill(byNearness.get(i).variance(), Double.POSITIVE_INFINITY);
        }
        int[][] slotsByCell = slotsByCell(cells, embedded);
        // Threads start at different cells, or they would queue for the same one to be opened. Results are the same.
        int first = ThreadLocalRandom.current().nextInt(cells.count());
        for (int step = 0; step < cells.count(); step++) {
            int cell = (first + step) % cells.count();
            int[] slots = slotsByCell[cell].length == 0
                    ? slotsByCell[cell]
                    : answered(slotsByCell[cell], cells, embedded, reachOf.apply(cell));
            if (slots.length > 0) {
                LatentEstimate estimate =
                        fusion.ofMembers(members.apply(cell, queriesOf(slots, cells)), prior.sharpness());
                for (int i = 0; i < slots.length; i++) {
                    byNearness.get(slots[i] % asked).set(slots[i] / asked, estimate, i);
                }
            }
        }
        return byNearness;
    }

    private int cellsAsked(Cells cells) {
        return Math.min(shape().cellsAsked(), cells.count());
    }
}
