package io.copse.kernels.expert;

import io.copse.InvalidInputException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoublePredicate;

/**
 * The user's choices for one fit; the stage's params of the same names document them. A zero or an empty text leaves
 * the choice to the family.
 *
 * @param expertOptions choices that only one family understands, by name
 */
public record Settings(
        String expert,
        long seed,
        int maxExpertRows,
        int correlationDegree,
        String fusion,
        boolean calibrate,
        String kernel,
        Map<String, String> expertOptions)
        implements Serializable {

    public static Settings of(String expert) {
        return new Settings(expert, 0, 0, 0, "cpoe", true, "", Map.of());
    }

    public Settings withSeed(long value) {
        return new Settings(expert, value, maxExpertRows, correlationDegree, fusion, calibrate, kernel, expertOptions);
    }

    public Settings withCells(int rows, int degree) {
        return new Settings(expert, seed, rows, degree, fusion, calibrate, kernel, expertOptions);
    }

    public Settings withFusion(String value) {
        return new Settings(expert, seed, maxExpertRows, correlationDegree, value, calibrate, kernel, expertOptions);
    }

    public Settings withCalibrate(boolean value) {
        return new Settings(expert, seed, maxExpertRows, correlationDegree, fusion, value, kernel, expertOptions);
    }

    public Settings withKernel(String value) {
        return new Settings(expert, seed, maxExpertRows, correlationDegree, fusion, calibrate, value, expertOptions);
    }

    public Settings withOption(String name, String value) {
        Map<String, String> options = new TreeMap<>(expertOptions);
        options.put(name, value);
        return new Settings(expert, seed, maxExpertRows, correlationDegree, fusion, calibrate, kernel, options);
    }

    /** An expert option that names one of several choices; the first is the default. */
    public String choiceOption(String name, List<String> choices) {
        String value = expertOptions.getOrDefault(name, choices.get(0));
        if (!choices.contains(value)) {
            throw badOption(name, "one of " + String.join(", ", choices));
        }
        return value;
    }

    /** As {@link #choiceOption}, for choices that are named by their {@code toString}. */
    public <T> T enumOption(String name, T[] choices) {
        List<String> names = Arrays.stream(choices).map(Object::toString).toList();
        return choices[names.indexOf(choiceOption(name, names))];
    }

    public int intOption(String name, int byDefault, int least, int most) {
        return (int) numberOption(
                name,
                byDefault,
                value -> value == Math.rint(value) && value >= least && value <= most,
                "a whole number from " + least + " to " + most);
    }

    /** An expert option that is a number; {@code wanted} says in words what {@code valid} accepts. */
    public double numberOption(String name, double byDefault, DoublePredicate valid, String wanted) {
        String text = expertOptions.get(name);
        if (text == null) {
            return byDefault;
        }
        double value;
        try {
            value = Double.parseDouble(text);
        } catch (NumberFormatException notANumber) {
            throw badOption(name, wanted);
        }
        if (!valid.test(value)) {
            throw badOption(name, wanted);
        }
        return value;
    }

    private InvalidInputException badOption(String name, String wanted) {
        return new InvalidInputException(
                "Expert option '" + name + "' is '" + expertOptions.get(name) + "'; set it to " + wanted + ".");
    }
}
