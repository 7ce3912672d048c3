package io.copse.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the numbers should be is tested in plain Java. */
class AverageCommandTest {
    @Test
    void eachRegionGetsALineThatKeepsItsNameAsText(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("sites.csv"), "lon,lat,y\n1,1,1.5\n2,1,2.5\n1,2,2.0\n3,3,4.5\n");
        Files.writeString(folder.resolve("cells.csv"), "lon,lat,zone,area\n1,1,=a,1\n2,2,\"b,c\",2\n3,1,=a,0\n");
        Run.in(folder, "train --input @sites.csv --label y --space lon,lat --model @model");

        Run averages = Run.in(folder, "average --model @model --input @cells.csv --by zone --weight area");

        assertThat(averages.out())
                .startsWith("zone,rows,prediction,variance,lower,upper\n'=a,2,")
                .contains("\n\"b,c\",1,")
                .hasLineCount(3);
        assertThat(Run.in(folder, "average --model @model --input @cells.csv").out())
                .startsWith("rows,prediction,variance,lower,upper\n3,");
        assertThat(Run.in(folder, "average --model @model --input @cells.csv --by zones")
                        .err())
                .contains("'zones'", "--by");
    }
}
