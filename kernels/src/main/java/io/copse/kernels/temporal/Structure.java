package io.copse.kernels.temporal;

import io.copse.kernels.covariance.KernelSpec;
import java.util.ArrayList;
import java.util.List;

/** One view of how a series goes on. A forecast combines several. Saved models hold these names and this order. */
public enum Structure {
    /** A lasting drift. */
    LINE(List.of("line", "walk"), List.of(), true),
    /** The latest slope goes on. */
    BEND(List.of("bend", "walk"), List.of(), true),
    /** The latest slope dies away. */
    DAMPED(List.of("damped", "walk"), List.of(), true),
    /** The latest level stays. */
    LEVEL(List.of("walk"), List.of(), false),
    /** A return to a line. */
    REVERTING(List.of("line"), List.of("matern12"), false),
    /** A slow curve, with passing moves of two lengths about it. It takes many rows. */
    SMOOTH(List.of("trend"), List.of("matern12", "matern32"), false),
    /** A kernel that was not chosen for this series. */
    GIVEN(List.of(), List.of(), false),
    /** A return to a level that wanders. */
    SETTLING(List.of("walk"), List.of("matern12"), false);

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> leading;

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> trailing;

    /** Whether it has the expected seasons even where the rows do not prove them. */
    final boolean assumesSeasons;

    Structure(List<String> leading, List<String> trailing, boolean assumesSeasons) {
        this.leading = leading;
        this.trailing = trailing;
        this.assumesSeasons = assumesSeasons;
    }

    KernelSpec around(List<KernelSpec> seasons) {
        List<KernelSpec> terms = new ArrayList<>();
        leading.forEach(name -> terms.add(new KernelSpec.Term(name, List.of())));
        terms.addAll(seasons);
        trailing.forEach(name -> terms.add(new KernelSpec.Term(name, List.of())));
        return terms.size() == 1 ? terms.get(0) : new KernelSpec.Sum(terms);
    }
}
