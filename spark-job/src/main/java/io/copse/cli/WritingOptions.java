package io.copse.cli;

import io.copse.cli.job.Destination;
import picocli.CommandLine.Option;

/** How a table is written, wherever it goes. */
final class WritingOptions {
    @Option(names = "--overwrite", description = "Replace a Parquet folder. A CSV file is always replaced.")
    boolean overwrite;

    @Option(
            names = "--keep-formulas",
            description = "Write cells such as =1+1 to CSV as typed, though a spreadsheet would run them.")
    boolean keepFormulas;

    Destination destination(String path) {
        return new Destination(path, overwrite, keepFormulas);
    }
}
