package io.copse.python;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.copse.InvalidInputException;
import io.copse.kernels.linalg.Backends;
import io.copse.partitioning.Trainer;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.format.Json;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.format.ModelSaver;
import io.copse.partitioning.format.SavedModel;
import io.copse.partitioning.format.StageState;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Edges;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.BlockIterator;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.RawBlock;
import io.copse.partitioning.table.RawValues;
import io.copse.partitioning.table.TimeZones;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The process behind the pandas estimators. It answers each line of standard input with one of standard output, and ends with its input. */
public final class Worker {
    /** Python holds every model in its saved form, and sends one again that was forgotten here. */
    private static final int OPEN_MODELS = 4;

    private final Map<String, ResidentModel> open = new LinkedHashMap<>(OPEN_MODELS, 1, true);

    Worker() {}

    @SuppressWarnings("SystemOut")
    public static void main(String[] arguments) throws IOException {
        PrintStream replies = new PrintStream(System.out, false, UTF_8);
        // Nothing else may write between the replies.
        System.setOut(System.err);
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        Worker worker = new Worker();
        for (String request = requests.readLine(); request != null; request = requests.readLine()) {
            replies.println(worker.reply(request));
            replies.flush();
        }
    }

    String reply(String request) {
        try {
            return Json.toText(answer(Wire.parse(request)));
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

    private static String failure(String kind, String message) {
        return Json.toText(Map.of("failure", kind, "message", message));
    }

    private Map<String, Object> answer(JsonNode request) throws IOException {
        String id = request.path("model").asText();
        switch (request.path("ask").asText()) {
            case "fit" -> {
                return fit(request, id);
            }
            case "open" -> {
                SavedModel saved = SavedModel.open(folderIn(request));
                remember(id, saved.load());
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
                SavedModel saved =
                        SavedModel.open(ModelFolder.local(request.path("from").asText()));
                new ModelSaver(folderIn(request), request.path("overwrite").asBoolean(), "")
                        .save(saved.load(), saved.stage());
                return Map.of();
            }
            default -> {
                ResidentModel model = open.get(id);
                return model == null
                        ? Map.of("forgotten", true)
                        : new Questions(model.model(), model::shard).answer(request);
            }
        }
    }

    /** The columns are the features, the label or labels, and perhaps the weight and the group. */
    private Map<String, Object> fit(JsonNode request, String id) throws IOException {
        Settings settings = Wire.as(Settings.class, request.path("settings")).withEdges(edgesIn(request));
        List<SentColumn> sent = SentColumn.allOf(request.path("columns"));
        Feature.Role[] roles = Wire.as(Feature.Role[].class, request.path("roles"));
        Map<String, String> zones = new TreeMap<>();
        request.path("zoned")
                .properties()
                .forEach(column ->
                        TimeZones.note(zones, column.getKey(), column.getValue().asBoolean()));
        SentColumn label = sent.get(roles.length);
        Columns columns = new Columns(
                        IntStream.range(0, roles.length)
                                .mapToObj(at -> Feature.of(
                                        sent.get(at).name(), sent.get(at).type(), roles[at]))
                                .toList(),
                        request.path("label").asText(label.name()),
                        request.path("weight").asText(),
                        request.path("skipInvalid").asBoolean(),
                        zones,
                        request.path("group").asText())
                .labelledBy(
                        label.type() == Feature.Type.CATEGORY ? Columns.LabelKind.CLASSES : Columns.LabelKind.NUMBERS,
                        0)
                .withLabels(sent
                        .subList(
                                roles.length,
                                roles.length + request.path("labels").asInt())
                        .stream()
                        .map(SentColumn::name)
                        .toList());
        Trainer trainer = new Trainer(settings);
        List<RawBlock> blocks = new ArrayList<>();
        new BlockIterator<>(
                        columns,
                        IntStream.range(0, label.values().length).iterator(),
                        (row, block) -> block.add(
                                sent.stream().map(column -> column.get(row)).toArray()))
                .forEachRemaining(blocks::add);
        LocalEngine engine = new LocalEngine(Runtime.getRuntime().availableProcessors());
        ResidentModel model =
                trainer.train(columns, engine.distribute(blocks), engine).collect();
        new ModelSaver(folderIn(request), false, "").save(model, StageState.of(columns, settings));
        remember(id, model);
        return Map.of("slow", Backends.fallback().orElse(""));
    }

    private static Edges edgesIn(JsonNode request) {
        if (!request.has("edges")) {
            return Edges.NONE;
        }
        List<SentColumn> sent = SentColumn.allOf(request.path("edges"));
        int[] columns = Edges.columnsAmong(sent.stream().map(SentColumn::name).toList(), "the frame");
        List<@Nullable Object[]> rows = new ArrayList<>();
        for (int row = 0; row < sent.get(0).values().length; row++) {
            @Nullable Object[] edge = new Object[columns.length];
            for (int at = 0; at < edge.length; at++) {
                edge[at] = at < 2
                        ? RawValues.level(sent.get(columns[at]).get(row))
                        : sent.get(columns[at]).get(row);
            }
            rows.add(edge);
        }
        return Edges.of(rows, "the frame");
    }

    private void remember(String id, ResidentModel model) {
        open.put(id, model);
        if (open.size() > OPEN_MODELS) {
            open.remove(open.keySet().iterator().next());
        }
    }

    private static ModelFolder folderIn(JsonNode request) throws IOException {
        return ModelFolder.local(request.path("path").asText());
    }
}
