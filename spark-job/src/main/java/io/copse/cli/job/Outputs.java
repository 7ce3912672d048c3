package io.copse.cli.job;

import io.copse.InvalidInputException;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** The columns that are added to each row. */
public record Outputs(List<OutputColumn> columns) implements Serializable {
    /** What a column holds. */
    public enum Statistic {
        QUANTILE,
        VARIANCE,
        LATENT_VARIANCE,
        COMPONENT,
        COMPONENT_VARIANCE
    }

    /**
     * One added column.
     *
     * @param flag the option that renames it
     * @param which for a quantile, its standard deviations above the mean; for a component, its index
     */
    public record OutputColumn(String name, String flag, Statistic quantity, double which) implements Serializable {
        double valueIn(Answer answer) {
            return switch (quantity) {
                case QUANTILE -> answer.mean() + which * Math.sqrt(answer.variance());
                case VARIANCE -> answer.variance();
                case LATENT_VARIANCE -> answer.latentVariance();
                case COMPONENT -> answer.components()[(int) which];
                case COMPONENT_VARIANCE -> answer.componentVariances()[(int) which];
            };
        }
    }

    public List<String> names() {
        return columns.stream().map(OutputColumn::name).toList();
    }

    public double[] values(Answer answer) {
        return columns.stream().mapToDouble(column -> column.valueIn(answer)).toArray();
    }

    public boolean hasComponents() {
        return columns.stream().anyMatch(column -> column.quantity() == Statistic.COMPONENT);
    }

    /** Refuses a name that the output would have twice. Like Spark, it ignores letter case. */
    public void requireNew(List<String> inputNames) {
        Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        taken.addAll(inputNames);
        for (OutputColumn column : columns) {
            if (!taken.add(column.name())) {
                throw new InvalidInputException("The output would have two columns named '" + column.name()
                        + "'. Choose another name with " + column.flag() + ".");
            }
        }
    }
}
