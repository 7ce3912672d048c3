package io.copse.partitioning;

import io.copse.InvalidInputException;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.Surface;

/** Decides whether a place makes the table a map, and says so where it does not. */
final class Maps {
    private Maps() {}

    /** The columns, with the surface that their place lies on. */
    static Columns settle(Method method, Settings settings, Columns columns, Notes notes) {
        boolean placed = Feature.withRole(Feature.Role.SPACE, columns.features()).length > 0;
        if (!placed && Surface.OPTION.isSetIn(settings)) {
            throw new InvalidInputException(
                    "Expert option 'distance' is for maps. Name the place with spaceCols (--space), or leave the option out.");
        }
        Surface surface = Surface.OPTION.in(settings);
        if (!placed || !method.declaration().isPlain() || surface == Surface.NONE) {
            return columns;
        }
        if (method.declaration().hasOption(Surface.OPTION.name())
                && settings.kernel().isEmpty()
                && columns.hints().constraints().isEmpty()) {
            return columns.hinted(columns.hints().on(surface));
        }
        notes.warn(
                "The place is read as plain features. Only expert 'auto' makes a map of it, and only without a kernel or constraints.");
        return columns;
    }
}
