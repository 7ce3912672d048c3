package io.copse.partitioning.model;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.Stream;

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
        /** One {@link Reason.Text}. Such columns come last. */
        TEXT,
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

        public OutputColumn(String name, String setting, Reason.Text text) {
            this(name, setting, Packing.TEXT, List.of(text));
        }

        /** Of a column that is packed so. */
        public String text(Model.Answers answers, int row) {
            return ((Reason.Text) statistics.get(0)).text(Objects.requireNonNull(answers.reasons()), row);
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
                columns.size() - textCount(),
                column -> columns.get(column).statistics.get(0).of(answers, row));
    }

    /** Of the columns after those. */
    public List<String> remarks(Model.Answers answers, int row) {
        return columns.subList(columns.size() - textCount(), columns.size()).stream()
                .map(column -> column.text(answers, row))
                .toList();
    }

    public int textCount() {
        int count = 0;
        while (count < columns.size() && columns.get(columns.size() - 1 - count).packing == Packing.TEXT) {
            count++;
        }
        return count;
    }

    /** With further columns. */
    public Outputs plus(List<OutputColumn> more) {
        return new Outputs(Stream.concat(columns.stream(), more.stream()).toList(), needsComponents);
    }

    /** Whether any column holds a {@link Reason}. */
    public boolean explains() {
        for (OutputColumn column : columns) {
            if (!column.statistics.isEmpty() && column.statistics.get(0) instanceof Reason) {
                return true;
            }
        }
        return false;
    }

    /** All that the columns read. */
    public Model.Answers answer(Model model, Points queries, IntFunction<Shard> shards) {
        Model.Answers answers = model.answer(queries, shards, needsComponents);
        return explains()
                ? new Model.Answers(
                        answers.total(), answers.components(), new Reasons(model, shards, queries, answers.total()))
                : answers;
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
