package io.copse.cli;

import io.copse.InvalidInputException;
import io.copse.cli.job.Destination;
import io.copse.cli.job.OpenModel;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Outputs;
import io.copse.partitioning.model.Outputs.OutputColumn;
import io.copse.partitioning.model.Statistic;
import io.copse.training.Choices;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where predictions go, and which columns they fill. An empty name leaves a column out. */
final class OutputOptions {
    @Option(
            names = "--output",
            required = true,
            paramLabel = "OUT",
            description = "A .csv or .csv.gz file, a .parquet folder, or - for standard output.")
    String path = "";

    @Mixin
    WritingOptions writing = new WritingOptions();

    @Option(names = "--interval-level", paramLabel = "P", description = "Of lower to upper. Default: ${DEFAULT-VALUE}.")
    double intervalLevel = Choices.INTERVAL_LEVEL;

    @Option(
            names = "--quantiles",
            split = ",",
            paramLabel = "P",
            description = "Add a column for each of these quantiles, such as quantile_0.1.")
    List<Double> quantiles = new ArrayList<>();

    @Option(
            names = "--exceeds",
            split = ",",
            paramLabel = "X",
            description = "Add the probability that the label is above each of these, such as exceedance_100.")
    List<Double> thresholds = new ArrayList<>();

    @Option(names = "--components", description = "Add each additive part, such as component_trend, and its variance.")
    boolean components;

    @Option(names = "--prediction-col", paramLabel = "NAME", description = "Default: ${DEFAULT-VALUE}.")
    String prediction = "prediction";

    @Option(names = "--variance-col", paramLabel = "NAME", description = "Noise included. Default: ${DEFAULT-VALUE}.")
    String variance = "variance";

    @Option(names = "--latent-variance-col", paramLabel = "NAME", description = "Add the variance without the noise.")
    String latentVariance = "";

    @Option(names = "--lower-col", paramLabel = "NAME", description = "Default: ${DEFAULT-VALUE}.")
    String lower = "lower";

    @Option(names = "--upper-col", paramLabel = "NAME", description = "Default: ${DEFAULT-VALUE}.")
    String upper = "upper";

    @Option(names = "--quantiles-col", paramLabel = "PREFIX", description = "Default: ${DEFAULT-VALUE}.")
    String quantilePrefix = "quantile";

    @Option(names = "--exceedance-col", paramLabel = "PREFIX", description = "Default: ${DEFAULT-VALUE}.")
    String exceedancePrefix = "exceedance";

    @Option(names = "--probability-col", paramLabel = "PREFIX", description = "For classes. Default: ${DEFAULT-VALUE}.")
    String probabilityPrefix = "probability";

    @Option(
            names = "--uncertainty-col",
            paramLabel = "NAME",
            description = "For classes: how unsure the model is of them. Default: ${DEFAULT-VALUE}.")
    String uncertainty = "uncertainty";

    @Option(names = "--components-col", paramLabel = "PREFIX", description = "Default: ${DEFAULT-VALUE}.")
    String componentPrefix = "component";

    Destination destination() {
        return writing.destination(path);
    }

    Outputs outputs(OpenModel saved) {
        return outputs(saved, saved.thresholds());
    }

    Outputs outputs(OpenModel saved, double[] classThresholds) {
        Model model = saved.model();
        probability("--interval-level", intervalLevel);
        if (!model.classes().isEmpty()) {
            return classOutputs(model.classes(), classThresholds);
        }
        List<OutputColumn> columns = new ArrayList<>(List.of(
                new OutputColumn(prediction, "--prediction-col", Statistic.MEAN),
                new OutputColumn(variance, "--variance-col", Statistic.VARIANCE),
                new OutputColumn(latentVariance, "--latent-variance-col", Statistic.LATENT_VARIANCE),
                new OutputColumn(lower, "--lower-col", Statistic.lower(intervalLevel)),
                new OutputColumn(upper, "--upper-col", Statistic.upper(intervalLevel))));
        for (double quantile : quantiles) {
            Statistic statistic = Statistic.quantile(probability("--quantiles", quantile));
            columns.add(new OutputColumn(suffixed(quantilePrefix, quantile), "--quantiles-col", statistic));
        }
        for (double threshold : thresholds) {
            if (!Double.isFinite(threshold)) {
                throw new InvalidInputException("--exceeds has " + threshold + "; give a finite number.");
            }
            columns.add(new OutputColumn(
                    suffixed(exceedancePrefix, threshold), "--exceedance-col", Statistic.exceedance(threshold)));
        }
        List<String> parts = components ? model.head().componentNames() : List.of();
        if (components && parts.isEmpty()) {
            throw new InvalidInputException(
                    "A model of expert '" + model.summary().expert() + "' has no components; leave out --components.");
        }
        for (int part = 0; part < parts.size(); part++) {
            String name = componentPrefix + "_" + parts.get(part);
            columns.add(new OutputColumn(name, "--components-col", Statistic.component(part)));
            columns.add(new OutputColumn(name + "_variance", "--components-col", Statistic.componentVariance(part)));
        }
        return new Outputs(columns, components);
    }

    private Outputs classOutputs(List<String> classes, double[] classThresholds) {
        if (!quantiles.isEmpty() || !thresholds.isEmpty() || components || !latentVariance.isEmpty()) {
            throw new InvalidInputException(
                    "The model predicts classes; leave out --quantiles, --exceeds, --components and --latent-variance-col.");
        }
        List<OutputColumn> columns = new ArrayList<>();
        columns.add(new OutputColumn(
                prediction,
                "--prediction-col",
                Outputs.Packing.NUMBER,
                List.of(Statistic.chosenClass(classThresholds)),
                classes));
        // Column names ignore letter case, and classes do not.
        Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        for (int index = 0; !probabilityPrefix.isEmpty() && index < classes.size(); index++) {
            String name = probabilityPrefix + "_" + classes.get(index);
            columns.add(new OutputColumn(
                    taken.add(name) ? name : name + "_" + index, "--probability-col", Statistic.probability(index)));
        }
        columns.add(new OutputColumn(uncertainty, "--uncertainty-col", Statistic.UNCERTAINTY));
        return new Outputs(columns, false);
    }

    private static String suffixed(String prefix, double number) {
        return prefix + "_" + BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }

    static double probability(String flag, double value) {
        if (!(value > 0 && value < 1)) {
            throw new InvalidInputException(flag + " has " + value + "; give a probability between 0 and 1, like 0.9.");
        }
        return value;
    }
}
