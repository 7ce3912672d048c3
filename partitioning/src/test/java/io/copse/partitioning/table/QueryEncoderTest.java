package io.copse.partitioning.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QueryEncoderTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "3;4 | 3.0 | 0",
                "3.0;4.0 | 4 | 1",
                "007;010 | 10 | 1",
                "7;8 | =\"007\" | 0",
                "3;4 | 4,0 | 1",
                "100000;5 | 1E+05 | 0",
                "1000;5 | 1,000 | 0",
                "false;true | 1 | 1",
                "0;1 | TRUE | 1",
                "no;yes | False | 0",
                "N;Y | WAHR | 1",
                "North;South | south | 1",
                "2024-01-02;2024-01-03 | 2024-01-03 00:00:00 | 1",
                "07;7 | 7 | 1",
                "07;7 | 7.0 | -1",
                "1;1000 | 1,000 | -1",
                "1.1;1.2 | 1.3 | -1",
                "Ab;aB | ab | -1",
                "a;b | c | -1",
                "x;y;z | 1 | -1",
                "F;M | 0 | -1",
                "F;M | f | 0"
            })
    void aLevelIsMatchedOnlyWhereOneCanBeMeant(String levels, String value, double code) {
        Feature feature =
                new Feature("c", Feature.Type.CATEGORY, Feature.Role.COVARIATE, List.of(levels.split(";", -1)));
        assertThat(new QueryEncoder(List.of(feature)).encode(0, value)).isEqualTo(code);
    }
}
