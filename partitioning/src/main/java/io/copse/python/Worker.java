package io.copse.python;

import com.fasterxml.jackson.databind.JsonNode;
import io.copse.InvalidInputException;
import io.copse.kernels.linalg.Backends;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.format.SavedModel;
import io.copse.partitioning.settings.Edges;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.ClassValues;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.Hints;
import io.copse.partitioning.table.RawBlock;
import io.copse.partitioning.table.SeenOffsets;
import io.copse.partitioning.table.TimeZones;
import io.copse.planning.Backtesting;
import io.copse.planning.Update;
import io.copse.scorer.Origins;
import io.copse.training.EdgeTable;
import io.copse.training.LocalModel;
import io.copse.training.RowLayout;
import io.copse.training.Training;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The process behind the pandas estimators. It answers each message on standard input with one on standard output. */
public final class Worker {
    /** Python holds every model in its saved form, and sends one again that was forgotten here. */
    private static final int OPEN_MODELS = 4;

    private final Map<String, LocalModel> open = new LinkedHashMap<>(OPEN_MODELS, 1, true);

    private Worker() {}

    @SuppressWarnings("SystemOut")
    public static void main(String[] arguments) throws IOException {
        PrintStream replies = System.out;
        // Nothing else may write between the replies.
        System.setOut(System.err);
        // The input ends when Python does, however it does. This thread keeps reading, so that no fit outlives it.
        Worker worker = new Worker();
        ExecutorService answering = Executors.newSingleThreadExecutor();
        try {
            for (Optional<JsonNode> next = Wire.read(System.in); next.isPresent(); next = Wire.read(System.in)) {
                JsonNode request = next.get();
                answering.execute(() -> {
                    try {
                        Wire.write(worker.reply(request), replies);
                    } catch (IOException | RuntimeException | Error failure) {
                        end(failure);
                    }
                });
            }
        } catch (IOException | RuntimeException | Error failure) {
            end(failure);
        }
        System.exit(0);
    }

    /** Or Python would wait for a reply for ever. */
    @SuppressWarnings("SystemExitOutsideMain")
    private static void end(Throwable failure) {
        failure.printStackTrace();
        System.exit(1);
    }

    private Map<String, Object> reply(JsonNode request) {
        try {
            return answer(request);
        } catch (InvalidInputException refused) {
            return failure("input", String.valueOf(refused.getMessage()));
        } catch (IOException | UncheckedIOException failed) {
            return failure("storage", String.valueOf(failed.getMessage()));
        } catch (OutOfMemoryError exhausted) {
            open.clear();
            return failure(
                    "memory",
                    "Java ran out of memory. Give it more, as with COPSE_JAVA_OPTS=-Xmx16g, or use the Spark stages.");
        }
    }

    private static Map<String, Object> failure(String kind, String message) {
        return Map.of("failure", kind, "message", message);
    }

    private Map<String, Object> answer(JsonNode request) throws IOException {
        String id = request.path("model").asText();
        switch (request.path("ask").asText()) {
            case "fit" -> {
                return fit(request, id);
            }
            case "open" -> {
                SavedModel saved = SavedModel.open(folderIn(request));
                remember(id, new LocalModel(saved.load(), saved.stage()));
                return Map.of(
                        "params",
                        saved.stage().params(),
                        "folder",
                        saved.folder().location().toString());
            }
            case "co-train" -> {
                return CoTrainingSteps.answer(request);
            }
            case "copy" -> {
                LocalModel.load(ModelFolder.local(request.path("from").asText()))
                        .deciding(Questions.decisionIn(request))
                        .save(folderIn(request), request.path("overwrite").asBoolean());
                return Map.of();
            }
            default -> {
                LocalModel model = open.get(id);
                return model == null ? Map.of("forgotten", true) : answer(model, request);
            }
        }
    }

    private Map<String, Object> answer(LocalModel model, JsonNode request) throws IOException {
        return switch (request.path("ask").asText()) {
            case "paths" -> PlanningQuestions.paths(model, request);
            case "anomalies" -> PlanningQuestions.anomalies(model);
            case "update" -> {
                Update update = PlanningQuestions.update(model, request);
                LocalModel updated = update.trained().collect();
                updated.save(folderIn(request), false);
                remember(request.path("into").asText(), updated);
                yield Map.of("warnings", update.warnings());
            }
            default -> new Questions(model.resident().model(), model.resident()::shard).answer(request);
        };
    }

    /** With origins, a backtest. The columns are the features, the label or labels, and perhaps the weight and the group. */
    private Map<String, Object> fit(JsonNode request, String id) throws IOException {
        Settings settings = Wire.as(Settings.class, request.path("settings")).withEdges(edgesIn(request));
        SentRows rows = SentRows.of(request);
        List<SentColumn> sent = rows.columns();
        Feature.Role[] roles = Wire.as(Feature.Role[].class, request.path("roles"));
        SentColumn label = sent.get(roles.length);
        Map<String, String> reading = new TreeMap<>();
        sent.stream()
                .filter(column -> column.type() == Feature.Type.TIMESTAMP)
                .forEach(column -> column.zoned().ifPresent(zoned -> TimeZones.note(reading, column.name(), zoned)));
        if (request.has("clock")) {
            noteZone(request.path("clock"), sent.get(List.of(roles).indexOf(Feature.Role.TIME)), reading);
        }
        if (request.path("classesAreText").asBoolean()) {
            ClassValues.noteText(reading);
        }
        List<Feature> features = Stream.concat(
                        rows.names().stream().map(Feature::number),
                        IntStream.range(0, roles.length)
                                .mapToObj(at -> Feature.of(
                                        sent.get(at).name(), sent.get(at).type(), roles[at])))
                .toList();
        RowLayout layout = RowLayout.of(
                        features,
                        Feature.of(request.path("label").asText(label.name()), label.type(), Feature.Role.COVARIATE))
                .sideBySide(sent
                        .subList(
                                roles.length,
                                roles.length + request.path("labels").asInt())
                        .stream()
                        .map(SentColumn::name)
                        .toList())
                .weight(request.path("weight").asText())
                .group(request.path("group").asText())
                .hints(Wire.as(Hints.class, request.path("hints")))
                .skipInvalid(request.path("skipInvalid").asBoolean())
                .reading(reading)
                .build();
        Iterator<RawBlock> packed = layout.pack(
                IntStream.range(0, rows.count()).iterator(), (row, block) -> rows.addTo(block, row, features.size()));
        if (request.has("origins")) {
            return PlanningQuestions.of(
                    new Backtesting(new Training(settings), Wire.as(Origins.class, request.path("origins")))
                            .run(layout, packed));
        }
        LocalModel model = new Training(settings).fitBlocks(layout, packed);
        model.save(folderIn(request), false);
        remember(id, model);
        return Map.of("slow", Backends.fallback().orElse(""));
    }

    /** The clock holds each row's offset in seconds, and the names of the rows' zones. */
    private static void noteZone(JsonNode clock, SentColumn time, Map<String, String> reading) {
        double[] seconds = Wire.numbers(clock.path(Wire.VALUES));
        SeenOffsets offsets = new SeenOffsets();
        for (int row = 0; row < seconds.length; row++) {
            if (time.get(row) instanceof Instant instant && !Double.isNaN(seconds[row])) {
                offsets.add(instant, ZoneOffset.ofTotalSeconds((int) seconds[row]));
            }
        }
        offsets.noteIn(reading, time.name(), List.of(Wire.as(String[].class, clock.path("zones"))));
    }

    private static Edges edgesIn(JsonNode request) {
        if (!request.has("edges")) {
            return Edges.NONE;
        }
        List<SentColumn> sent = SentColumn.allOf(request.path("edges"));
        return EdgeTable.read(
                sent.stream().map(SentColumn::name).toList(),
                sent.get(0).values().length,
                (row, column) -> sent.get(column).get(row),
                "the frame");
    }

    private void remember(String id, LocalModel model) {
        open.put(id, model);
        if (open.size() > OPEN_MODELS) {
            open.remove(open.keySet().iterator().next());
        }
    }

    private static ModelFolder folderIn(JsonNode request) throws IOException {
        return ModelFolder.local(request.path("path").asText());
    }
}
