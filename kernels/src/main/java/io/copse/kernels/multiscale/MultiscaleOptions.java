package io.copse.kernels.multiscale;

import io.copse.kernels.expert.Settings;
import java.util.List;
import java.util.Set;

/**
 * The size of the model and of its search.
 *
 * @param basisSize the most basis functions
 * @param tied whether all keep the kernel's widths, which makes the model FITC
 * @param evaluations the most evaluations of the likelihood in the search on the driver
 * @param passes the most evaluations over all rows after it
 */
public record MultiscaleOptions(int basisSize, boolean tied, int evaluations, int passes) {
    public static final Set<String> NAMES = Set.of("basis", "widths", "evaluations", "passes");

    public static MultiscaleOptions of(Settings settings) {
        return new MultiscaleOptions(
                settings.intOption("basis", 50, 1, 500),
                settings.choiceOption("widths", List.of("free", "tied")).equals("tied"),
                settings.intOption("evaluations", 400, 4, 100_000),
                settings.intOption("passes", 100, 0, 100_000));
    }
}
