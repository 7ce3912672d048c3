package io.copse.cli.input.csv;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How to write an input's rows back with numbers added, so that whatever opened the input can open the output. */
public record CsvFormat(List<String> headings, char delimiter, boolean decimalComma) implements Serializable {
    public static CsvFormat standard(List<String> headings) {
        return new CsvFormat(headings, ',', false);
    }

    public String header(List<String> added) {
        return join(Stream.concat(headings.stream(), added.stream()).toList());
    }

    public String join(List<String> cells) {
        return cells.stream().map(this::quoted).collect(Collectors.joining(String.valueOf(delimiter)));
    }

    /** A row's text with further cells, each exact. NaN is an empty cell. */
    public String extend(String row, double[] added) {
        StringBuilder line = new StringBuilder(row);
        for (double value : added) {
            String number = Double.isNaN(value) ? "" : Double.toString(value);
            line.append(delimiter).append(decimalComma ? quoted(number.replace('.', ',')) : number);
        }
        return line.toString();
    }

    /** As {@link #extend(String, double[])}, but if there are texts, the first number chooses one. */
    public String extend(String row, double[] added, List<String> texts) {
        return texts.isEmpty()
                ? extend(row, added)
                : extend(
                        row + delimiter + quoted(texts.get((int) added[0])),
                        Arrays.copyOfRange(added, 1, added.length));
    }

    private String quoted(String cell) {
        return quoted(cell, delimiter);
    }

    static String quoted(String cell, char delimiter) {
        boolean plain =
                cell.chars().noneMatch(next -> next == delimiter || next == '"' || next == '\n' || next == '\r');
        return plain ? cell : '"' + cell.replace("\"", "\"\"") + '"';
    }
}
