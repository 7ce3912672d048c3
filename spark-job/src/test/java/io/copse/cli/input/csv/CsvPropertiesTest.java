package io.copse.cli.input.csv;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.cli.input.csv.CsvOptions.DecimalMark;
import java.math.BigDecimal;
import java.text.NumberFormat;
import java.util.List;
import java.util.Locale;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;

class CsvPropertiesTest {
    @Property(tries = 300, seed = "1")
    void numbersAreReadAsJavaWritesThemInEachCountry(
            @ForAll @LongRange(min = -1_000_000_000_000L, max = 1_000_000_000_000L) long thousandths) {
        BigDecimal value = BigDecimal.valueOf(thousandths, 3);
        for (String country : List.of("en-US", "de-CH", "de-DE", "fr-FR", "sv-SE")) {
            DecimalMark mark = country.matches("en-US|de-CH") ? DecimalMark.POINT : DecimalMark.COMMA;
            String text =
                    NumberFormat.getInstance(Locale.forLanguageTag(country)).format(value);

            assertThat(Numbers.parse(text, mark)).as(text).isEqualTo(value.doubleValue());
        }
    }

    @Property(tries = 500, seed = "2")
    void aWrittenRowIsReadBack(
            @ForAll @Size(min = 1, max = 4)
                    List<@StringLength(max = 6) @Chars({'a', ',', '"', '\n', ';'}) String> parts) {
        List<String> cells = parts.stream().map(part -> "<" + part + ">").toList();
        String text = CsvFormat.standard(List.of()).join(cells);

        CsvRow row = new RowSplitter("file", ',', Lines.of(text.lines().toList()), true).next();

        assertThat(row.cells()).containsExactlyElementsOf(cells);
    }
}
