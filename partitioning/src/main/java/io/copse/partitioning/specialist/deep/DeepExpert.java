package io.copse.partitioning.specialist.deep;

import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.RowLikelihood;
import io.copse.kernels.specialist.deep.DeepPosterior;
import io.copse.kernels.specialist.deep.DeepSolver;
import io.copse.kernels.specialist.deep.DeepTrials;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.series.SeriesTail;
import io.copse.partitioning.specialist.shared.KeyedFit;
import io.copse.partitioning.specialist.shared.SeriesExpert;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.LabelScale;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * One series, or one window of it.
 *
 * @param origin with the usual gap, it sets the posterior's clock
 * @param units of its own labels
 */
record DeepExpert(DeepHead head, double origin, double gap, LabelScale units, DeepPosterior posterior)
        implements SeriesExpert {
    private static final double LEAST_SPREAD = 1e-3;

    static KeyedFit.FittedSeries fit(
            DeepHead head, int key, Block block, DeepSolver solver, int layers, long seed, double trialShare) {
        Rows given = block.rows();
        double origin = given.points().get(0, head.columns().time());
        Points elapsed = head.columns().forKernel(given.points(), origin);
        double gap = Sampling.of(given.at(elapsed)).gap();
        Spread spread = Spread.of(given.labels());
        LabelScale units = new LabelScale(spread.mean(), Math.max(LEAST_SPREAD, spread.deviation()));
        Rows rows = new Rows(
                new Points(Vectors.of(given.count(), row -> elapsed.get(row, 0) / gap), given.count(), 1),
                Arrays.stream(given.labels()).map(units::standardise).toArray(),
                given.weights());
        DeepSolver.Solution solution = solver.fit(rows, layers, seed);
        DeepPosterior posterior = solution.posterior();
        if (!Arrays.stream(posterior.moments()).allMatch(Double::isFinite)) {
            throw SeriesLearner.lostPrecision();
        }

        int[] chosen = block.lowestHashes(trialShare);
        LatentGaussians others;
        if (solution.trials().isPresent()) {
            DeepTrials trials = solution.trials().get();
            int[] first = Indices.range(Math.min(chosen.length, trials.rows().length));
            chosen = Indices.select(trials.rows(), first);
            others = trials.widened(first);
        } else {
            Rows trials = rows.select(chosen);
            others = new RowLikelihood(RowLikelihood.Law.GAUSSIAN, posterior.noise())
                    .leaveOut(posterior.signal(trials.points().values()), trials.labels(), trials.weights());
        }
        return new KeyedFit.FittedSeries(
                key,
                SeriesTail.of(given, head.columns()),
                BinaryWriter.bytesOf(out -> {
                    DoubleStream.of(origin, gap, units.center(), units.spread()).forEach(out::writeDouble);
                    posterior.write(out);
                }),
                HeldOut.of(given.select(chosen), LatentEstimate.of(others.rescale(units.center(), units.spread()))),
                solution.solver().toString());
    }

    @Override
    public LatentGaussians predict(Points queries) {
        return posterior.signal(clock(queries)).rescale(units.center(), units.spread());
    }

    @Override
    public List<LatentGaussians> components(Points queries) {
        return List.of(
                posterior.parent(clock(queries), true).rescale(0, gap),
                posterior
                        .parent(clock(queries), false)
                        .rescale(0, units.spread() * head.scale().spread()));
    }

    private double[] clock(Points queries) {
        return Vectors.of(
                queries.count(), query -> (queries.get(query, head.columns().time()) - origin) / gap);
    }
}
