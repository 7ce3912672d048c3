package io.copse.cli;

import io.copse.cli.job.Destination;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How a table is written, wherever it goes. */
final class WritingOptions {
    @Option(names = "--overwrite", description = "Replace a Parquet folder. A CSV file is always replaced.")
    boolean overwrite;

    @Mixin
    FormulaOptions formulas = new FormulaOptions();

    Destination destination(String path) {
        return new Destination(path, overwrite, formulas.keep);
    }
}
