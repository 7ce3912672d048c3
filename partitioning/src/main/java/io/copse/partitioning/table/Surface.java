package io.copse.partitioning.table;

import io.copse.partitioning.settings.ExpertOption;
import java.util.List;
import java.util.Locale;

/** What the place columns of a map are measured on. */
public enum Surface {
    /** The table is no map. */
    NONE,
    /** The sphere if the columns are named and valued like longitude and latitude, and otherwise a plane. */
    AUTO,
    SPHERE,
    PLANE;

    public static final ExpertOption<Surface> OPTION = ExpertOption.choice(
            "distance",
            List.of(AUTO, SPHERE, PLANE, NONE),
            "what a place without a time lies on; none makes it plain features");

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
