package io.copse.cli;

import io.copse.InvalidInputException;
import io.copse.cli.job.Destination;
import picocli.CommandLine.Option;

/** Where a command's few rows go. They are always CSV. */
final class CsvOutputOptions {
    @Option(names = "--output", paramLabel = "OUT", description = "A .csv or .csv.gz file. Default: standard output.")
    String path = "-";

    @Option(
            names = "--keep-formulas",
            description = "Write cells such as =1+1 as typed, though a spreadsheet would run them.")
    boolean keepFormulas;

    /** Refuses Parquet, naming the rows in the plural. */
    Destination destination(String rows) {
        Destination destination = new Destination(path, false, keepFormulas);
        if (destination.isParquet()) {
            throw new InvalidInputException(
                    "--output is '" + path + "', and " + rows + " are written as CSV. End it in .csv or .csv.gz.");
        }
        return destination;
    }
}
