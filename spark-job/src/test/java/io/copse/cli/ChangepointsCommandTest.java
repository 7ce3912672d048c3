package io.copse.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.spark.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChangepointsCommandTest {
    private static final String NILE = "changepoints --input ../examples/nile.csv --time year --label flow ";

    @TempDir
    Path folder;

    @Test
    void findsTheNilesChangeAndNothingElse() throws IOException {
        Run run = Run.in(folder, NILE + "--output - --report @page.html").succeeded();

        assertThat(run.out()).startsWith("year,detected,level_before,level_after\n");
        assertThat(run.column("year")).containsExactly(1899);
        assertThat(Files.readString(folder.resolve("page.html"))).contains("\"start\":1899");
    }

    @Test
    void namesEachSeriesAndGivesTheSameOnSpark() throws IOException {
        StringBuilder text = new StringBuilder("site,day,y\n");
        for (int day = 1; day <= 31; day++) {
            double noise = day * day * 7 % 11 / 11.0;
            text.append("\"a, b\",2024-01-%02d,%s\n".formatted(day, noise + (day >= 20 ? 9 : 0)));
            text.append("c,2024-01-%02d,%s\n".formatted(day, day == 4 ? "" : noise));
        }
        Files.writeString(folder.resolve("rows.csv"), text);
        String command =
                "changepoints --input @rows.csv --time day --label y --series site --false-alarm-rate 0.005 --output -";
        Run local = Run.in(folder, command).succeeded();
        TestSpark.session();

        assertThat(local.out()).startsWith("site,day,detected,").contains("\n\"a, b\",2024-01-20,2024-01-23,");
        assertThat(local.err()).contains("Skipped 1");
        assertThat(Run.in(folder, command + " --master local[2]").succeeded().out())
                .isEqualTo(local.out());
    }

    @Test
    void refusesBadOptions() {
        Run.in(folder, NILE + "--output - --false-alarm-rate 5").wasRefusedWith("alarms per row");
        Run.in(folder, NILE + "--output @out.parquet").wasRefusedWith(".csv");
        Run.in(folder, NILE + "--output - --series year").wasRefusedWith("Both");
    }
}
