package io.copse.partitioning.settings;

import io.copse.InvalidInputException;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A typed choice that one method understands, given as {@code --expert-option NAME=VALUE}.
 *
 * @param range what is accepted, in words that follow "set it to"
 * @param parser gives nothing for a text outside the range
 */
public record ExpertOption<T>(
        String name, T byDefault, String help, String range, Function<String, Optional<T>> parser) {
    /** One of several values, named by their {@code toString}. The first is the default. */
    public static <T> ExpertOption<T> choice(String name, List<T> choices, String help) {
        return new ExpertOption<>(
                name,
                choices.get(0),
                help,
                choices.stream().map(Object::toString).collect(Collectors.joining(", ", "one of ", "")),
                text -> choices.stream()
                        .filter(choice -> choice.toString().equals(text))
                        .findFirst());
    }

    /** A default outside the range leaves the value to the method. */
    public static ExpertOption<Integer> whole(String name, int byDefault, int least, int most, String help) {
        return new ExpertOption<>(
                name,
                byDefault,
                help,
                "a whole number from " + least + " to " + most,
                text -> parse(text)
                        .filter(value -> value == Math.rint(value) && value >= least && value <= most)
                        .map(Double::intValue));
    }

    public static ExpertOption<Double> number(
            String name, double byDefault, DoublePredicate valid, String range, String help) {
        return new ExpertOption<>(
                name, byDefault, help, range, text -> parse(text).filter(valid::test));
    }

    /** The name of a column. */
    public static ExpertOption<String> column(String name, String help) {
        return new ExpertOption<>(
                name,
                name,
                help,
                "the name of a column",
                text -> Optional.of(text).filter(given -> !given.isBlank()));
    }

    public boolean isSetIn(Settings settings) {
        return settings.expertOptions().containsKey(name);
    }

    /** The user's value, or the default. */
    public T in(Settings settings) {
        String text = settings.expertOptions().get(name);
        return text == null
                ? byDefault
                : parser.apply(text)
                        .orElseThrow(() -> new InvalidInputException(
                                "Expert option '" + name + "' is '" + text + "'; set it to " + range + "."));
    }

    /** One line of help. */
    public String describe() {
        Object shown = parser.apply(String.valueOf(byDefault)).isPresent() ? byDefault : "chosen";
        return name + ": " + help + " (" + range + "; default " + shown + ")";
    }

    private static Optional<Double> parse(String text) {
        try {
            return Optional.of(Double.parseDouble(text));
        } catch (NumberFormatException notANumber) {
            return Optional.empty();
        }
    }
}
