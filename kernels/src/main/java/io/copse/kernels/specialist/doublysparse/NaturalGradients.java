package io.copse.kernels.specialist.doublysparse;

import io.copse.kernels.data.ExactSums;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.RowLikelihood;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Raises the variational bound, one process at a time. A step is taken in the natural parameters, so it needs no Jacobian,
 * and it is halved until the bound rises. Every step sees all rows, where the paper takes mini-batches.
 */
public final class NaturalGradients {
    private static final int MOST_HALVINGS = 12;

    /** Gives {@link SparseGp#sums} over all rows, wherever they lie. */
    public interface RowPass {
        ExactSums sums(SparseGp gp, int process);

        static RowPass over(Rows rows) {
            return (gp, process) -> gp.sums(rows, process);
        }
    }

    private final List<double[]> sites = new ArrayList<>();
    private SparseGp gp;
    private double bound = Double.NEGATIVE_INFINITY;

    /** From the prior. */
    public NaturalGradients(List<KnotChain> chains, boolean layered, RowLikelihood likelihood) {
        chains.forEach(chain -> sites.add(new double[chain.intervals() * chain.stride()]));
        gp = new SparseGp(
                IntStream.range(0, chains.size())
                        .mapToObj(at -> ChainPosterior.of(chains.get(at), sites.get(at)))
                        .toList(),
                layered,
                likelihood);
    }

    public SparseGp gp() {
        return gp;
    }

    /** Of the rows that were last passed over. */
    public double bound() {
        return bound;
    }

    /** Until a sweep over the processes gains less than the tolerance; false if the sweeps ran out first. */
    public boolean ascend(RowPass pass, int mostSweeps, double tolerance) {
        double[] target = pass.sums(gp, 0).values();
        bound = boundOf(gp, target);
        for (int sweep = 0; sweep < mostSweeps; sweep++) {
            double before = bound;
            for (int process = 0; process < sites.size(); process++) {
                target = step(pass, process, target, tolerance);
            }
            if (bound - before < tolerance
                    || (sites.size() == 1 && gp.likelihood().law() == RowLikelihood.Law.GAUSSIAN)) {
                return true;
            }
        }
        return false;
    }

    /** A full step from another belief than the present one. */
    void jump(int process, double[] target) {
        sites.set(process, Arrays.copyOf(target, sites.get(process).length));
        gp = gp.with(process, ChainPosterior.of(gp.processes().get(process).chain(), sites.get(process)));
    }

    /** Returns the next process's sums. */
    private double[] step(RowPass pass, int process, double[] target, double tolerance) {
        int next = (process + 1) % sites.size();
        double[] from = sites.get(process);
        for (int halvings = 0; halvings < MOST_HALVINGS && Double.isFinite(target[0]); halvings++) {
            double rate = Math.scalb(1.0, -halvings);
            double[] moved = Vectors.of(from.length, at -> from[at] + rate * (target[at] - from[at]));
            SparseGp tried = gp.with(
                    process, ChainPosterior.of(gp.processes().get(process).chain(), moved));
            double[] sums = pass.sums(tried, next).values();
            double reached = boundOf(tried, sums);
            if (reached >= bound) {
                sites.set(process, moved);
                gp = tried;
                bound = reached;
                return sums;
            }
            if (reached > bound - tolerance) {
                break;
            }
        }
        return next == process ? target : pass.sums(gp, next).values();
    }

    private static double boundOf(SparseGp gp, double[] sums) {
        double bound = sums[sums.length - 1] - gp.divergence();
        return Double.isNaN(bound) ? Double.NEGATIVE_INFINITY : bound;
    }
}
