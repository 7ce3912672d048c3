package io.copse.partitioning.model;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * The columns that a stage or a command adds to each row. All are filled from one answer.
 *
 * @param columns those without a name are left out
 * @param needsComponents whether any of them reads the model's additive parts
 */
public record Outputs(List<OutputColumn> columns, boolean needsComponents) implements Serializable {
    public Outputs {
        columns = columns.stream().filter(column -> !column.name.isEmpty()).toList();
    }

    /** How a column holds its numbers. */
    public enum Packing {
        NUMBER,
        VECTOR,
        COMPONENTS,
        /** The whole distribution, encoded; it takes no statistics. */
        DISTRIBUTION
    }

    /** One added column; {@code setting} is the param or flag that renames it. If it has texts, its number chooses the one that is written. */
    public record OutputColumn(
            String name, String setting, Packing packing, List<Statistic> statistics, List<String> texts)
            implements Serializable {
        public OutputColumn(String name, String setting, Packing packing, List<Statistic> statistics) {
            this(name, setting, packing, statistics, List.of());
        }

        public OutputColumn(String name, String setting, Statistic statistic) {
            this(name, setting, Packing.NUMBER, List.of(statistic));
        }

        public double[] values(Model.Answers answers, int row) {
            return packing == Packing.DISTRIBUTION
                    ? answers.total().encode(row)
                    : statistics.stream()
                            .mapToDouble(statistic -> statistic.of(answers, row))
                            .toArray();
        }
    }

    public List<String> names() {
        return columns.stream().map(OutputColumn::name).toList();
    }

    /** Of columns that each hold one number. */
    public double[] values(Model.Answers answers, int row) {
        return Vectors.of(
                columns.size(), column -> columns.get(column).statistics.get(0).of(answers, row));
    }

    /** The texts that the first column chooses among; none if it is a number, as all later ones are. */
    public List<String> leadingTexts() {
        return columns.isEmpty() ? List.of() : columns.get(0).texts;
    }

    /** Refuses a name that the output would have twice. Like Spark, it ignores letter case. */
    public void requireNew(List<String> inputNames) {
        Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        taken.addAll(inputNames);
        for (OutputColumn column : columns) {
            if (!taken.add(column.name)) {
                throw new InvalidInputException("Column '" + column.name + "' already exists. Choose another name with "
                        + column.setting + ", or drop the column first.");
            }
        }
    }
}
