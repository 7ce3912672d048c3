package io.copse.benchmarks;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rows at which people saw a series change, and two scores against them (van den Burg and Williams, 2020, "An
 * evaluation of change point detection algorithms").
 */
record MarkedChanges(int rows, List<List<Integer>> byAnnotator) {
    /** In rows: how far a found change may lie from the mark that it matches. */
    private static final int MARGIN = 5;

    /** The best Jaccard overlap of a row's marked segment with a found one, averaged over rows and annotators. */
    double covering(List<Integer> found) {
        int[] cuts = edges(found);
        double covered = 0;
        for (List<Integer> marks : byAnnotator) {
            int[] edges = edges(marks);
            for (int at = 1; at < edges.length; at++) {
                covered += (edges[at] - edges[at - 1]) * bestOverlap(edges[at - 1], edges[at], cuts);
            }
        }
        return covered / rows / byAnnotator.size();
    }

    /** Precision is against all annotators' marks together, and recall is their mean. */
    double f1(List<Integer> found) {
        Set<Integer> cuts = starts(found.stream());
        double precision = matches(starts(byAnnotator.stream().flatMap(List::stream)), cuts) / (double) cuts.size();
        double recall = byAnnotator.stream()
                .map(marks -> starts(marks.stream()))
                .mapToDouble(marks -> matches(marks, cuts) / (double) marks.size())
                .average()
                .orElseThrow();
        return 2 * precision * recall / (precision + recall);
    }

    private static double bestOverlap(int from, int to, int[] cuts) {
        double best = 0;
        for (int at = 1; at < cuts.length; at++) {
            double shared = Math.min(to, cuts[at]) - Math.max(from, cuts[at - 1]);
            best = Math.max(best, shared / (Math.max(to, cuts[at]) - Math.min(from, cuts[at - 1])));
        }
        return best;
    }

    /** Each mark in turn takes the nearest change that is left. */
    private static int matches(Set<Integer> marks, Set<Integer> found) {
        Set<Integer> left = new HashSet<>(found);
        for (int mark : marks) {
            IntStream.rangeClosed(mark - MARGIN, mark + MARGIN)
                    .boxed()
                    .filter(left::contains)
                    .min(Comparator.comparingInt(row -> Math.abs(row - mark)))
                    .ifPresent(left::remove);
        }
        return found.size() - left.size();
    }

    private int[] edges(List<Integer> changes) {
        return starts(Stream.concat(changes.stream(), Stream.of(rows))).stream()
                .mapToInt(row -> row)
                .toArray();
    }

    private static NavigableSet<Integer> starts(Stream<Integer> changes) {
        NavigableSet<Integer> starts = new TreeSet<>(changes.toList());
        starts.add(0);
        return starts;
    }
}
