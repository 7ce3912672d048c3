package io.copse.kernels.text;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.SparseRows;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The terms of a text, as hashes (Weinberger et al., "Feature Hashing for Large Scale Multitask Learning", 2009): its words, their
 * pairs, and the runs of characters within each. Saved models hold these hashes, so they must never change.
 */
public final class NGrams {
    /** The rest of a longer text is not read. */
    public static final int MOST_CHARACTERS = 20_000;

    private static final int SHORTEST_RUN = 3;
    private static final int LONGEST_RUN = 4;

    /** In these scripts no space tells where a word ends, so each character is one, and pairs of them find the real words. */
    private static final String UNSPACED =
            "\\p{IsHan}\\p{IsHiragana}\\p{IsKatakana}\u30fc\\p{IsThai}\\p{IsLao}\\p{IsKhmer}\\p{IsMyanmar}\\p{IsTibetan}";

    /** A sign, such as a question mark or a smiling face, is a word too. */
    private static final Pattern WORD =
            Pattern.compile("[\\p{L}\\p{N}\\p{M}&&[^" + UNSPACED + "]]+|[^\\p{Z}\\p{C}]\\p{M}*");

    private NGrams() {}

    /** In lower case and in their order. */
    public static List<String> words(String text) {
        String plain =
                Normalizer.normalize(text.substring(0, Math.min(MOST_CHARACTERS, text.length())), Normalizer.Form.NFKC);
        return WORD.matcher(plain.toLowerCase(Locale.ROOT))
                .results()
                .map(MatchResult::group)
                .toList();
    }

    /** Whether a term is a word or a pair of words, and no run of characters. */
    public static boolean isOfWords(int term) {
        return (term & 1) == 1;
    }

    /** A row for each text, of its terms with the logarithms of their counts, from 1. A null has none. */
    public static SparseRows of(List<? extends @Nullable String> texts) {
        SparseRows.Builder rows = new SparseRows.Builder();
        for (String text : texts) {
            int[] terms = text == null ? new int[0] : ascendingTerms(text);
            for (int first = 0, next = 0; first < terms.length; first = next) {
                while (next < terms.length && terms[next] == terms[first]) {
                    next++;
                }
                rows.add(terms[first], 1 + StrictMath.log(next - first));
            }
            rows.endRow();
        }
        return rows.build();
    }

    private static int[] ascendingTerms(String text) {
        IntStream.Builder terms = IntStream.builder();
        long previous = 0;
        for (String word : words(text)) {
            long hash = Hashes.of(word);
            terms.add((int) hash | 1);
            // The first word pairs with the text's beginning.
            terms.add((int) Hashes.combine(previous, hash) | 1);
            previous = hash;
            addRuns(' ' + word + ' ', terms);
        }
        return terms.build().sorted().toArray();
    }

    private static void addRuns(String padded, IntStream.Builder terms) {
        for (int start = 0; padded.length() > SHORTEST_RUN && start < padded.length(); start++) {
            long hash = 0;
            for (int end = start; end < Math.min(padded.length(), start + LONGEST_RUN); end++) {
                hash = Hashes.combine(hash, padded.charAt(end));
                if (end + 1 - start >= SHORTEST_RUN) {
                    terms.add((int) hash & ~1);
                }
            }
        }
    }
}
