package io.copse.kernels.temporal;

import io.copse.InvalidInputException;
import io.copse.kernels.covariance.KernelSpec;
import io.copse.kernels.covariance.KernelSpec.Term;
import io.copse.kernels.covariance.Quantity;
import io.copse.kernels.temporal.TemporalFactor.TemporalForm;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What the names in a kernel's text mean for a time series. */
final class Terms {
    /** A step of the filter costs the square of this, and a model near it takes minutes for a few thousand rows. */
    static final int MOST_STATES = 512;

    private static final int MOST_HARMONICS = 128;
    private static final int DEFAULT_HARMONICS = 6;

    private Terms() {}

    static List<Component> components(KernelSpec kernel) {
        List<Component> components = new ArrayList<>();
        for (List<Term> product : kernel.sumOfProducts()) {
            Component component = component(product.get(0));
            for (Term term : product.subList(1, product.size())) {
                component = component.times(component(term));
                requireAffordable(component.states(), kernel);
            }
            components.add(component);
        }
        return components;
    }

    static void requireAffordable(int states, KernelSpec kernel) {
        if (states > MOST_STATES) {
            throw new InvalidInputException("The kernel '" + kernel + "' and the covariates need more than "
                    + MOST_STATES + " states, the limit. Use fewer harmonics, products or covariates.");
        }
    }

    /** Whether a term needs a period and was given none. */
    static boolean lacksPeriod(Term term) {
        return parameters(term).contains("period") && !arguments(term).containsKey("period");
    }

    /** The periods and lengths that a term was given. */
    static List<Quantity> durations(Term term) {
        Map<String, Quantity> given = arguments(term);
        given.keySet().retainAll(List.of("period", "length"));
        return List.copyOf(given.values());
    }

    private static List<String> parameters(Term term) {
        return switch (term.name()) {
            case "matern12", "matern32", "matern52", "trend", "line", "bend", "walk", "damped" -> List.of("length");
            case "oscillator" -> List.of("period", "length");
            case "periodic" -> List.of("period", "harmonics", "skip");
            case "drifting" -> List.of("period", "harmonics", "length", "skip");
            default ->
                throw term.refusal("for a time series, choose from matern12, matern32, matern52, trend, line, bend,"
                        + " damped, walk, periodic, drifting and oscillator");
        };
    }

    private static Map<String, Quantity> arguments(Term term) {
        return term.bind(parameters(term).toArray(String[]::new));
    }

    private static Component component(Term term) {
        Map<String, Quantity> given = arguments(term);
        return switch (term.name()) {
            case "periodic" -> new Component(term.name(), List.of(), season(term, given));
            case "drifting" ->
                new Component(term.name(), List.of(factor(term, TemporalForm.DRIFT, given)), season(term, given));
            default -> {
                TemporalForm kind = TemporalForm.valueOf(term.name().toUpperCase(Locale.ROOT));
                yield new Component(term.name(), List.of(factor(term, kind, given)), new TemporalBasis.One());
            }
        };
    }

    private static TemporalFactor factor(Term term, TemporalForm kind, Map<String, Quantity> given) {
        return new TemporalFactor(kind, duration(term, given, "length"), duration(term, given, "period"));
    }

    private static Season season(Term term, Map<String, Quantity> given) {
        return new Season(
                duration(term, given, "period"),
                whole(term, given, "harmonics", 1, DEFAULT_HARMONICS),
                whole(term, given, "skip", 2, 0));
    }

    private static double duration(Term term, Map<String, Quantity> given, String name) {
        Quantity quantity = given.get(name);
        if (quantity != null && quantity.value() <= 0) {
            throw term.refusal("make its " + name + " positive");
        }
        return quantity == null ? Double.NaN : quantity.value();
    }

    private static int whole(Term term, Map<String, Quantity> given, String name, int least, int byDefault) {
        Quantity quantity = given.get(name);
        if (quantity == null) {
            return byDefault;
        }
        double value = quantity.value();
        if (quantity.hasUnit() || value != Math.rint(value) || value < least || value > MOST_HARMONICS) {
            throw term.refusal("make " + name + " a whole number from " + least + " to " + MOST_HARMONICS);
        }
        return (int) value;
    }
}
