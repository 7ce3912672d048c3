package io.copse.kernels.gp.changepoint;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.statespace.StateSpaceModel;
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
 */
public final class OnlineDetector {
    static final int MOST_CANDIDATES = 24;

    /** A series needs this many residuals before a change is looked for. */
    static final int WARM_UP = 7;

    /** The youngest candidates have had no time to gain weight, and are not dropped for lack of it. */
    private static final int SPARED = 6;

    /** One or two rows can be explained by any level and variance. */
    private static final int ROWS_TO_CONFIRM = 3;

    private static final int STATE_VERSION = 1;

    private final StateSpaceModel model;
    private final double hazard;

    /** By age. The first is the segment that began at the last alarm. */
    private final List<Segment> candidates = new ArrayList<>();

    private double lastTime = Double.NEGATIVE_INFINITY;
    private double logEvidence;

    /** The hazard is the prior probability that a time starts a segment. */
    public OnlineDetector(Baseline baseline, double hazard) {
        model = baseline.model();
        this.hazard = hazard;
    }

    /** Goes on from what {@link #save} returned. */
    public OnlineDetector restore(byte[] state) {
        BinaryReader in = new BinaryReader(state);
        in.require(in.readInt() == STATE_VERSION, "a changepoint state from a later release");
        lastTime = in.readDouble();
        for (int left = in.readCount(Double.BYTES); left > 0; left--) {
            candidates.add(Segment.read(in, model));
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
        if (time < lastTime) {
            return Optional.empty();
        }
        Optional<Change> alarm = Optional.empty();
        if (candidates.isEmpty()) {
            candidates.add(new Segment(model, time, value, Double.NaN, 0));
        } else if (time > lastTime) {
            alarm = judge(time);
            propose(time, value);
        }
        lastTime = time;
        for (Segment candidate : candidates) {
            candidate.logWeight += candidate.observe(time, value);
        }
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
        if (leader.start <= candidates.get(0).start || leader.rows < ROWS_TO_CONFIRM) {
            return Optional.empty();
        }
        // Its rivals tell of the same change, and would report it again.
        candidates.clear();
        candidates.add(leader);
        leader.logWeight = 0;
        return Optional.of(new Change(leader.start, now, leader.levelBefore, leader.level()));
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
        Segment newcomer = new Segment(model, time, value, present.level(), present.variance());
        newcomer.logWeight = Math.log(hazard);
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
