package io.copse.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Precision, recall and lift of one class at every threshold on its probability. */
final class Detection {
    private static final double[] THRESHOLDS = {0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 0.9
    };

    /** The curve has a point whenever recall or the share of flagged rows has grown by this much. */
    private static final double CURVE_STEP = 0.005;

    private final double[] probabilities;

    /** The weight at or above each probability: of the class, and of all rows. They end with 0. */
    private final double[] caught;

    private final double[] flagged;

    /** From the weight of the rows that have the class, and that lack it, at each of some ascending probabilities. */
    Detection(double[] probabilities, double[] with, double[] without) {
        this.probabilities = probabilities;
        caught = new double[with.length + 1];
        flagged = new double[with.length + 1];
        for (int rank = with.length - 1; rank >= 0; rank--) {
            caught[rank] = caught[rank + 1] + with[rank];
            flagged[rank] = flagged[rank + 1] + with[rank] + without[rank];
        }
    }

    Map<String, Object> figures(double threshold, double caughtWeight, double flaggedWeight) {
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("threshold", Figures.orNull(threshold));
        figures.put("flagged", flaggedWeight / flagged[0]);
        figures.put("precision", Figures.orNull(caughtWeight / flaggedWeight));
        figures.put("recall", Figures.orNull(caughtWeight / caught[0]));
        figures.put("lift", Figures.orNull(caughtWeight / flaggedWeight * flagged[0] / caught[0]));
        return figures;
    }

    /** The mean precision at which the class's rows are caught. */
    double averagePrecision() {
        return IntStream.range(0, probabilities.length)
                        .filter(rank -> flagged[rank] > 0)
                        .mapToDouble(rank -> (caught[rank] - caught[rank + 1]) * caught[rank] / flagged[rank])
                        .sum()
                / caught[0];
    }

    /** At round thresholds that flag some rows, from a tenth of the base rate up. */
    List<Map<String, Object>> table() {
        List<Map<String, Object>> table = new ArrayList<>();
        for (double threshold : THRESHOLDS) {
            int rank = (int)
                    Arrays.stream(probabilities).filter(own -> own <= threshold).count();
            if (flagged[rank] > 0 && 10 * threshold >= caught[0] / flagged[0]) {
                table.add(figures(threshold, caught[rank], flagged[rank]));
            }
        }
        return table;
    }

    /** By falling threshold. */
    List<Map<String, Object>> curve() {
        List<Map<String, Object>> curve = new ArrayList<>();
        int last = probabilities.length;
        for (int rank = last - 1; rank >= 0 && caught[0] > 0; rank--) {
            double grown =
                    Math.max((caught[rank] - caught[last]) / caught[0], (flagged[rank] - flagged[last]) / flagged[0]);
            if (grown >= CURVE_STEP || (grown > 0 && flagged[rank] == flagged[0])) {
                curve.add(figures(probabilities[rank], caught[rank], flagged[rank]));
                last = rank;
            }
        }
        return curve;
    }
}
