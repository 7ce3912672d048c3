package io.copse.kernels.text;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.InvalidInputException;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BriefTextTest {
    @ParameterizedTest
    @ValueSource(strings = {"x", "two words ", "it's ", "a' 'b", "\n", "\uD83D\uDE00"})
    void aLongValueIsCutAndTheRemedyKept(String piece) {
        String message =
                new InvalidInputException("Column 'a' has '" + piece.repeat(100_000) + "'. Mend it.").getMessage();

        assertThat(message)
                .startsWith("Column 'a' has '")
                .contains("...")
                .endsWith("'. Mend it.")
                .hasSizeLessThan(1000);
        assertThat(StandardCharsets.UTF_8.newEncoder().canEncode(message)).isTrue();
    }

    @Test
    void ordinaryTextIsKept() {
        String message = "The series' gap " + "is long, ".repeat(40) + "and the model's 'kernel' isn't.";

        assertThat(BriefText.of(message)).isEqualTo(message);
    }
}
