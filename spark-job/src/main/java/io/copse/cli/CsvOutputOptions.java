package io.copse.cli;

import io.copse.InvalidInputException;
import io.copse.cli.job.Destination;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where a command's few rows go. They are always CSV. */
final class CsvOutputOptions {
    @Option(names = "--output", paramLabel = "OUT", description = "A .csv or .csv.gz file. Default: standard output.")
    String path = "-";

    @Mixin
    FormulaOptions formulas = new FormulaOptions();

    /** Refuses Parquet, naming the rows in the plural. */
    Destination destination(String rows) {
        Destination destination = new Destination(path, false, formulas.keep);
        if (destination.isParquet()) {
            throw new InvalidInputException(
                    "--output is '" + path + "', and " + rows + " are written as CSV. End it in .csv or .csv.gz.");
        }
        return destination;
    }
}
