package io.copse.evaluation;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.ClassDistribution;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Players;
import io.copse.partitioning.model.Reasons;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.table.Feature;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The report's explanations: of rows with a low, a middling and a high prediction, and of those predicted worst. */
final class ExplainedRows {
    private static final List<String> TYPICAL =
            List.of("A low prediction", "A middling prediction", "A high prediction");
    private static final double[] QUANTILES = {0.1, 0.5, 0.9};
    private static final List<String> WORST = List.of("The worst row", "The second worst row", "The third worst row");
    private static final int MOST_NAMED = 7;

    private ExplainedRows() {}

    /**
     * None if the model cannot be explained.
     *
     * @param followed the class by whose probability the rows are ranked, which is explained if there are two
     */
    static List<Map<String, Object>> of(Model model, IntFunction<Shard> shards, NotableRows notable, int followed) {
        List<Observation> ranked = notable.any.observations().stream()
                .sorted(Comparator.comparingDouble(row -> row.predicted() instanceof ClassDistribution classes
                        ? classes.probabilities()[0][followed]
                        : row.predicted().mean(0)))
                .toList();
        if (model.background().rows().count() == 0 || ranked.isEmpty()) {
            return List.of();
        }
        List<Observation> rows = Stream.concat(
                        Arrays.stream(QUANTILES).mapToObj(share -> ranked.get((int) (share * ranked.size()))),
                        notable.worst.observations().stream().limit(WORST.size()))
                .toList();
        List<String> titles = Stream.concat(TYPICAL.stream(), WORST.stream()).toList();
        Reasons reasons = Reasons.of(model, shards, Observation.points(rows));
        return IntStream.range(0, rows.size())
                .mapToObj(row -> {
                    int output = reasons.output(row, model.classes().size() == 2 ? followed : Reasons.USUAL_CLASS);
                    return explained(titles.get(row), model, rows.get(row), output, reasons.contributions(row)[output]);
                })
                .toList();
    }

    private static Map<String, Object> explained(
            String title, Model model, Observation row, int output, double[] contributions) {
        List<String> players = Players.of(model).names();
        int[] bySize = Indices.ascending(Vectors.of(players.size(), player -> -Math.abs(contributions[player])));
        int named = bySize.length > MOST_NAMED + 1 ? MOST_NAMED : bySize.length;
        List<Map<String, Object>> steps = new ArrayList<>();
        Arrays.stream(bySize, 0, named)
                .forEach(player -> steps.add(
                        step(players.get(player), valueOf(players.get(player), model, row), contributions[player])));
        if (named < bySize.length) {
            steps.add(step(
                    (bySize.length - named) + " other features",
                    "",
                    Arrays.stream(bySize, named, bySize.length)
                            .mapToDouble(player -> contributions[player])
                            .sum()));
        }
        return Map.of(
                "title",
                title,
                "actual",
                row.label(),
                "class",
                output,
                "baseline",
                contributions[players.size()],
                "steps",
                steps);
    }

    private static Map<String, Object> step(String name, Object value, double contribution) {
        return Map.of("name", name, "value", value, "contribution", contribution);
    }

    /** Empty for a text, of which an observation holds only a digest. */
    private static Object valueOf(String player, Model model, Observation row) {
        List<Feature> features = model.encodedFeatures();
        int at = features.stream().map(Feature::name).toList().indexOf(player);
        return at < 0 ? "" : WorstRows.cell(features.get(at), row.features()[at]);
    }
}
