package io.copse.kernels.specialist.changepoint;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Watches one series for changes, row by row (Li, Wang and Gu, 2023, "Sequential Kalman filter of fast online
 * changepoint detection for correlated data"). It weighs a bounded number of candidates for the start of the
 * present segment, and raises an alarm when a new one becomes the heaviest.
 *
 * <p>The paper's improper prior leaves a segment's first two values without a density. We lend a new segment the
 * variance of the one before it, with the weight of one row. Tied values are then harmless, and alarms do not depend on
 * the series' level or scale.
 * Segments also have a slope, and lone outliers are passed over, since real series have both.
 */
public final class OnlineDetector {
    static final int MOST_CANDIDATES = 24;

    /** A series needs this many residuals before a change is looked for. */
    static final int WARM_UP = 7;

    /** The youngest candidates have had no time to gain weight, and are not dropped for lack of it. */
    private static final int SPARED = 6;

    /** One or two rows can be explained by any level and variance. */
    private static final int ROWS_TO_CONFIRM = 3;

    /** A change of slope has so many rows to take a trend off its course. */
    private static final int ROWS_TO_MATTER = 8;

    /** Version 1 held no rows back. */
    private static final int STATE_VERSION = 2;

    private final Baseline baseline;
    private final double hazard;
    private final double outlierLimit;

    /** The time and value of surprising rows, until it is known whether they last. */
    private final List<double[]> held = new ArrayList<>();

    private final StepHistory history = new StepHistory();
    private boolean seenTies;

    /** Whether the present segment has yet to show that it is worth an alarm. */
    private boolean unreported;

    /** By age. The first is the segment that began at the last alarm. */
    private final List<Segment> candidates = new ArrayList<>();

    private double lastTime = Double.NEGATIVE_INFINITY;
    private double logEvidence;

    /** The hazard is the prior probability that a time starts a segment. */
    public OnlineDetector(Baseline baseline, double hazard) {
        this(baseline, hazard, 0);
    }

    /** One or two rows beyond so many deviations are passed over if the series then comes back. So are changes that are no news by its {@link StepHistory}. 0 passes over nothing. */
    public OnlineDetector(Baseline baseline, double hazard, double outlierLimit) {
        this.baseline = baseline;
        this.hazard = hazard;
        this.outlierLimit = outlierLimit;
    }

    /** Goes on from what {@link #save} returned. */
    public OnlineDetector restore(byte[] state) {
        BinaryReader in = new BinaryReader(state);
        int version = in.readInt();
        in.require(version == 1 || version == STATE_VERSION, "a changepoint state from a later release");
        lastTime = in.readDouble();
        for (int left = in.readCount(Double.BYTES); left > 0; left--) {
            candidates.add(Segment.read(in, baseline));
        }
        if (version > 1) {
            history.read(in);
            candidates.forEach(candidate -> candidate.departure = StepHistory.Departure.read(in));
            seenTies = in.readBoolean();
            unreported = in.readBoolean();
            for (int left = in.readCount(Double.BYTES); left > 0; left--) {
                held.add(in.readDoubles(2));
            }
        }
        return this;
    }

    /** A few kilobytes, however long the series. */
    public byte[] save() {
        BinaryWriter out = new BinaryWriter();
        out.writeInt(STATE_VERSION);
        out.writeDouble(lastTime);
        out.writeInt(candidates.size());
        candidates.forEach(candidate -> candidate.write(out));
        history.write(out);
        candidates.forEach(candidate -> candidate.departure.write(out));
        out.writeBoolean(seenTies);
        out.writeBoolean(unreported);
        out.writeInt(held.size());
        held.forEach(out::writeDoubles);
        return out.toBytes();
    }

    public List<Change> observe(double[] times, double[] values) {
        List<Change> changes = new ArrayList<>();
        for (int row = 0; row < times.length; row++) {
            observe(times[row], values[row]).ifPresent(changes::add);
        }
        return changes;
    }

    /**
     * A row earlier than the last is passed over. Rows are judged only once a later time arrives, so the order of tied
     * rows does not matter.
     */
    public Optional<Change> observe(double time, double value) {
        double latest = held.isEmpty() ? lastTime : held.get(held.size() - 1)[0];
        if (time < latest) {
            return Optional.empty();
        }
        // Which of tied rows came first must not matter, so a series that has them is not guarded.
        seenTies |= time == latest;
        boolean surprising = isSurprising(time, value);
        if (!surprising && !seenTies && !held.isEmpty() && hasComeBack(time, value)) {
            held.clear();
        }
        held.add(new double[] {time, value});
        if (surprising && held.size() < ROWS_TO_CONFIRM) {
            return Optional.empty();
        }
        Optional<Change> alarm = Optional.empty();
        for (double[] row : held) {
            Optional<Change> raised = take(row[0], row[1], time);
            alarm = alarm.or(() -> raised);
        }
        held.clear();
        return alarm;
    }

    private boolean isSurprising(double time, double value) {
        return outlierLimit > 0
                && !seenTies
                && !candidates.isEmpty()
                && heaviest().freedom() >= WARM_UP
                && heaviest().standardisedInnovation(time, value) > outlierLimit;
    }

    /** A forecast widens with each row that is held back, so a lasting change may stop being surprising. */
    private boolean hasComeBack(double time, double value) {
        return heaviest().standardisedInnovation(time, value)
                < heaviest().standardisedInnovation(time, held.get(held.size() - 1)[1]) / 2;
    }

    private Optional<Change> take(double time, double value, double now) {
        Optional<Change> alarm = Optional.empty();
        if (candidates.isEmpty()) {
            candidates.add(new Segment(baseline, time, value, Double.NaN, 0));
        } else if (time > lastTime) {
            alarm = judge(now);
            propose(time, value);
        }
        lastTime = time;
        for (Segment candidate : candidates) {
            candidate.logWeight += candidate.observe(time, value);
        }
        history.observe(time, value);
        normalise();
        return alarm;
    }

    /** The log density of the rows, summed over the segmentations that were kept. */
    double logEvidence() {
        return logEvidence;
    }

    /** By age. */
    double[] weights() {
        return candidates.stream()
                .mapToDouble(candidate -> Math.exp(candidate.logWeight))
                .toArray();
    }

    private Optional<Change> judge(double now) {
        Segment leader = heaviest();
        if (leader.start > candidates.get(0).start && leader.rows >= ROWS_TO_CONFIRM) {
            // Its rivals tell of the same change, and would report it again.
            candidates.clear();
            candidates.add(leader);
            leader.logWeight = 0;
            unreported = true;
        }
        Segment present = candidates.get(0);
        boolean guarded = outlierLimit > 0 && !seenTies;
        if (!unreported || (guarded && !present.departure.isLarge(present.rows))) {
            unreported &= present.rows < ROWS_TO_MATTER;
            return Optional.empty();
        }
        unreported = false;
        return guarded && history.isUsual(present.departure, present.rows)
                ? Optional.empty()
                : Optional.of(new Change(present.start, now, present.levelBefore, present.level(present.start)));
    }

    private void propose(double time, double value) {
        Segment present = candidates.get(0);
        if (Double.isNaN(present.levelBefore) && present.freedom() < WARM_UP) {
            return;
        }
        if (candidates.size() == MOST_CANDIDATES) {
            int lightest = 1;
            for (int at = 2; at < MOST_CANDIDATES - SPARED; at++) {
                lightest = candidates.get(at).logWeight < candidates.get(lightest).logWeight ? at : lightest;
            }
            candidates.remove(lightest);
        }
        double survival = Math.log1p(-hazard);
        for (Segment candidate : candidates) {
            candidate.logWeight += survival;
        }
        Segment newcomer = new Segment(baseline, time, value, present.level(time), present.variance());
        newcomer.logWeight = Math.log(hazard);
        newcomer.departure = history.departure();
        candidates.add(newcomer);
    }

    private void normalise() {
        double greatest = heaviest().logWeight;
        double sum = 0;
        for (Segment candidate : candidates) {
            sum += Math.exp(candidate.logWeight - greatest);
        }
        double total = greatest + Math.log(sum);
        for (Segment candidate : candidates) {
            candidate.logWeight -= total;
        }
        logEvidence += total;
    }

    private Segment heaviest() {
        Segment heaviest = candidates.get(0);
        for (Segment candidate : candidates) {
            heaviest = candidate.logWeight > heaviest.logWeight ? candidate : heaviest;
        }
        return heaviest;
    }
}
