package io.copse.partitioning;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.InvalidInputException;
import io.copse.TrainingSummary;
import io.copse.kernels.covariance.KernelSpec;
import io.copse.partitioning.registry.Methods;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Columns;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Random kernel texts are read, and fitted, or are refused as the user's to mend. */
class KernelTextFuzzTest {
    private static final int TRIALS = Integer.getInteger("copse.fuzz.trials", 80);
    private static final List<String> NAMES = List.of(
            "matern12",
            "matern32",
            "matern52",
            "rbf",
            "linear",
            "periodic",
            "spectral",
            "trend",
            "oscillator",
            "drifting");
    private static final List<String> NUMBERS = List.of(
            "0",
            "-0",
            "-1",
            "1",
            "2.5",
            "7",
            "7d",
            "1e308",
            "1e-320",
            "1e-9",
            "1e9",
            "1e999",
            "2147483648",
            "1e300y",
            "3x");
    private static final List<String> KEYS =
            List.of("", "", "", "period=", "length=", "feature=", "harmonics=", "skip=", "components=");
    private static final String SYMBOLS = "()+*,=. e-9\u00e9\0'";

    @Test
    void anyTextIsReadBackOrRefused() {
        Random random = new Random(1);
        int read = 0;
        for (int trial = 0; trial < 20 * TRIALS; trial++) {
            StringBuilder text = new StringBuilder(kernel(random, 3));
            for (int edits = random.nextInt(3); edits > 0; edits--) {
                text.insert(
                        random.nextInt(text.length()),
                        String.valueOf(SYMBOLS.charAt(random.nextInt(SYMBOLS.length())))
                                .repeat(random.nextInt(50) == 0 ? 5000 : 1));
            }
            boolean accepted = succeedsOrIsRefused(text.toString(), () -> {
                KernelSpec kernel = KernelSpec.parse(text.toString());
                assertThat(KernelSpec.parse(kernel.toString())).isEqualTo(kernel);
                assertThat(kernel.sumOfProducts()).isNotEmpty();
            });
            read += accepted ? 1 : 0;
        }
        assertThat(read / (20.0 * TRIALS)).as("the share that is read").isBetween(0.2, 0.35);
    }

    @ParameterizedTest
    @ValueSource(strings = {"matern", "kalman"})
    void anyKernelIsFittedOrRefused(String expert) {
        Random random = new Random(2);
        int fitted = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            String text = kernel(random, 1);
            fitted += succeedsOrIsRefused(text, () -> assertFits(expert, text)) ? 1 : 0;
        }
        assertThat(fitted / (double) TRIALS).as("the share that is fitted").isBetween(0.1, 0.3);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "matern; matern12",
                "matern; rbf + linear",
                "matern; matern32*matern52",
                "kalman; matern52",
                "kalman; trend + matern12",
                "kalman; periodic(2.5)*matern32"
            })
    void aSoundKernelIsFitted(String expert, String text) {
        assertFits(expert, text);
    }

    private static void assertFits(String expert, String text) {
        TestTable table = TestTable.surface(12, 1);
        Columns columns = table.columnsFor(Methods.named(expert).declaration());
        TrainingSummary summary = table.fit(columns, Settings.of(expert).withKernel(text), 12, 1)
                .model()
                .summary();
        assertThat(summary.leaveOneOutRmse()).as(text).isFinite();
    }

    /** Returns whether it succeeded. */
    private static boolean succeedsOrIsRefused(String text, Runnable use) {
        try {
            use.run();
            return true;
        } catch (InvalidInputException refused) {
            assertThat(refused).message().hasSizeLessThan(1500);
            return false;
        } catch (RuntimeException failure) {
            throw new AssertionError(text, failure);
        }
    }

    private static String kernel(Random random, int depth) {
        if (depth > 0 && random.nextBoolean()) {
            return "(" + kernel(random, depth - 1) + (random.nextBoolean() ? " + " : "*") + kernel(random, depth - 1)
                    + ")";
        }
        return pick(NAMES, random)
                + Stream.generate(() -> pick(KEYS, random) + pick(NUMBERS, random))
                        .limit(random.nextInt(3))
                        .collect(Collectors.joining(",", "(", ")"));
    }

    private static String pick(List<String> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }
}
