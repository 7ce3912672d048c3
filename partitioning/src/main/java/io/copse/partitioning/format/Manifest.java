package io.copse.partitioning.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.copse.TrainingSummary;
import io.copse.kernels.likelihood.LabelForm;
import io.copse.partitioning.calibration.Calibration;
import io.copse.partitioning.calibration.Novelty;
import io.copse.partitioning.calibration.Outlook;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.RowWeights;
import io.copse.partitioning.table.Condenser;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.LabelScale;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The content of {@code model.json}. The names of these components, and of those of the records they hold, are the
 * file's keys: renaming one is a new format version.
 *
 * @param provenance the versions and platform that wrote the file
 */
record Manifest(
        int formatVersion,
        Map<String, String> provenance,
        StageState stage,
        List<Feature> features,
        LabelScale labelScale,
        double[] importances,
        Summary summary,
        Map<String, String> reading,
        FileDigest head,
        List<FileDigest> shards) {

    static final int FORMAT_VERSION = 3;

    static Manifest of(
            Model model, StageState stage, Map<String, String> provenance, FileDigest head, List<FileDigest> shards) {
        return new Manifest(
                FORMAT_VERSION,
                provenance,
                stage,
                model.features(),
                model.labelScale(),
                model.importances(),
                Summary.of(model.summary()),
                new TreeMap<>(model.reading()),
                head,
                shards);
    }

    /** Gives a manifest of an earlier version the keys that later ones have. */
    static JsonNode upgraded(JsonNode tree) {
        if (tree instanceof ObjectNode keys && tree.path("formatVersion").asLong() == 1) {
            keys.putObject("reading");
            if (keys.path("summary") instanceof ObjectNode summary) {
                summary.put("leaveOneOutAccuracy", Double.NaN).putArray("classes");
            }
        }
        if (tree.path("summary") instanceof ObjectNode summary
                && tree.path("formatVersion").asLong() <= 2) {
            summary.put("laterRmse", Double.NaN).put("laterNll", Double.NaN).put("laterAccuracy", Double.NaN);
        }
        return tree;
    }

    Model modelWith(
            Head readHead,
            Calibration calibration,
            Novelty novelty,
            LabelForm form,
            RowWeights weights,
            @Nullable Outlook outlook,
            Condenser condenser) {
        return new Model(
                features,
                labelScale,
                readHead,
                calibration,
                novelty,
                form,
                weights,
                importances,
                summary.toTrainingSummary(),
                reading,
                outlook,
                condenser);
    }

    record Summary(
            String expert,
            long rows,
            long cells,
            long largestCell,
            double leaveOneOutRmse,
            double leaveOneOutNll,
            double leaveOneOutCoverage,
            Map<String, String> choices,
            List<String> warnings,
            List<String> classes,
            double leaveOneOutAccuracy,
            double laterRmse,
            double laterNll,
            double laterAccuracy) {

        static Summary of(TrainingSummary summary) {
            return new Summary(
                    summary.expert(),
                    summary.rows(),
                    summary.cells(),
                    summary.largestCell(),
                    summary.leaveOneOutRmse(),
                    summary.leaveOneOutNll(),
                    summary.leaveOneOutCoverage(),
                    summary.choices(),
                    summary.warnings(),
                    summary.classes(),
                    summary.leaveOneOutAccuracy(),
                    summary.laterRmse(),
                    summary.laterNll(),
                    summary.laterAccuracy());
        }

        TrainingSummary toTrainingSummary() {
            return new TrainingSummary(
                            expert,
                            rows,
                            cells,
                            largestCell,
                            leaveOneOutRmse,
                            leaveOneOutNll,
                            leaveOneOutCoverage,
                            choices,
                            warnings,
                            classes,
                            leaveOneOutAccuracy)
                    .withLater(laterRmse, laterNll, laterAccuracy, choices, warnings);
        }
    }
}
