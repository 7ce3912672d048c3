package io.copse.kernels.covariance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.copse.InvalidInputException;
import io.copse.kernels.covariance.KernelSpec.Term;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KernelSpecTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Trend+periodic( 365.250d )+matern32() | trend + periodic(365.25d) + matern32",
                "(a+(b+c))*(d*e) | (a + b + c) * d * e",
                "a(1e3,Length = 12 h) | a(1000, length=12h)"
            })
    void printsCanonically(String text, String canonical) {
        assertThat(KernelSpec.parse(text)).hasToString(canonical).isEqualTo(KernelSpec.parse(canonical));
    }

    @Test
    void multipliesOut() {
        assertThat(KernelSpec.parse("a + (b + c) * d").sumOfProducts()).hasToString("[[a], [b, d], [c, d]]");
        assertThatThrownBy(() -> KernelSpec.parse("(a+b)*".repeat(40) + "c").sumOfProducts())
                .hasMessageContaining("fewer sums");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "a + | name at its end",
                "a b | character 3",
                "(a | needs ')'",
                "a(1 | ',' or ')'",
                "a(x) | '=' and a number",
                "a(x=1, 2) | name=value",
                "a(3m) | ms, s, min, h, d, w, mo, q, y",
                "a(1e999) | finite"
            })
    void saysWhereTheTextGoesWrong(String text, String message) {
        assertThatThrownBy(() -> KernelSpec.parse(text))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void bindsArgumentsByPositionAndName() {
        Term term = (Term) KernelSpec.parse("periodic(2h, harmonics=3)");
        assertThat(term.bind("period", "harmonics").get("period").value()).isEqualTo(7200);
        assertThatThrownBy(() -> term.bind("period")).hasMessageContaining("takes only period");
        assertThatThrownBy(() -> term.bind("harmonics")).hasMessageContaining("give harmonics once");
    }

    @Test
    void showsDurationsInAFittingUnit() {
        assertThat(Quantity.ofSeconds(1800)).hasToString("30min");
        assertThat(Quantity.ofSeconds(Quantity.parse("1y", "A year").value())).hasToString("365.25d");
    }

    @Property(tries = 200, seed = "1")
    void quantitiesSurviveTheirText(
            @ForAll @DoubleRange(min = -10, max = 10) double digits,
            @ForAll @IntRange(min = -40, max = 40) int exponent,
            @ForAll Quantity.Unit unit) {
        Quantity quantity = new Quantity(digits * Math.pow(10, exponent), unit);
        assertThat(Quantity.parse(quantity.toString(), "It")).isEqualTo(quantity);
    }
}
