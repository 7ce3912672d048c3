package io.copse.kernels.specialist.additive;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.statespace.Smoother.LeaveOneOut;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * A fitted additive model. Safe for use by many threads.
 *
 * <p>Variances are those of the sparse variational posterior on the knots (Titsias, 2009, "Variational learning of
 * inducing variables in sparse Gaussian processes"), unless the model keeps its rows for one solve per query.
 */
public final class AdditiveGp {
    private final AdditivePrior prior;
    private final CoarseSums sums;
    private final List<Curve> curves;
    private final Optional<Rows> keptRows;
    private final KnotBasis basis;
    private final Cholesky precision;
    private final Optional<Multigrid> solver;

    /** A model, and how its solve went. */
    public record SolvedAdditiveGp(AdditiveGp model, int cycles, boolean converged) {}

    private AdditiveGp(AdditivePrior prior, CoarseSums sums, List<Curve> curves, Optional<Rows> keptRows) {
        this.prior = prior;
        this.sums = sums;
        this.curves = curves;
        this.keptRows = keptRows;
        basis = new KnotBasis(prior);
        precision = sums.precision(prior.noiseVariance);
        solver = keptRows.map(rows -> new Multigrid(prior, basis, precision, rows));
    }

    /** The model with exact means, for the rows that were summed. They must include those the prior was learned on. */
    public static SolvedAdditiveGp solve(AdditivePrior prior, CoarseSums sums, Rows rows, boolean exactVariances) {
        Multigrid multigrid = new Multigrid(prior, new KnotBasis(prior), sums.precision(prior.noiseVariance), rows);
        Multigrid.CurveWeights solution = multigrid.solve(rows.labels());
        List<Curve> curves = IntStream.range(0, rows.dimensions())
                .mapToObj(feature ->
                        new Curve(prior.curves.get(feature), multigrid.places(feature), solution.weights()[feature]))
                .toList();
        AdditiveGp model = new AdditiveGp(prior, sums, curves, exactVariances ? Optional.of(rows) : Optional.empty());
        return new SolvedAdditiveGp(model, solution.cycles(), solution.converged());
    }

    /** The model of the coarse level alone, for more rows than one task can hold. */
    public static AdditiveGp onKnots(AdditivePrior prior, CoarseSums sums) {
        KnotBasis basis = new KnotBasis(prior);
        double[] coefficients = sums.precision(prior.noiseVariance).solve(sums.naturalMean(prior.noiseVariance));
        List<Curve> curves = new ArrayList<>();
        for (CurvePrior curve : prior.curves) {
            curves.add(new Curve(curve, curve.knots(), basis.knotWeights(curves.size(), coefficients)));
        }
        return new AdditiveGp(prior, sums, curves, Optional.empty());
    }

    public static AdditiveGp read(BinaryReader in) {
        AdditivePrior prior = AdditivePrior.read(in);
        int knots = prior.knotStarts()[prior.curves.size()];
        CoarseSums sums = new CoarseSums(in.readDoubles((knots + 2) * (knots + 3) / 2), knots, in.readLong());
        List<Curve> curves = new ArrayList<>();
        for (CurvePrior curve : prior.curves) {
            double[] places = in.readDoubles();
            curves.add(new Curve(curve, places, in.readDoubles(places.length)));
        }
        return new AdditiveGp(prior, sums, curves, in.readBoolean() ? Optional.of(Rows.read(in)) : Optional.empty());
    }

    public void write(BinaryWriter out) {
        prior.write(out);
        out.writeDoubles(sums.products());
        out.writeLong(sums.rows());
        for (Curve curve : curves) {
            out.writeDoubles(curve.places);
            out.writeDoubles(curve.weights);
        }
        out.writeBoolean(keptRows.isPresent());
        keptRows.ifPresent(rows -> rows.write(out));
    }

    public double noiseVariance() {
        return prior.noiseVariance;
    }

    public Posterior predict(Points queries) {
        double priorVariance = priorVariance();
        Posterior posterior = new Posterior(mean(queries), new double[queries.count()], new double[queries.count()]);
        Arrays.fill(posterior.priorVariance(), priorVariance);
        if (solver.isPresent()) {
            Arrays.setAll(posterior.variance(), query -> exactVariance(queries, query));
            return posterior;
        }
        inBatches(queries, (batch, from) -> {
            Matrix functions = basis.at(batch);
            double[] explained = functions.rowSquares();
            double[] uncertain = precision.whitenRows(functions).rowSquares();
            for (int row = 0; row < uncertain.length; row++) {
                posterior.variance()[from + row] = Math.max(0, priorVariance - explained[row]) + uncertain[row];
            }
        });
        return posterior;
    }

    /**
     * The intercept and then each feature's curve; the means sum to the prediction. The data cannot tell which curve a
     * constant belongs to, so each curve is shifted to average zero over the rows, and its band is about its shape alone.
     */
    public List<Posterior> components(Points queries) {
        double[] means = sums.means();
        double[] coefficients = precision.solve(sums.naturalMean(prior.noiseVariance));
        Matrix covariance = precision.inverse().toSymmetric();
        Posterior intercept = Posterior.zeros(queries.count());
        Arrays.fill(intercept.mean(), Vectors.dot(means, coefficients));
        Arrays.fill(intercept.variance(), Vectors.dot(means, precision.solve(means)));
        List<Posterior> components = new ArrayList<>(List.of(intercept));
        for (int feature = 0; feature < curves.size(); feature++) {
            double[] own = basis.part(means, feature);
            double level = Vectors.dot(own, basis.part(coefficients, feature));
            Matrix block = covariance.block(basis.start(feature), basis.start(feature), own.length, own.length);
            components.add(centredCurve(feature, queries, level, own, block));
        }
        return components;
    }

    /** For some of the training rows. Their leverages come from the coarse level. */
    public LeaveOneOut leaveOneOut(Rows rows) {
        LeaveOneOut result = new LeaveOneOut(mean(rows.points()), new double[rows.count()]);
        inBatches(rows.points(), (batch, from) -> {
            double[] uncertain = precision.whitenRows(basis.at(batch)).rowSquares();
            for (int row = from; row < from + uncertain.length; row++) {
                double noise = prior.noiseVariance / rows.weights()[row];
                double inflation = 1 / Math.max(Math.ulp(1.0), 1 - uncertain[row - from] / noise);
                result.mean()[row] = rows.labels()[row] - inflation * (rows.labels()[row] - result.mean()[row]);
                result.variance()[row] = inflation * noise;
            }
        });
        return result;
    }

    /** One feature's curve at some of its values, up to a constant. */
    public double[] curve(int feature, double[] values) {
        return curves.get(feature).at(values);
    }

    private Posterior centredCurve(int feature, Points queries, double level, double[] means, Matrix covariance) {
        double priorVariance = prior.curves.get(feature).variance();
        Posterior posterior = Posterior.zeros(queries.count());
        double[] curve = curve(feature, queries.column(feature));
        Arrays.setAll(posterior.mean(), query -> curve[query] - level);
        Arrays.fill(posterior.priorVariance(), priorVariance);
        inBatches(queries, (batch, from) -> {
            Matrix functions = basis.at(feature, batch.column(feature));
            double[] explained = functions.rowSquares();
            Arrays.setAll(functions.values(), at -> functions.values()[at] - means[at / batch.count()]);
            Matrix spread = functions.times(covariance);
            for (int row = 0; row < batch.count(); row++) {
                double variance = Math.max(0, priorVariance - explained[row]);
                for (int knot = 0; knot < means.length; knot++) {
                    variance += functions.get(row, knot) * spread.get(row, knot);
                }
                posterior.variance()[from + row] = Math.max(0, variance);
            }
        });
        return posterior;
    }

    private double[] mean(Points queries) {
        double[] mean = new double[queries.count()];
        for (int feature = 0; feature < curves.size(); feature++) {
            Vectors.addScaled(mean, 1, curve(feature, queries.column(feature)));
        }
        return mean;
    }

    private double priorVariance() {
        return prior.curves.stream().mapToDouble(CurvePrior::variance).sum();
    }

    private double exactVariance(Points queries, int query) {
        Points points = keptRows.orElseThrow().points();
        double[] covariance = new double[points.count()];
        for (int feature = 0; feature < curves.size(); feature++) {
            double[] place = {queries.get(query, feature)};
            Vectors.addScaled(
                    covariance,
                    1,
                    prior.curves
                            .get(feature)
                            .covariance(points.column(feature), place)
                            .values());
        }
        return Math.max(0, priorVariance() - solver.orElseThrow().quadraticForm(covariance));
    }

    /** Calls the action with each batch and the index of its first point. */
    private static void inBatches(Points points, BiConsumer<Points, Integer> action) {
        for (int from = 0; from < points.count(); from += KnotBasis.BATCH_ROWS) {
            int to = Math.min(points.count(), from + KnotBasis.BATCH_ROWS);
            action.accept(points.select(IntStream.range(from, to).toArray()), from);
        }
    }
}
