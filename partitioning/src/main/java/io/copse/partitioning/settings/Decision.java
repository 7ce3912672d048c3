package io.copse.partitioning.settings;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * How probabilities become a class, in the user's terms. Both ways come down to MLlib's thresholds. The costs give the choice of least
 * expected cost (Elkan 2001, "The foundations of cost-sensitive learning").
 *
 * @param positive the class that the threshold is for; empty for the second of two
 * @param threshold NaN if there is none
 * @param costs by class, of mistaking a row that has it for another
 */
public record Decision(String positive, double threshold, Map<String, Double> costs) {
    public static final Decision NONE = new Decision("", Double.NaN, Map.of());

    public static Decision above(String positive, double threshold) {
        if (!(threshold > 0 && threshold < 1)) {
            throw new InvalidInputException(
                    "The threshold is " + threshold + "; give a probability between 0 and 1, like 0.1.");
        }
        return new Decision(positive, threshold, Map.of());
    }

    public static Decision costing(Map<String, ? extends Number> costs) {
        Map<String, Double> checked = new TreeMap<>();
        costs.forEach((name, cost) -> checked.put(name, requireCost(name, cost.doubleValue())));
        if (checked.size() < 2) {
            throw new InvalidInputException(
                    "The costs name fewer than two classes. Give for each class the cost of missing it.");
        }
        return new Decision("", Double.NaN, checked);
    }

    /** The thresholds for the costs of classes that are numbered from 0. */
    public static double[] thresholdsOf(double... costs) {
        double[] inverses = Vectors.of(costs.length, at -> 1 / requireCost(Integer.toString(at), costs[at]));
        double total = Arrays.stream(inverses).sum();
        return Arrays.stream(inverses).map(inverse -> inverse / total).toArray();
    }

    public boolean isStated() {
        return !Double.isNaN(threshold) || !costs.isEmpty();
    }

    /** One for each of these classes, if the decision is stated. */
    public double[] thresholds(List<String> classes) {
        if (classes.isEmpty()) {
            throw new InvalidInputException(
                    "A threshold or costs choose among classes, and the label is read as a number. Leave them out, or train on the label as classes.");
        }
        if (!costs.isEmpty()) {
            double[] own = new double[classes.size()];
            costs.forEach((name, cost) -> own[placeOf(name, classes)] = cost);
            IntStream.range(0, own.length)
                    .filter(at -> own[at] == 0)
                    .findFirst()
                    .ifPresent(at -> {
                        throw new InvalidInputException("The costs lack the class '" + classes.get(at)
                                + "'. Give for each class the cost of missing it.");
                    });
            return thresholdsOf(own);
        }
        if (classes.size() != 2) {
            throw new InvalidInputException("A threshold chooses between two classes, and there are " + classes.size()
                    + ". Give costs instead.");
        }
        int place = positive.isEmpty() ? 1 : placeOf(positive, classes);
        return Vectors.of(2, at -> at == place ? threshold : 1 - threshold);
    }

    /** The rule in words. */
    public String describe(List<String> classes) {
        double[] own = thresholds(classes);
        if (own.length > 2) {
            return "The class of least expected cost is predicted.";
        }
        int place = costs.isEmpty() ? (positive.isEmpty() ? 1 : placeOf(positive, classes)) : own[0] < own[1] ? 0 : 1;
        return String.format(
                Locale.ROOT, "'%s' is predicted when its probability is above %.4g.", classes.get(place), own[place]);
    }

    private static double requireCost(String name, double cost) {
        if (!(cost >= Double.MIN_NORMAL && Double.isFinite(cost))) {
            throw new InvalidInputException(
                    "The cost of class '" + name + "' is " + cost + "; give a finite number above 0.");
        }
        return cost;
    }

    private static int placeOf(String name, List<String> classes) {
        if (!classes.contains(name)) {
            throw new InvalidInputException("There is no class '" + name + "'. " + Suggestions.hint(name, classes));
        }
        return classes.indexOf(name);
    }
}
