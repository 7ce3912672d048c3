package io.copse.cli;

import picocli.CommandLine.Option;

/** What becomes of text that a spreadsheet would run, for every command that writes CSV. */
final class FormulaOptions {
    @Option(
            names = "--keep-formulas",
            description = "Write cells such as =1+1 to CSV as typed, though a spreadsheet would run them.")
    boolean keep;
}
