package io.copse.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoIT {
    @Test
    void theDemoShowsScoresPredictionsAndItsReport(@TempDir Path folder) {
        String shown = Run.in(folder, "demo --folder @demo").succeeded().out();

        assertThat(shown)
                .contains("Rows      10,788", "95% interval", "demo/report.html")
                .containsPattern("Coverage  0.9[3-6]");
        assertThat(folder.resolve("demo/report.html")).isNotEmptyFile();
    }
}
