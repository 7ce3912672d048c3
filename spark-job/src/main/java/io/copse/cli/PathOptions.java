package io.copse.cli;

import io.copse.InvalidInputException;
import io.copse.cli.input.csv.ValueReading;
import io.copse.cli.job.OpenModel;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Outputs;
import io.copse.partitioning.table.Feature;
import io.copse.scorer.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that turn a forecast into paths, sums or totals. */
final class PathOptions {
    @Option(
            names = "--paths",
            paramLabel = "K",
            description = "Write so many sample paths, noise included, in place of predictions.")
    @Nullable
    Integer paths;

    @Option(
            names = "--sum",
            paramLabel = "N",
            description = "Add up each run of N steps. Without --horizon or --future, the next N.")
    @Nullable
    Integer sum;

    @Option(
            names = "--total-by",
            split = ",",
            paramLabel = "COL",
            description = "Add up the series that agree in these key columns.")
    List<String> totalBy = new ArrayList<>();

    @Option(names = "--total", description = "Add up all series.")
    boolean total;

    @Option(
            names = "--draws",
            paramLabel = "K",
            description = "The paths behind the interval of a sum or a total. Default: ${DEFAULT-VALUE}.")
    int draws = Plan.ofFutureRows().draws();

    @Option(names = "--seed", paramLabel = "N", description = "Of the paths. Default: ${DEFAULT-VALUE}.")
    long seed;

    boolean areGiven() {
        return paths != null || sum != null || total || !totalBy.isEmpty();
    }

    /** A length without a unit counts the days or months of dates that were written as numbers. */
    Plan plan(String horizon, String step, Model model) {
        if (total && !totalBy.isEmpty()) {
            throw new InvalidInputException(
                    "--total adds up all series, and --total-by keeps some apart; leave out one.");
        }
        UnaryOperator<String> withUnit = length -> model.features().stream()
                .filter(feature -> feature.role() == Feature.Role.TIME)
                .findFirst()
                .flatMap(time -> ValueReading.dateForm(time.name(), model.reading()))
                .map(form -> form.withUnit(length))
                .orElse(length);
        Plan plan = Plan.ahead(withUnit.apply(horizon))
                .withStep(withUnit.apply(step))
                .sumOf(sum == null ? 1 : sum)
                .withDraws(paths == null ? draws : paths)
                .withSeed(seed);
        return total || !totalBy.isEmpty() ? plan.totalBy(totalBy.toArray(String[]::new)) : plan;
    }

    /** Empty for the paths themselves. */
    Optional<Outputs> outputs(OutputOptions output, OpenModel saved) {
        if (output.components || !output.latentVariance.isEmpty()) {
            throw new InvalidInputException(
                    "Paths, sums and totals have no components and no latent variance; leave out --components and --latent-variance-col.");
        }
        if (paths != null && !(output.quantiles.isEmpty() && output.thresholds.isEmpty())) {
            throw new InvalidInputException(
                    "--paths writes the paths themselves; leave out --quantiles and --exceeds, or --paths.");
        }
        return paths == null ? Optional.of(output.outputs(saved)) : Optional.empty();
    }
}
