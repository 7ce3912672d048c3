package io.copse.partitioning.format;

import io.copse.kernels.likelihood.ClassDistribution;
import io.copse.partitioning.settings.Bounds;
import io.copse.partitioning.settings.Decision;
import io.copse.partitioning.settings.Premises;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Constraints;
import io.copse.partitioning.table.Feature;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;

/**
 * The MLlib stage's side of a saved model, as plain JSON values.
 *
 * @param params those that the user set
 * @param defaultParams the defaults at the time of saving, so that a later change of one leaves this model as it was
 */
public record StageState(String uid, Map<String, Object> params, Map<String, Object> defaultParams)
        implements Serializable {

    /** The state of a stage that reads these plain columns, for a model that was trained without one. */
    public static StageState of(Columns columns, Settings settings) {
        Map<String, Object> params = new TreeMap<>();
        List<String> inputs = new ArrayList<>();
        List<String> space = new ArrayList<>();
        List<String> keys = new ArrayList<>();
        for (Feature feature : columns.features()) {
            switch (feature.role()) {
                case SPACE -> space.add(feature.name());
                case TIME -> params.put("timeCol", feature.name());
                case SERIES -> keys.add(feature.name());
                case NODE -> params.put("nodeCol", feature.name());
                case EXPOSURE -> params.put("exposureCol", feature.name());
                case COVARIATE, SCORE -> inputs.add(feature.name());
            }
        }
        if (keys.size() == 1) {
            params.put("seriesCol", keys.get(0));
        } else if (keys.size() > 1) {
            params.put("seriesCols", keys);
        }
        if (columns.hasSeveralLabels()) {
            params.put("seriesCol", Feature.LABEL_NAME);
        }
        params.put("inputCols", inputs);
        if (!columns.hasClasses()) {
            params.put("spaceCols", space);
            params.put("likelihood", settings.likelihood());
            putPremises(settings.premises(), params);
        }
        params.put("labelCol", columns.label());
        params.put("weightCol", columns.weight());
        params.put("groupCol", columns.group());
        params.put("orderedByCol", columns.hints().order());
        params.put("textCols", columns.hints().text());
        Constraints constraints = columns.hints().constraints();
        if (!constraints.isEmpty()) {
            params.put("increasingCols", constraints.increasing());
            params.put("decreasingCols", constraints.decreasing());
            params.put("saveRows", constraints.saveRows());
        }
        params.put("handleInvalid", columns.skipInvalid() ? "skip" : "error");
        params.put("expert", settings.expert());
        params.put("seed", settings.seed());
        params.put("maxExpertRows", settings.maxExpertRows());
        params.put("correlationDegree", settings.correlationDegree());
        if (settings.timeLimit() > 0) {
            params.put("timeLimit", settings.timeLimit());
        }
        params.put("fusion", settings.fusion());
        params.put("calibrate", settings.calibrate());
        params.put("kernel", settings.kernel());
        params.put(
                "expertOptions",
                settings.expertOptions().entrySet().stream()
                        .map(option -> option.getKey() + "=" + option.getValue())
                        .sorted()
                        .toList());
        return new StageState(
                (columns.hasClasses() ? "gpc_" : "gpr_")
                        + UUID.randomUUID().toString().replaceAll(".*-", ""),
                params,
                Map.of());
    }

    /** A classifier's thresholds, one for each of so many classes; none if they were not set. */
    public double[] thresholds(int classes) {
        return ClassDistribution.requireThresholds(
                params.get("thresholds") instanceof List<?> given
                        ? given.stream()
                                .mapToDouble(value -> Double.parseDouble(String.valueOf(value)))
                                .toArray()
                        : new double[0],
                classes);
    }

    /** The same stage, deciding among these classes as is stated. */
    public StageState deciding(Decision decision, List<String> classes) {
        if (!decision.isStated()) {
            return this;
        }
        Map<String, Object> changed = new TreeMap<>(params);
        changed.put(
                "thresholds",
                Arrays.stream(decision.thresholds(classes)).boxed().toList());
        return new StageState(uid, changed, defaultParams);
    }

    /** The value of a param that holds text; empty if it has none. */
    public String text(String param) {
        return params.getOrDefault(param, defaultParams.getOrDefault(param, "")).toString();
    }

    private static void putPremises(Premises premises, Map<String, Object> params) {
        if (!premises.timeZone().isEmpty()) {
            params.put("timeZone", premises.timeZone());
        }
        if (!premises.holidays().isEmpty()) {
            params.put("holidays", premises.holidays());
        }
        Bounds bounds = premises.bounds();
        if (bounds.areStated()) {
            // As Spark spells what JSON has no number for.
            params.put(
                    "bounds",
                    List.<Object>of(
                            Double.isFinite(bounds.least()) ? bounds.least() : "-Inf",
                            Double.isFinite(bounds.greatest()) ? bounds.greatest() : "Inf"));
        }
    }
}
