package io.copse.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SuggestCommandTest {
    @Test
    void aSavedModelSuggestsRowsAndRefusesBadFlags(@TempDir Path folder) throws IOException {
        List<String> lines = new ArrayList<>(List.of("lower,kind,day,y"));
        for (int row = 0; row < 24; row++) {
            lines.add(
                    row % 6 + (row < 12 ? ",\"a,b\"" : ",c") + ",2025-01-1" + row % 2 + "," + (row % 6 + row / 100.0));
        }
        Files.write(folder.resolve("trials.csv"), lines);
        Run.in(folder, "train --input @trials.csv --label y --expert forest --expert-option sweeps=20 --model @model")
                .succeeded();
        String suggest = "suggest --model @model --choices day=2025-01-10 ";

        Run found = Run.in(
                        folder,
                        suggest
                                + "--count 9 --minimise --exploration 0 --bounds lower=0:5 --choices kind=a\\,b --exclude @trials.csv")
                .succeeded();

        assertThat(found.out()).startsWith("lower,kind,day,prediction,variance,lower_,upper\n1,\"a,b\",2025-01-10,");
        assertThat(found.column("lower")).containsExactly(1, 3, 5);
        assertThat(found.err()).contains("3 of 9 rows");
        Run.in(folder, suggest + "--constraint lower>=9").wasRefusedWith("No row was found with lower>=9");
        Run.in(folder, "suggest --model @model").wasRefusedWith("'day' is a time", "--choices");
        Run.in(folder, suggest + "--bounds lower=1-2").wasRefusedWith("two numbers");
        Run.in(folder, suggest + "--bounds 1:2").wasRefusedWith("feature's name");
        Run.in(folder, suggest + "--minimise --maximise").wasRefusedWith("not both");
        Run.in(folder, suggest + "--output @next.parquet").wasRefusedWith("CSV");
        Run.in(folder, suggest + "--exclude @none.csv").wasRefusedWith("--exclude");
        Run.in(folder, suggest + "--exclude @trials.csv --output @trials.csv").wasRefusedWith("--output");
    }
}
