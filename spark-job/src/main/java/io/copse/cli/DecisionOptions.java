package io.copse.cli;

import io.copse.InvalidInputException;
import io.copse.cli.job.OpenModel;
import io.copse.cli.job.Session;
import io.copse.partitioning.settings.Decision;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a classifier's probabilities become a class. */
final class DecisionOptions {
    @Option(
            names = "--threshold",
            paramLabel = "[CLASS=]P",
            description =
                    "Of two classes, predict this one when its probability is above P. Without a name, the second in sorted order.")
    @Nullable
    String threshold;

    @Option(
            names = "--costs",
            split = ",",
            paramLabel = "CLASS=COST",
            description =
                    "Predict the class of least expected cost, given what it costs to miss each, as in fraud=500,ok=20.")
    List<String> costs = new ArrayList<>();

    Decision decision() {
        if (threshold != null && !costs.isEmpty()) {
            throw new InvalidInputException("--threshold and --costs both set the threshold. Leave out one.");
        }
        if (threshold != null) {
            return Decision.above(nameIn(threshold), numberIn(threshold, "--threshold", "0.1 or fraud=0.1"));
        }
        Map<String, Double> byClass = new HashMap<>();
        for (String cost : costs) {
            if (nameIn(cost).isEmpty()
                    || byClass.put(nameIn(cost), numberIn(cost, "--costs", "fraud=500,ok=20")) != null) {
                throw new InvalidInputException(
                        "--costs has '" + cost + "'. Name each class once, as in fraud=500,ok=20.");
            }
        }
        return costs.isEmpty() ? Decision.NONE : Decision.costing(byClass);
    }

    /** Those that the flags give, or else the model's own. */
    double[] thresholds(OpenModel saved, Session session) {
        tell(saved.model().classes(), session);
        return decision().isStated() ? decision().thresholds(saved.model().classes()) : saved.thresholds();
    }

    void tell(List<String> classes, Session session) {
        if (decision().isStated()) {
            session.progress().note(decision().describe(classes));
        }
    }

    /** A class may hold an equals sign, as >=50K does. */
    private static String nameIn(String pair) {
        return pair.substring(0, Math.max(0, pair.lastIndexOf('='))).strip();
    }

    private static double numberIn(String pair, String flag, String example) {
        try {
            return Double.parseDouble(pair.substring(pair.lastIndexOf('=') + 1));
        } catch (NumberFormatException notNumber) {
            throw new InvalidInputException(
                    flag + " has '" + pair + "', which does not end in a number. Write it like " + example + ".");
        }
    }
}
