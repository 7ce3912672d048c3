package io.copse.partitioning.methods;

import io.copse.InvalidInputException;
import io.copse.kernels.likelihood.GaussianLikelihood;
import io.copse.kernels.likelihood.Likelihood;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.settings.Suggestions;
import io.copse.partitioning.table.Feature;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * All that the rest of Copse knows of a method. Help texts, checks of options and columns, and the contract tests are
 * derived from it.
 *
 * @param name the value of {@code --expert}, which saved models also hold
 * @param purpose what to choose it for
 * @param roles the special columns that it gives a meaning to; any other is at most a plain feature
 * @param needed those of them that it cannot do without
 * @param likelihoods those that it can be trained with; the first is the default
 */
public record Declaration(
        String name,
        String purpose,
        Set<Feature.Role> roles,
        Set<Feature.Role> needed,
        List<Likelihood> likelihoods,
        List<ExpertOption<?>> options) {
    /** A method for plain tables with Gaussian noise. */
    public static Declaration of(String name, String purpose, ExpertOption<?>... options) {
        return new Declaration(name, purpose, Set.of(), Set.of(), List.of(new GaussianLikelihood()), List.of(options));
    }

    public Declaration needing(Feature.Role... required) {
        return new Declaration(name, purpose, roles, Set.of(required), likelihoods, options).taking(required);
    }

    public Declaration taking(Feature.Role... optional) {
        Set<Feature.Role> all =
                Stream.concat(roles.stream(), Stream.of(optional)).collect(Collectors.toSet());
        return new Declaration(name, purpose, all, needed, likelihoods, options);
    }

    /** Whether it is for tables whose rows have no time, place or series. */
    public boolean isPlain() {
        return Set.of(Feature.Role.EXPOSURE).containsAll(roles);
    }

    public boolean hasOption(String option) {
        return options.stream().map(ExpertOption::name).anyMatch(option::equals);
    }

    /** Refuses an option that this method lacks, or a value outside its range. */
    public void requireOptions(Settings settings) {
        List<String> known = options.stream().map(ExpertOption::name).toList();
        for (String option : settings.expertOptions().keySet()) {
            if (!known.contains(option)) {
                throw new InvalidInputException("Expert '" + name + "' has no option '" + option + "'. "
                        + (known.isEmpty() ? "Leave it out." : Suggestions.hint(option, known)));
            }
        }
        options.forEach(option -> option.in(settings));
    }

    public boolean canFit(List<Feature> features) {
        return features.stream().map(Feature::role).toList().containsAll(needed)
                && misfit(features).isEmpty();
    }

    public void requireRoles(List<Feature> features) {
        misfit(features).ifPresent(feature -> {
            throw new InvalidInputException("Expert '" + name + "' has no use for " + describe(feature.role())
                    + ", which is '" + feature.name() + "'. Leave that out, or choose expert 'auto'.");
        });
        if (!canFit(features)) {
            throw new InvalidInputException(
                    "Expert '" + name + "' needs " + describeRoles() + ". Name such columns, or choose expert 'auto'.");
        }
    }

    /** The name and purpose, and then an indented line for each option. */
    public List<String> help() {
        String heading = name + ": " + purpose + (needed.isEmpty() ? "" : "; needs " + describeRoles());
        return Stream.concat(Stream.of(heading), options.stream().map(option -> "  " + option.describe()))
                .toList();
    }

    private Optional<Feature> misfit(List<Feature> features) {
        return features.stream()
                .filter(feature -> feature.role().isExclusive() && !roles.contains(feature.role()))
                .findFirst();
    }

    private String describeRoles() {
        return needed.stream().sorted().map(Declaration::describe).collect(Collectors.joining(" and "));
    }

    private static String describe(Feature.Role role) {
        return switch (role) {
            case TIME -> "a time column (timeCol, --time)";
            case SPACE -> "a place (spaceCols, --space)";
            case SERIES -> "a series column (seriesCol, --series)";
            case NODE -> "a node column (nodeCol, --node)";
            case EXPOSURE -> "an exposure (exposureCol, --exposure)";
            case COVARIATE, SCORE -> "features (inputCols, --features)";
        };
    }
}
