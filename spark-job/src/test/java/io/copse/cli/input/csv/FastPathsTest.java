package io.copse.cli.input.csv;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The short cuts for ordinary cells, beside the general code that they stand in for. */
class FastPathsTest {
    @Test
    void plainNumbersRoundAsTheJdkDoes() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 20_000; trial++) {
            String digits = Long.toString(random.nextLong(Long.MAX_VALUE) >> random.nextInt(63));
            int point = random.nextInt(digits.length() + 1);
            String text = List.of("", "-", "+").get(trial % 3) + digits.substring(0, point) + "."
                    + digits.substring(point) + (trial % 7 == 0 ? "e-3" : "");
            assertThat(Numbers.parse(text, CsvOptions.DecimalMark.POINT)).isEqualTo(Double.valueOf(text));
        }
    }

    @Test
    void aLineWithoutQuotesSplitsAsOneWithThemDoes() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 2000; trial++) {
            char delimiter = ",\t;".charAt(trial % 3);
            String line = random.ints(8, 0, 7)
                            .mapToObj(at -> ",\t; a1\\".substring(at, at + 1))
                            .collect(Collectors.joining())
                    + delimiter;
            RowSplitter splitter =
                    new RowSplitter("file", delimiter, Lines.of(List.of(line + "z", line + "\"z\"")), true);
            assertThat(splitter.next().cells()).containsExactly(splitter.next().cells());
        }
    }
}
