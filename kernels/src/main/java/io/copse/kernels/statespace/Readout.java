package io.copse.kernels.statespace;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.List;

/** Turns what is known on either side of a query into the posterior of parts of the process. One thread's workspace. */
public final class Readout {
    /** The sum of the blocks from {@code fromBlock} to {@code toBlock - 1}. */
    public record BlockRange(int fromBlock, int toBlock) {
        public static BlockRange whole(StateSpaceModel model) {
            return new BlockRange(0, model.layout().blockCount());
        }
    }

    private final StateSpaceModel model;
    private final List<BlockRange> parts;
    private final Points queries;
    private final List<Posterior> posteriors;
    private final Transition fromEarlier;
    private final Transition toLater;
    private final double[] wholeLoading;
    private final double[] loading;
    private final double[] pulledBack;
    private final double[] crossCovariance;

    public Readout(StateSpaceModel model, List<BlockRange> parts, Points queries) {
        this.model = model;
        this.parts = parts;
        this.queries = queries;
        posteriors =
                parts.stream().map(part -> Posterior.zeros(queries.count())).toList();
        fromEarlier = Transition.of(model);
        toLater = Transition.of(model);
        int width = model.layout().width();
        wholeLoading = new double[width];
        loading = new double[width];
        pulledBack = new double[width];
        crossCovariance = new double[width];
    }

    /** One per part, filled in for the queries answered so far. */
    public List<Posterior> posteriors() {
        return posteriors;
    }

    /** Answers a query from the rows before it alone. */
    public void forecast(int query, FilteredState earlier) {
        model.loading(queries, query, wholeLoading);
        for (int part = 0; part < parts.size(); part++) {
            forecastPart(query, part, earlier);
        }
    }

    /** Answers a query from the rows on both sides; the hindsight is that just before the next row. */
    void interpolate(int query, FilteredState earlier, double nextTime, BackwardInformation later) {
        model.loading(queries, query, wholeLoading);
        for (int part = 0; part < parts.size(); part++) {
            boolean moved = forecastPart(query, part, earlier);
            if (moved) {
                // P h at the query is A (P - I) A' h + h.
                Squares.addScaled(crossCovariance, -1, pulledBack);
                fromEarlier.apply(crossCovariance);
                Squares.addScaled(crossCovariance, 1, loading);
            }
            if (toLater.span(nextTime - queries.get(query, StateSpaceModel.TIME))) {
                toLater.apply(crossCovariance);
            }
            Posterior posterior = posteriors.get(part);
            Squares.multiplyTransposed(later.curvature(), crossCovariance, pulledBack);
            posterior.mean()[query] += Vectors.dot(crossCovariance, later.score());
            posterior.variance()[query] =
                    Math.max(0, posterior.variance()[query] - Vectors.dot(crossCovariance, pulledBack));
        }
    }

    /** Leaves {@code A' h} and {@code P A' h} behind, and returns whether there was a gap to cross. */
    private boolean forecastPart(int query, int part, FilteredState earlier) {
        int from = model.layout().start(parts.get(part).fromBlock);
        int to = model.layout().start(parts.get(part).toBlock);
        Arrays.fill(loading, 0);
        System.arraycopy(wholeLoading, from, loading, from, to - from);
        System.arraycopy(loading, 0, pulledBack, 0, loading.length);
        boolean moved = fromEarlier.span(queries.get(query, StateSpaceModel.TIME) - earlier.time());
        if (moved) {
            fromEarlier.applyTransposed(pulledBack);
        }
        Squares.multiplyTransposed(earlier.covariance(), pulledBack, crossCovariance);
        double priorVariance = Vectors.dot(loading, loading);
        double stepVariance = priorVariance - Vectors.dot(pulledBack, pulledBack);
        Posterior posterior = posteriors.get(part);
        posterior.mean()[query] = Vectors.dot(pulledBack, earlier.mean());
        posterior.variance()[query] = Math.max(0, Vectors.dot(pulledBack, crossCovariance) + stepVariance);
        posterior.priorVariance()[query] = priorVariance;
        return moved;
    }
}
