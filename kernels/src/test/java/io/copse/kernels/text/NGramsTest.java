package io.copse.kernels.text;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.kernels.data.SparseRows;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class NGramsTest {
    @Test
    void wordsArePartedBySpacesAndSignsOrElseAreSingleCharacters() {
        assertThat(NGrams.words("Senior\u00a0ＩＴ-Manager (III)!"))
                .containsExactly("senior", "it", "-", "manager", "(", "iii", ")", "!");
        assertThat(NGrams.words("Cafe\u0301 東京タワーx5")).containsExactly("café", "東", "京", "タ", "ワ", "ー", "x5");
        assertThat(NGrams.words("हिन्दी भाषा")).containsExactly("हिन्दी", "भाषा");
    }

    @Test
    void aRepeatedTermCountsByItsLogarithmAndANullHasNone() {
        SparseRows rows = NGrams.of(Arrays.asList("a a a", null, " "));
        // The word, its pair with the beginning, and its pair with itself.
        assertThat(rows.values()).containsExactlyInAnyOrder(1, 1 + StrictMath.log(2), 1 + StrictMath.log(3));
        assertThat(rows.starts()).containsExactly(0, 3, 3, 3);
    }

    /** Saved models hold them. */
    @Test
    void theHashesNeverChange() {
        assertThat(NGrams.of(List.of("Ab 東")).keys())
                .containsExactly(-1987236934, -1889482459, 703568051, 886552026, 934911702, 1300035995, 1507012551);
    }
}
