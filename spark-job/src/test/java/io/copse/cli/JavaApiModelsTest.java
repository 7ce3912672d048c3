package io.copse.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.api.GaussianProcess;
import io.copse.api.Params;
import io.copse.api.Table;
import io.copse.scorer.Prediction;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JavaApiModelsTest {
    @TempDir
    Path folder;

    @Test
    void theCommandLineFitsTheSameModelAndEachOpensTheOthers() throws IOException {
        Table table = Table.ofRows(Files.readAllLines(Run.writeRows(folder.resolve("rows.csv"), 80, 1)).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .map(cells -> Map.of("x", Double.valueOf(cells[1]), "kind", cells[2], "y", Double.valueOf(cells[3])))
                .toList());
        GaussianProcess.fit(table, Params.label("y").features("x", "kind").expert("matern"))
                .save(folder.resolve("plain"));
        Run.in(folder, "train --input @rows.csv --label y --features x,kind --expert matern --model @command")
                .succeeded();

        assertThat(Run.in(folder, "predict --model @plain --input @rows.csv --output -")
                        .succeeded()
                        .column("prediction"))
                .containsExactly(
                        GaussianProcess.load(folder.resolve("command")).predict(table).stream()
                                .mapToDouble(Prediction::mean)
                                .toArray(),
                        within(1e-5));
        assertThat(Run.in(folder, "evaluate --model @plain --input @rows.csv")
                        .succeeded()
                        .out())
                .contains("RMSE");
    }
}
