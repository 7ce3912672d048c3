package io.copse.partitioning.settings;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** Collects, on the driver, what the training summary tells the user. */
public final class Notes {
    /** The name of the logger of the phases. */
    public static final String PHASES = "io.copse.phases";

    private final Map<String, String> choices = new LinkedHashMap<>();
    private final Set<String> warnings;

    public Notes() {
        this(new LinkedHashSet<>());
    }

    private Notes(Set<String> warnings) {
        this.warnings = warnings;
    }

    /** Notes whose warnings count among these, and whose choices do not. For use by the same thread. */
    public Notes forWarnings() {
        return new Notes(warnings);
    }

    /** Does a phase of the fit, and logs how long it took. */
    public <R> R timed(String phase, Supplier<R> work) {
        long start = System.nanoTime();
        R result = work.get();
        System.getLogger(PHASES)
                .log(
                        System.Logger.Level.DEBUG,
                        () -> String.format(Locale.ROOT, "%s took %.2f s", phase, (System.nanoTime() - start) / 1e9));
        return result;
    }

    /** Records something the fit decided, such as ("kernel", "matern32"). */
    public synchronized void chose(String topic, String choice) {
        choices.put(topic, choice);
    }

    /** Records what a time limit left no room for. */
    public synchronized void leftOut(String what) {
        choices.merge(
                "to leave out, for the time limit",
                what,
                (before, more) -> before.contains(more) ? before : before + "; " + more);
    }

    /** A warning is given once. */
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
