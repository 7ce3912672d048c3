package io.copse.partitioning.specialist.suggest;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.specialist.shared.acquisition.LinearLimit;
import io.copse.partitioning.settings.Limits;
import io.copse.partitioning.settings.Suggestions;
import io.copse.partitioning.table.Feature;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads a linear constraint such as {@code 2*resin + filler <= 80}, {@code low <= high} or {@code 10 <= a + b <= 50}. */
final class ConstraintParser {
    private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

    private final String text;
    private final List<Feature> features;
    private int at;

    private ConstraintParser(String text, List<Feature> features) {
        this.text = text;
        this.features = features;
    }

    /** A limit for each comparison in the text. */
    static List<LinearLimit> parse(String text, List<Feature> features) {
        return new ConstraintParser(text, features).comparisons();
    }

    private List<LinearLimit> comparisons() {
        List<LinearLimit> limits = new ArrayList<>();
        double[] left = sum();
        do {
            boolean atMost = takes("<=");
            boolean atLeast = !atMost && takes(">=");
            if (!atMost && !atLeast && !takes("==") && !takes("=")) {
                throw refusal("needs +, -, =, <= or >= " + here());
            }
            double[] right = sum();
            double[] difference = Vectors.plus(left, -1, right);
            double[] terms = Arrays.copyOf(difference, features.size());
            if (Arrays.stream(terms).allMatch(term -> term == 0)) {
                throw refusal("limits no feature");
            }
            double bound = -difference[features.size()];
            limits.add(new LinearLimit(
                    terms, atMost ? Double.NEGATIVE_INFINITY : bound, atLeast ? Double.POSITIVE_INFINITY : bound));
            left = right;
        } while (!rest().isEmpty());
        return limits;
    }

    /** A coefficient for each feature, and then the constant. */
    private double[] sum() {
        double[] terms = new double[features.size() + 1];
        int sign = sign();
        do {
            double coefficient = sign < 0 ? -1 : 1;
            int feature = features.size();
            do {
                Matcher number = NUMBER.matcher(rest());
                int digits = number.lookingAt() ? number.end() : 0;
                int named = featureHere(Math.max(1, digits));
                if (named >= 0) {
                    if (feature < features.size()) {
                        throw refusal("multiplies two features, so it is not linear");
                    }
                    feature = named;
                } else if (digits > 0) {
                    coefficient *= Double.parseDouble(number.group());
                    at += digits;
                } else {
                    String word = rest().split("[-+*<>=]", -1)[0].strip();
                    throw refusal(
                            word.isEmpty()
                                    ? "needs a number or a feature " + here()
                                    : "names '" + word + "', which is no feature of the model. "
                                            + Suggestions.hint(
                                                    word,
                                                    features.stream()
                                                            .map(Feature::name)
                                                            .toList()));
                }
            } while (takes("*"));
            if (!(Math.abs(coefficient) <= Limits.MAGNITUDE)) {
                throw refusal("has a number beyond " + Limits.MAGNITUDE);
            }
            terms[feature] += coefficient;
            sign = sign();
        } while (sign != 0);
        return terms;
    }

    /** Takes the longest name of at least so many characters, since names may hold signs and spaces. The exact case wins a tie. */
    private int featureHere(int shortest) {
        String rest = rest();
        int found = IntStream.range(0, features.size())
                .filter(index -> {
                    String name = features.get(index).name();
                    return name.length() >= shortest
                            && rest.regionMatches(true, 0, name, 0, name.length())
                            && rest.substring(name.length()).matches("(?s)\\s*([-+*<>=].*)?");
                })
                .boxed()
                .max(Comparator.comparing(
                                (Integer index) -> features.get(index).name().length())
                        .thenComparing(
                                index -> rest.startsWith(features.get(index).name())))
                .orElse(-1);
        if (found >= 0) {
            Feature feature = features.get(found);
            if (feature.type() != Feature.Type.NUMBER) {
                throw refusal("names '" + feature.name() + "', which is not a number");
            }
            at += feature.name().length();
        }
        return found;
    }

    private int sign() {
        return takes("-") ? -1 : takes("+") ? 1 : 0;
    }

    private boolean takes(String symbol) {
        boolean found = rest().startsWith(symbol);
        at += found ? symbol.length() : 0;
        return found;
    }

    /** Passes over spaces. */
    private String rest() {
        String rest = text.substring(at).stripLeading();
        at = text.length() - rest.length();
        return rest;
    }

    private String here() {
        return rest().isEmpty() ? "at its end" : "before '" + rest() + "'";
    }

    private InvalidInputException refusal(String fault) {
        return new InvalidInputException(
                "The constraint '" + text + "' " + fault + (fault.matches("(?s).*[.?]") ? "" : ".")
                        + " Compare sums of numeric features, as in 2*a + b <= 100.");
    }
}
