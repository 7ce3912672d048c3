package io.copse.kernels.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ExactSumsTest {
    @Test
    void neitherOrderNorSplittingChangesABit() {
        SplittableRandom random = new SplittableRandom(1);
        List<Double> terms =
                new ArrayList<>(Stream.generate(() -> random.nextGaussian() * Math.pow(10, random.nextInt(-8, 8)))
                        .limit(999)
                        .toList());
        double exact = terms.stream()
                .map(BigDecimal::new)
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .doubleValue();
        double whole = sum(terms).values()[0];
        Collections.shuffle(terms, new Random(1));

        assertThat(sum(terms.subList(300, 999))
                        .plus(new ExactSums(0))
                        .plus(sum(terms.subList(0, 300)))
                        .values()[0])
                .isEqualTo(whole)
                .isCloseTo(exact, within(1e-7));
    }

    @Test
    void whatItCannotHoldIsNotANumber() {
        assertThat(sum(List.of(1.0, 1e30)).values()[0]).isNaN();
        assertThat(sum(List.of(1.0)).plus(sum(List.of(Double.NaN))).values()[0]).isNaN();
    }

    private static ExactSums sum(List<Double> terms) {
        ExactSums sums = new ExactSums(1);
        terms.forEach(term -> sums.add(0, term));
        return sums;
    }
}
