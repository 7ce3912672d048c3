package io.copse.cli.progress;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class ProgressTest {
    private final StringWriter text = new StringWriter();
    private long now;

    @Test
    void aLogGetsAnEstimateNowAndThen() {
        try (Progress progress = progress(Progress.Style.LOG);
                Progress.Step step = progress.begin("Training", 4)) {
            showAt(1, progress);
            showAt(10, progress);
            step.advance(1);
            showAt(11, progress);
            showAt(20, progress);
        }

        assertThat(text.toString().lines())
                .containsExactly("Training: 10 s so far", "Training: 25% after 20 s, about 20 s left");
    }

    @Test
    void aTerminalsLineIsErasedBeforeAnythingElseIsPrinted() {
        try (Progress progress = progress(Progress.Style.TERMINAL)) {
            progress.begin("Go", 0);
            showAt(2, progress);
            progress.warn("odd");
        }

        assertThat(text.toString()).isEqualToNormalizingNewlines("\rGo: 2 s so far\r              \rWarning: odd\n");
    }

    @Test
    void aPartThatIsReportedLateEndsWithItsStep() {
        try (Progress progress = progress(Progress.Style.LOG)) {
            progress.during("Training", () -> progress.within("Sampling", 2));
            progress.within("Late", 1);
            showAt(60, progress);
        }

        assertThat(text.toString()).isEmpty();
    }

    @Test
    void aPartThatRecursDoesNotStartAgainFromNothing() {
        try (Progress progress = progress(Progress.Style.LOG);
                Progress.Step unused = progress.begin("Training", 0)) {
            for (int pass = 1; pass <= 3; pass++) {
                try (Progress.Step part = progress.within("Boosting", 4)) {
                    part.advance(4 - pass);
                    showAt(10 * pass, progress);
                }
            }
        }

        assertThat(text.toString().lines())
                .containsExactly("Boosting: 75% after 10 s", "Boosting: 20 s so far", "Boosting: 30 s so far");
    }

    private Progress progress(Progress.Style style) {
        return new Progress(new PrintWriter(text), style, () -> now);
    }

    private void showAt(int seconds, Progress progress) {
        now = 1000L * seconds;
        progress.show();
    }
}
