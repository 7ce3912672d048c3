package io.copse.cli;

import io.copse.InvalidInputException;
import io.copse.cli.input.Field;
import io.copse.cli.job.Job;
import io.copse.cli.job.Session;
import io.copse.cotraining.Party;
import io.copse.cotraining.Privacy;
import io.copse.partitioning.table.Feature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "start", description = "1. Keep this party's rows in a folder, and choose their privacy.")
final class CoTrainStartCommand extends CoTrainCommand.PartyStep {
    @Mixin
    InputOptions input = new InputOptions();

    @Option(
            names = "--label",
            required = true,
            paramLabel = "COL",
            description = "The column that both parties predict.")
    String label = "";

    @Option(
            names = "--pool",
            required = true,
            paramLabel = "FILE",
            description = "Unlabelled rows that both parties know: an id, and this party's features.")
    String pool = "";

    @Option(
            names = "--id",
            required = true,
            paramLabel = "COL",
            description = "The column of the pool that names a row for both parties.")
    String id = "";

    @Option(names = "--epsilon", paramLabel = "X", description = "The labels' differential privacy; less is stricter.")
    @Nullable
    Double epsilon;

    @Option(
            names = "--delta",
            paramLabel = "P",
            description =
                    "Changing one label leaves any outcome at most exp(epsilon) times as probable, plus this. Default: ${DEFAULT-VALUE}.")
    double delta = Privacy.USUAL_DELTA;

    @Option(
            names = "--label-range",
            split = ",",
            paramLabel = "X",
            description = "With --epsilon: the least and the greatest label, as known in public.")
    List<Double> range = new ArrayList<>();

    @Option(
            names = "--budget",
            paramLabel = "X",
            description = "The most epsilon over all starts of this folder. Default: --epsilon.")
    @Nullable
    Double budget;

    @Option(names = "--no-privacy", description = "Answer without noise.")
    boolean noPrivacy;

    @Override
    void run(Session session) throws IOException {
        if (noPrivacy ? epsilon != null || budget != null || !range.isEmpty() : epsilon == null || range.size() != 2) {
            throw new InvalidInputException(
                    "Give either --epsilon with --label-range LEAST,GREATEST, or else --no-privacy.");
        }
        Privacy privacy = epsilon == null
                ? null
                : new Privacy(epsilon, delta, range.get(0), range.get(1), budget == null ? epsilon : budget);
        Job own = session.open(input.path, input.csv(List.of(label)), false);
        Job shared = session.open(pool, input.csv(List.of(id)), false);
        Field labels = new Field(own.table().require(label, "--label names"), Feature.number(label));
        Field ids = new Field(shared.table().require(id, "--id names"), Feature.category(id));
        List<Field> ownFields = new ArrayList<>(List.of(labels));
        List<Field> poolFields = new ArrayList<>(List.of(ids));
        for (int column = 0; column < shared.table().names().size(); column++) {
            String name = shared.table().names().get(column);
            if (column != ids.column() && !name.equalsIgnoreCase(label)) {
                int ownColumn = own.table().require(name, "the pool has");
                Feature feature = Feature.of(name, own.table().infer(ownColumn), Feature.Role.COVARIATE);
                ownFields.add(new Field(ownColumn, feature));
                poolFields.add(new Field(column, feature));
            }
        }
        session.out()
                .println(Party.start(
                                local(party, "--party"),
                                rows(own, ownFields),
                                label,
                                rows(shared, poolFields),
                                id,
                                privacy)
                        .account());
    }

    private static List<Map<String, @Nullable Object>> rows(Job job, List<Field> fields) throws IOException {
        return job.values(fields).stream()
                .map(values -> {
                    Map<String, @Nullable Object> row = new HashMap<>();
                    IntStream.range(0, fields.size())
                            .forEach(at -> row.put(fields.get(at).name(), values[at]));
                    return row;
                })
                .toList();
    }
}
