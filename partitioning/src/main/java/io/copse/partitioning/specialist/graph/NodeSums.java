package io.copse.partitioning.specialist.graph;

import io.copse.InvalidInputException;
import io.copse.kernels.data.ExactSums;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.specialist.graph.NodeRows;
import io.copse.kernels.specialist.graph.NodeTotals;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.specialist.shared.FeatureTerms;
import io.copse.partitioning.specialist.shared.LinkedLabels;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Reads rows by the places of their nodes.
 *
 * @param node its feature
 */
record NodeSums(int node, LinkedLabels link, FeatureTerms terms, int[] places, Engine engine) {
    /** What a task needs. */
    private record Summing(
            int node,
            LinkedLabels link,
            FeatureTerms terms,
            int[] places,
            double[] coefficients,
            double dispersion,
            double[] field)
            implements Serializable {
        ExactSums of(Rows rows) {
            int nodes = places.length;
            double[] labels = link.labels(rows);
            double[] offsets = link.offsets(rows.points());
            ExactSums sums = new ExactSums(2 * nodes + 2);
            for (int row = 0; row < labels.length; row++) {
                int place = places[(int) rows.points().get(row, node)];
                double offset = offsets[row] + Vectors.dot(terms.values(rows.points(), row), coefficients);
                double weight =
                        rows.weights()[row] / (dispersion == 0 ? 1 : 1 + dispersion * Math.exp(offset + field[place]));
                double label = link.law().isCount() ? labels[row] : labels[row] - offset;
                sums.add(place, link.law().isCount() ? weight * Math.exp(offset) : weight);
                sums.add(nodes + place, weight * label);
                sums.add(2 * nodes, link.law().isCount() ? 0 : weight * label * label);
            }
            sums.add(2 * nodes + 1, labels.length);
            return sums;
        }
    }

    NodeRows rowsOf(Rows rows) {
        int[] placeOf = Arrays.stream(rows.points().column(node))
                .mapToInt(code -> places[(int) code])
                .toArray();
        return new NodeRows(
                link.law(),
                Indices.group(placeOf, places.length),
                link.labels(rows),
                rows.weights(),
                link.offsets(rows.points()),
                IntStream.range(0, rows.count())
                        .mapToObj(row -> terms.values(rows.points(), row))
                        .toArray(double[][]::new));
    }

    /** Without effects. */
    NodeTotals over(TrainingTable table) {
        return over(table, new double[terms.count()], 0, new double[0]);
    }

    /** With a dispersion, each count is weighted so that near the given field a Poisson's slope is the negative binomial's. */
    NodeTotals over(TrainingTable table, double[] coefficients, double dispersion, double[] field) {
        int nodes = places.length;
        Engine.Shared<Summing> summing =
                engine.share(new Summing(node, link, terms, places, coefficients, dispersion, field));
        double[] sums = table.blocks()
                .reduce(
                        "Summing each node's rows",
                        new ExactSums(0),
                        block -> summing.get().of(block.rows()),
                        ExactSums::plus)
                .values();
        if (Double.isNaN(sums[0])) {
            throw new InvalidInputException(
                    "The counts or exposures add up to more than 10^18. Give them in larger units.");
        }
        table.requireSameRows((long) sums[2 * nodes + 1]);
        return new NodeTotals(
                link.law().isCount(),
                Arrays.copyOf(sums, nodes),
                Arrays.copyOfRange(sums, nodes, 2 * nodes),
                sums[2 * nodes],
                sums[2 * nodes + 1]);
    }
}
