package io.copse.partitioning.specialist.shared;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** What a specialist says of the settings and features that it has no use for. */
public final class Unused {
    private Unused() {}

    public static void refuseKernel(String expert, Settings settings) {
        if (!settings.kernel().isEmpty()) {
            throw new InvalidInputException(
                    "Expert '" + expert + "' has a kernel of its own. Leave out kernel (--kernel).");
        }
    }

    /** Warns of every feature but those that are used. */
    public static void warnOfFeatures(String expert, TrainingTable table, Notes notes, int... used) {
        List<String> ignored = IntStream.range(0, table.features().size())
                .filter(feature -> Arrays.stream(used).noneMatch(one -> one == feature))
                .mapToObj(feature -> table.features().get(feature).name())
                .toList();
        if (!ignored.isEmpty()) {
            notes.warn("Expert '" + expert + "' ignores the features '" + String.join("', '", ignored)
                    + "'. Leave them out, so that predictions need not have them.");
        }
    }

    /** Importances that put everything on one feature. */
    public static double[] allBut(int feature, TrainingTable table) {
        return Vectors.of(table.features().size(), at -> at == feature ? 1 : 0);
    }
}
