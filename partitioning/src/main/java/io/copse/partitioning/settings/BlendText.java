package io.copse.partitioning.settings;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Words a blend for the summary, with its weights rounded so that they still add up. */
public final class BlendText {
    private BlendText() {}

    /** As in "matern 0.67, tree 0.00, boosted 0.33". */
    public static String ofAll(List<String> names, double[] weights) {
        return text(names, weights, 0);
    }

    /** Without the members whose weight rounds to nothing. */
    public static String ofUsed(List<String> names, double[] weights) {
        return text(names, weights, 1);
    }

    private static String text(List<String> names, double[] weights, int least) {
        int[] hundredths = hundredths(weights);
        return IntStream.range(0, weights.length)
                .filter(at -> hundredths[at] >= least)
                .mapToObj(at -> String.format(Locale.ROOT, "%s %.2f", names.get(at), hundredths[at] / 100.0))
                .collect(Collectors.joining(", "));
    }

    /** Rounds all down, and gives what is left to those that lost most. */
    private static int[] hundredths(double[] weights) {
        int[] rounded =
                Arrays.stream(weights).mapToInt(weight -> (int) (100 * weight)).toArray();
        long left = Math.round(100 * Arrays.stream(weights).sum())
                - Arrays.stream(rounded).sum();
        IntStream.range(0, weights.length)
                .boxed()
                .sorted(Comparator.comparingDouble(at -> rounded[at] - 100 * weights[at]))
                .limit(Math.max(0, left))
                .toList()
                .forEach(at -> rounded[at]++);
        return rounded;
    }
}
