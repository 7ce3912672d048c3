package io.copse.kernels.gp;

import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.linalg.Matrix;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/** A kernel conditioned on one cell, in which rows at the same point are merged first. */
public final class DenseExpert implements Expert {
    /** A cell's scale is shrunk towards 1 as if this many more rows had borne the shared kernel out. */
    private static final double PRIOR_ROWS = 4;

    private final Repeats repeats;
    private final ConditionedGp gp;
    private final double sharedNoise;
    private final double scale;

    /**
     * @param rescales whether to multiply all variances by the factor that makes this cell's labels likeliest, which
     *     leaves the means as they are
     * @param condition conditions a kernel on rows at distinct points
     */
    public DenseExpert(Rows rows, boolean rescales, Function<Rows, ConditionedGp> condition) {
        repeats = Repeats.of(rows);
        gp = condition.apply(repeats.merged());
        sharedNoise = gp.noiseVariance();
        scale = rescales
                ? (gp.misfit() + repeats.scatter() / sharedNoise + PRIOR_ROWS) / (rows.count() + PRIOR_ROWS)
                : 1;
    }

    @Override
    public Posterior predict(Points queries) {
        return rescaled(gp.predict(queries));
    }

    @Override
    public Optional<Matrix> covariance(Points queries) {
        return Optional.of(gp.covariance(queries).scale(scale));
    }

    @Override
    public Posterior leaveOneOut(int[] rows) {
        Posterior withoutGroups = gp.leaveOneOut(Indices.select(repeats.groupOf(), rows));
        return rescaled(repeats.withOtherRepeats(withoutGroups, rows, sharedNoise));
    }

    @Override
    public double noiseVariance() {
        return scale * sharedNoise;
    }

    @Override
    public double lossPerRow() {
        return (gp.loss() + repeats.loss(sharedNoise)) / repeats.rows().count();
    }

    @Override
    public List<String> warnings() {
        return warningsOf(gp);
    }

    /** A GP's own, or that it needed jitter. */
    public static List<String> warningsOf(ConditionedGp gp) {
        return gp.jitter() == 0
                ? gp.warnings()
                : List.of(String.format(
                        Locale.ROOT,
                        "A covariance matrix could be factorised only after a jitter of %.0e of its diagonal was added",
                        gp.jitter()));
    }

    @Override
    public void write(BinaryWriter out) {
        gp.write(out);
    }

    private Posterior rescaled(Posterior posterior) {
        for (int query = 0; query < posterior.mean().length; query++) {
            posterior.variance()[query] *= scale;
            posterior.priorVariance()[query] *= scale;
        }
        return posterior;
    }
}
