package io.copse.cli.progress;

import io.copse.kernels.text.BriefText;
import java.io.PrintWriter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * Shows the innermost open step with an estimate of its remaining time: on a terminal as one line that is rewritten, in
 * a log as a new line now and then. A quick command shows nothing. Safe for use by many threads.
 */
public final class Progress implements AutoCloseable {
    private static final long SECOND = 1000;
    private static final long MINUTE = 60 * SECOND;
    private static final long TICK = SECOND / 4;
    private static final long BETWEEN_LOG_LINES = 5 * SECOND;
    private static final long LONG_PASS = 20 * SECOND;

    /** A log's lines thin out: the wait for the next is this fraction of the time so far. */
    private static final double LOG_THINNING = 0.1;

    private final PrintWriter out;
    private final Style style;
    private final LongSupplier milliseconds;
    private final ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1);
    private final Deque<Step> steps = new ArrayDeque<>();
    private final Set<String> warnings = new HashSet<>();
    private final long created;
    private long nextLogLine;
    private int shownWidth;

    /** Where the progress goes. Warnings are shown in every style. */
    public enum Style {
        TERMINAL,
        LOG,
        QUIET
    }

    Progress(PrintWriter out, Style style, LongSupplier milliseconds) {
        this.out = out;
        this.style = style;
        this.milliseconds = milliseconds;
        created = milliseconds.getAsLong();
        nextLogLine = created + BETWEEN_LOG_LINES;
    }

    public static Progress start(PrintWriter out, Style style) {
        Progress progress = new Progress(out, style, () -> System.nanoTime() / 1_000_000);
        var unused = progress.timer.scheduleWithFixedDelay(progress::show, TICK, TICK, TimeUnit.MILLISECONDS);
        return progress;
    }

    /** Opens a step of so many units of work; 0 if their number is unknown. */
    public synchronized Step begin(String description, long units) {
        Step step = new Step(description, units, true);
        steps.push(step);
        return step;
    }

    /** Opens a part of the current step, which shows only as long as that step is open. It may have no description. */
    synchronized Step within(String description, long units) {
        Step outer = steps.peek();
        Step part = new Step(description.isEmpty() && outer != null ? outer.description : description, units, false);
        steps.stream().filter(step -> step.ownsLaterSteps).findFirst().ifPresent(owner -> {
            part.owner = owner;
            part.pass = owner.passes.merge(part.description, 1, Integer::sum);
        });
        if (outer != null) {
            steps.push(part);
        }
        return part;
    }

    /** Runs a step whose parts, if it has any, report for themselves. */
    public <T, E extends Exception> T during(String description, Action<T, E> work) throws E {
        Step step = begin(description, 0);
        try {
            return work.get();
        } finally {
            step.close();
        }
    }

    public synchronized void note(String message) {
        if (style != Style.QUIET) {
            print(BriefText.of(message));
        }
    }

    /** Says nothing if it has been said. */
    public synchronized void warn(String message) {
        String line = "Warning: " + BriefText.of(message);
        if (warnings.add(message)) {
            print(line);
        }
    }

    @Override
    public synchronized void close() {
        timer.shutdownNow();
        steps.clear();
        erase();
    }

    synchronized void show() {
        long now = milliseconds.getAsLong();
        Step step = steps.peek();
        if (step != null && style == Style.TERMINAL) {
            String line = step.describe(now);
            out.print('\r' + line + " ".repeat(Math.max(0, shownWidth - line.length())));
            out.flush();
            shownWidth = line.length();
        } else if (step != null && style == Style.LOG && now >= nextLogLine) {
            print(step.describe(now));
            nextLogLine = now + Math.max(BETWEEN_LOG_LINES, (long) (LOG_THINNING * (now - created)));
        }
    }

    private void print(String line) {
        erase();
        out.println(line);
        out.flush();
    }

    private void erase() {
        if (shownWidth > 0) {
            out.print('\r' + " ".repeat(shownWidth) + '\r');
            out.flush();
            shownWidth = 0;
        }
    }

    private static String duration(long milliseconds) {
        return milliseconds < 2 * MINUTE
                ? milliseconds / SECOND + " s"
                : String.format(Locale.ROOT, "%,d min", Math.round((double) milliseconds / MINUTE));
    }

    /** What a step does. */
    public interface Action<T, E extends Exception> {
        T get() throws E;
    }

    /** Some work in progress. */
    public final class Step implements AutoCloseable {
        private final String description;
        private final long units;
        private final boolean ownsLaterSteps;
        private final long started = milliseconds.getAsLong();
        private final Map<String, Integer> passes = new HashMap<>();
        private Step owner = this;
        private int pass = 1;
        private long done;
        private long lastAdvance;

        private Step(String description, long units, boolean ownsLaterSteps) {
            this.description = description;
            this.units = units;
            this.ownsLaterSteps = ownsLaterSteps;
        }

        public void advance(long finished) {
            synchronized (Progress.this) {
                done = Math.min(units, done + finished);
                lastAdvance = milliseconds.getAsLong();
            }
        }

        @Override
        public void close() {
            synchronized (Progress.this) {
                // Spark reports the end of a stage late, perhaps after the command has its result.
                while (ownsLaterSteps && steps.contains(this) && steps.peek() != this) {
                    steps.pop();
                }
                steps.remove(this);
                erase();
            }
        }

        private String describe(long now) {
            long elapsed = now - started;
            // Parts recur for each class or round, and their shares would seem to run backwards.
            if (done == 0 || (pass > 1 && elapsed < LONG_PASS)) {
                return description + ": " + duration(now - owner.started) + " so far";
            }
            long left = (long) ((double) (lastAdvance - started) * units / done) - elapsed;
            return description + (pass > 1 ? ", pass " + pass : "") + ": " + 100 * done / units + "% after "
                    + duration(elapsed) + (left >= SECOND ? ", about " + duration(left) + " left" : "");
        }
    }
}
