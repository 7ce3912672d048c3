package io.copse.kernels.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class ParallelTest {
    @Test
    void nestedCallsKeepTheirOrder() {
        assertThat(Parallel.map(3, 4, outer -> Parallel.map(3, 2, inner -> 2 * outer + inner)))
                .containsExactly(List.of(0, 1), List.of(2, 3), List.of(4, 5), List.of(6, 7));
    }

    @Test
    void theFirstFailureIsThrown() {
        assertThatThrownBy(() -> Parallel.map(4, 100, task -> {
                    if (task >= 7) {
                        throw new IllegalStateException("task " + task);
                    }
                    return task;
                }))
                .isInstanceOf(IllegalStateException.class)
                .hasMessage("task 7");
    }
}
