package io.copse.kernels.statespace;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.statespace.Readout.BlockRange;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The exact posterior over one range of a series. It keeps what is known at the ends of short segments,
 * and a batch of queries sweeps again only the segments it falls in. Safe for use by many threads.
 */
public final class Smoother {
    /**
     * For each row, what the others predict.
     *
     * @param variance the row's own noise included
     */
    public record LeaveOneOut(double[] mean, double[] variance) {}

    /** Segments are as short as some hundreds of bytes a row allow, since a lone query sweeps a whole one. */
    private static final int LEAST_SEGMENT_ROWS = 8;

    private final StateSpaceModel model;
    private final Rows rows;
    private final BackwardInformation afterLastRow;
    private final int segmentRows;
    private final List<FilteredState> segmentStarts;
    private final FilteredState last;

    /** Forecasts do not need these, so they wait for the first query that does. */
    private BackwardInformation @Nullable [] segmentEnds;

    /** For a whole series of at least one row. */
    public Smoother(StateSpaceModel model, Rows rows) {
        this(model, rows, RangeBoundary.none(model.layout().width()));
    }

    /**
     * For one range of a longer series. It answers for times after the previous range's last row and, unless this is
     * the last range, up to its own last row.
     */
    public Smoother(StateSpaceModel model, Rows rows, RangeBoundary surroundings) {
        this.model = model;
        this.rows = rows;
        afterLastRow = surroundings.after();
        int width = model.layout().width();
        segmentRows = (int) Math.ceil(Math.min(Math.sqrt(rows.count()), LEAST_SEGMENT_ROWS + width * width / 16.0));
        segmentStarts = Sweep.checkpoints(model, surroundings.before(), rows, segmentRows);
        int lastSegment = segmentStarts.size() - 1;
        Filter filter = new Filter(model, segmentStarts.get(lastSegment));
        filter.observe(rows, lastSegment * segmentRows, rows.count());
        last = filter.belief();
    }

    public Posterior predict(Points queries) {
        return predict(queries, List.of(BlockRange.whole(model))).get(0);
    }

    /** The posterior of each part. A query whose time is NaN gets the prior. */
    public List<Posterior> predict(Points queries, List<BlockRange> parts) {
        Readout readout = new Readout(model, parts, queries);
        double[] times = queries.column(StateSpaceModel.TIME);
        int[] order = Indices.ascending(times);
        int waiting = order.length;
        for (; waiting > 0 && !(times[order[waiting - 1]] <= last.time()); waiting--) {
            int query = order[waiting - 1];
            readout.forecast(query, Double.isNaN(times[query]) ? FilteredState.prior(last.mean().length) : last);
        }
        if (waiting > 0) {
            interpolate(readout, times, order, waiting);
        }
        return readout.posteriors();
    }

    /** The posterior covariance of the process at queries that follow the last row, by ascending time. */
    public Matrix forecastCovariance(Points queries) {
        int count = queries.count();
        Matrix covariance = Matrix.zeros(count, count);
        Filter filter = new Filter(model, last);
        double[][] crossCovariances = new double[count][filter.mean.length];
        for (int later = 0; later < count; later++) {
            boolean moved = filter.advanceTo(queries.get(later, StateSpaceModel.TIME));
            model.loading(queries, later, filter.loading);
            Squares.multiplyTransposed(filter.covariance, filter.loading, crossCovariances[later]);
            for (int earlier = 0; earlier <= later; earlier++) {
                if (moved && earlier < later) {
                    filter.transition.apply(crossCovariances[earlier]);
                }
                covariance.set(earlier, later, Vectors.dot(filter.loading, crossCovariances[earlier]));
            }
        }
        return covariance.mirrorUpper();
    }

    public LeaveOneOut leaveOneOut() {
        LeaveOneOut result = new LeaveOneOut(new double[rows.count()], new double[rows.count()]);
        BackwardInformation[] ends = walkBack(result);
        synchronized (this) {
            segmentEnds = ends;
        }
        return result;
    }

    /** Answers the first {@code count} queries of the order, latest first. */
    private void interpolate(Readout readout, double[] times, int[] order, int count) {
        BackwardInformation[] ends = segmentEnds();
        Sweep sweep = new Sweep(model.layout().width(), segmentRows);
        Transition transition = Transition.of(model);
        int absorbed = rows.count();
        int recorded = -1;
        for (int waiting = count - 1; waiting >= 0; waiting--) {
            int next = firstRowNotBefore(times[order[waiting]]);
            if (next / segmentRows != recorded) {
                recorded = next / segmentRows;
                absorbed = record(sweep, recorded) - 1;
                sweep.restart(ends[recorded]);
                sweep.absorb(absorbed);
            }
            for (; absorbed > next; absorbed--) {
                sweep.retreat(absorbed, transition);
                sweep.absorb(absorbed - 1);
            }
            readout.interpolate(order[waiting], sweep.after(next - 1).belief(), time(next), sweep.hindsight());
        }
    }

    private synchronized BackwardInformation[] segmentEnds() {
        if (segmentEnds == null) {
            segmentEnds = walkBack(new LeaveOneOut(new double[rows.count()], new double[rows.count()]));
        }
        return segmentEnds;
    }

    /** Fills in every row's leave-one-out prediction and returns the hindsight at the end of each segment. */
    private BackwardInformation[] walkBack(LeaveOneOut leaveOneOut) {
        BackwardInformation[] ends = new BackwardInformation[segmentStarts.size()];
        Sweep sweep = new Sweep(model.layout().width(), segmentRows);
        Transition transition = Transition.of(model);
        sweep.restart(afterLastRow);
        for (int segment = ends.length - 1; segment >= 0; segment--) {
            ends[segment] = sweep.hindsight().copy();
            for (int row = record(sweep, segment) - 1; row >= segment * segmentRows; row--) {
                sweep.absorb(row);
                leaveOneOut.mean[row] = rows.labels()[row] - sweep.weightedResidual / sweep.precision;
                leaveOneOut.variance[row] = 1 / sweep.precision;
                sweep.retreat(row, transition);
            }
        }
        return ends;
    }

    /** Records a segment and returns the row after its last. */
    private int record(Sweep sweep, int segment) {
        int to = Math.min(rows.count(), (segment + 1) * segmentRows);
        sweep.record(model, segmentStarts.get(segment), rows, segment * segmentRows, to);
        return to;
    }

    private int firstRowNotBefore(double time) {
        int low = 0;
        int high = rows.count() - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (time(middle) < time) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private double time(int row) {
        return rows.points().get(row, StateSpaceModel.TIME);
    }
}
