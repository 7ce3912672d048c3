package io.copse.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FormulaGuardTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "=1+1",
                "@SUM(A1)",
                "+cmd|' /C calc'!A0",
                "-2+3",
                "-A1",
                "+SUM(1,2)",
                "\t=1+1",
                " =A1",
                "\r=A1",
                "=A1\r\n=A2",
                "\uFF1D1+1",
                "-1*2"
            })
    void aFormulaStaysText(String cell) throws IOException {
        assertThat(guarded("\"" + cell + "\";1\n", ';')).isEqualTo("\"'" + cell + "\";1\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-",
                "--",
                "+/-",
                "=",
                "@",
                "",
                "-1.5E-7",
                "+3",
                "-1,5",
                "-1.234,5",
                "-5%",
                "-$5",
                "-3.2 °C",
                "-Infinity",
                "-inf",
                "+44 20 7946 0000",
                "+1 (555) 010-0000",
                "-05:00",
                "a=b",
                "me@example.org"
            })
    void numbersAndHarmlessTextAreUntouched(String cell) throws IOException {
        String row = cell + ";\"" + cell + "\"\n";

        assertThat(guarded(row, ';')).isEqualTo(row);
    }

    /** A tilde marks where an apostrophe belongs. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "~=a,~@b\n1,~=c",
                "\"a,=1\r\n=2\",~=3\n",
                "\"a \"\",=1\",~=3\n",
                "5\" disk,~=3\n~=4,1\n",
                "\"C:\\\",~=3\n\"a,=1\",2\n",
                "\"say \\\"hi\\\"\",~=3\n\"a,=1\",~=2\n",
                "\"5\\\"\",~=3\n~=4,1\n"
            })
    void cellsAreFoundHoweverTheyAreQuoted(String marked) throws IOException {
        assertThat(guarded(marked.replace("~", ""), ',')).isEqualTo(marked.replace('~', '\''));
    }

    private static String guarded(String text, char delimiter) throws IOException {
        StringWriter out = new StringWriter();
        try (FormulaGuard guard = new FormulaGuard(out, delimiter, 2)) {
            for (int at = 0; at < text.length(); at++) {
                guard.write(text.charAt(at));
            }
        }
        return out.toString();
    }
}
