package io.copse.partitioning.format;

import java.util.ResourceBundle;

/** Facts that the build writes in. */
public final class Release {
    private Release() {}

    public static String version() {
        return ResourceBundle.getBundle("io.copse.partitioning.build").getString("version");
    }
}
