package io.copse.partitioning.settings;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Collects, on the driver, what the training summary tells the user. */
public final class Notes {
    private final Map<String, String> choices = new LinkedHashMap<>();
    private final List<String> warnings = new ArrayList<>();

    /** Records something the fit decided, such as ("kernel", "matern32"). */
    public synchronized void chose(String topic, String choice) {
        choices.put(topic, choice);
    }

    public synchronized void warn(String warning) {
        warnings.add(warning);
    }

    public synchronized Map<String, String> choices() {
        return new LinkedHashMap<>(choices);
    }

    public synchronized List<String> warnings() {
        return new ArrayList<>(warnings);
    }
}
