package io.copse.partitioning.specialist.interactions;

import io.copse.kernels.data.Points;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.specialist.interactions.InteractionLaw;
import io.copse.kernels.specialist.interactions.LawCurve;
import io.copse.partitioning.model.Shard;
import java.util.List;
import java.util.stream.IntStream;

/** Answers a row from its particle's last earlier sighting. A row without a particle of training asks for the laws themselves. */
record TrackShard(InteractionsHead head, Sightings tracks) implements Shard {
    @Override
    public List<LatentEstimate> estimate(Points queries) {
        TrackColumns columns = head.steps().columns();
        int total = 1 + 2 * head.laws().size();
        LatentGaussians positions = LatentGaussians.zeros(queries.count());
        for (int query = 0; query < queries.count(); query++) {
            int row = lastBefore(queries, query);
            if (row < 0) {
                positions.mean()[query] = columns.scale().center();
                positions.variance()[query] = columns.scale().restoreVariance(1);
                continue;
            }
            double gap = queries.get(query, columns.time()) - tracks.time(row);
            double usual = head.steps().usualGap();
            double step = (gap < TrackSteps.SKIPPING * usual ? gap : usual) / columns.timeUnit();
            // After one step the neighbours are unknown, so the particle may go on at any usual velocity.
            double later = gap / columns.timeUnit() - step;
            double velocity = tracks.value(row, total);
            positions.mean()[query] = tracks.value(row, 0) + (step + later) * velocity;
            positions.variance()[query] = step * step * tracks.value(row, total + 1)
                    + later * later * (head.meanSquare() + velocity * velocity);
            positions.noise()[query] = step * step * head.noise();
        }
        return List.of(LatentEstimate.of(columns.standardise(positions)));
    }

    @Override
    public List<LatentGaussians> components(Points queries) {
        return IntStream.range(0, head.laws().size())
                .mapToObj(law -> component(law, queries))
                .toList();
    }

    private LatentGaussians component(int law, Points queries) {
        TrackColumns columns = head.steps().columns();
        LawCurve curve = head.curves().get(law);
        boolean ofDistance = head.laws().get(law) == InteractionLaw.ATTRACTION;
        LatentGaussians part = LatentGaussians.zeros(queries.count());
        for (int query = 0; query < queries.count(); query++) {
            int row = lastBefore(queries, query);
            double given = queries.get(query, columns.space()[0]);
            double input = ofDistance ? Math.abs(given) : given;
            if (row >= 0) {
                part.mean()[query] = tracks.value(row, 1 + 2 * law);
                part.variance()[query] = tracks.value(row, 2 + 2 * law);
            } else if (queries.get(query, columns.particle()) >= 0 || Double.isNaN(input)) {
                part.variance()[query] = head.meanSquare();
            } else if (!ofDistance || input < head.radius()) {
                part.mean()[query] = curve.mean(input);
                part.variance()[query] = curve.variance(input);
            }
        }
        return part;
    }

    /** The row of the query's particle that comes last before its time, or -1. */
    private int lastBefore(Points queries, int query) {
        double particle = queries.get(query, head.steps().columns().particle());
        double time = queries.get(query, head.steps().columns().time());
        int low = 0;
        for (int high = tracks.count(); low < high; ) {
            int middle = (low + high) >>> 1;
            if (tracks.particle(middle) < particle
                    || (tracks.particle(middle) == particle && tracks.time(middle) < time)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low > 0 && tracks.particle(low - 1) == particle && Double.isFinite(time) ? low - 1 : -1;
    }
}
