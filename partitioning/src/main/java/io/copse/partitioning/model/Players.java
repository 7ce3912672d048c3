package io.copse.partitioning.model;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.partitioning.table.Condenser;
import io.copse.partitioning.table.Feature;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What an explanation gives credit to: the user's columns, in their order. The numbers of a wide table that only its linear model reads count as one, which comes last.
 *
 * @param ofColumn the player that each column of an encoded query belongs to
 */
public record Players(List<String> names, int[] ofColumn) {
    private static final String ALL_NUMBERS = "(all numbers)";

    /** Refuses a model that cannot be explained. */
    public static Players of(Model model) {
        if (model.background().rows().count() == 0) {
            boolean plain = model.features().stream()
                    .allMatch(feature ->
                            feature.role() == Feature.Role.COVARIATE || feature.role() == Feature.Role.EXPOSURE);
            throw new InvalidInputException(
                    plain
                            ? "This '" + model.summary().expert()
                                    + "' model lacks the background that explanations compare a row with, as do all that Copse 0.2.0 or earlier saved. Train it again, with the default expert or another for plain tables."
                            : "Explanations are for models of plain tables, and this '"
                                    + model.summary().expert()
                                    + "' model is of series, places or several labels. Ask for its components, if it has any.");
        }
        int features = model.features().size();
        Condenser condenser = model.condenser();
        int[] featureOf = condenser.changesNothing()
                ? Indices.range(features)
                : IntStream.concat(
                                Arrays.stream(condenser.kept()),
                                condenser.digests().stream()
                                        .flatMapToInt(digest -> IntStream.range(0, digest.width())
                                                .map(at -> digest.isOfText() ? digest.feature() : features)))
                        .toArray();
        int[] seen = Arrays.stream(featureOf).distinct().sorted().toArray();
        return new Players(
                Arrays.stream(seen)
                        .mapToObj(feature -> feature < features
                                ? model.features().get(feature).name()
                                : ALL_NUMBERS)
                        .toList(),
                Arrays.stream(featureOf)
                        .map(feature -> Arrays.binarySearch(seen, feature))
                        .toArray());
    }

    public int count() {
        return names.size();
    }

    /** Gives a row one player's values of another row. */
    void copy(int player, Points from, int source, Points to, int target) {
        for (int column = 0; column < ofColumn.length; column++) {
            if (ofColumn[column] == player) {
                to.set(target, column, from.get(source, column));
            }
        }
    }
}
