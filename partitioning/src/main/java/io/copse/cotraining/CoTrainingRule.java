package io.copse.cotraining;

import io.copse.InvalidInputException;
import java.util.Arrays;

/**
 * How a party combines the other's answers with its own rows.
 *
 * @since 0.3.0
 */
public enum CoTrainingRule {
    /** The answers are further rows, with the noise that the other party states. The kernel is that of the own rows. */
    NOISY,

    /** Both parties' precisions of the answers add up, and the kernel is learned anew. The answers must disclose the other's prior. */
    HYBRID;

    /** Internal: from the name that the command line and Python use. */
    public static CoTrainingRule named(String name) {
        return Arrays.stream(values())
                .filter(rule -> rule.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException("rule is '" + name + "'; give noisy or hybrid."));
    }
}
