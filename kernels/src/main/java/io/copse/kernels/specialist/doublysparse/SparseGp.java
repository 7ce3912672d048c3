package io.copse.kernels.specialist.doublysparse;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.ExactSums;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.RowLikelihood;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The doubly sparse variational GP of Adam, Eleftheriadis, Durrande, Artemev and Hensman (2020): a sum of independent
 * processes, one for each input. A point holds those inputs, and last an offset that is added to the sum.
 *
 * <p>With two layers there is one input, which the second process shifts before the first sees it. The paper samples that
 * shift; we integrate it out by quadrature, so that a fit has no randomness.
 */
public record SparseGp(List<ChainPosterior> processes, boolean layered, RowLikelihood likelihood) {
    private static final double[] NODES = {0, -Math.sqrt(3), Math.sqrt(3)};
    private static final double[] SHARES = {2.0 / 3, 1.0 / 6, 1.0 / 6};

    /** The step of a difference quotient, in the first process's mean gap between knots. */
    private static final double NUDGE = 1e-3;

    public static SparseGp read(BinaryReader in) {
        SparseGp gp = new SparseGp(
                Stream.generate(() -> ChainPosterior.read(in))
                        .limit(in.readCount(Double.BYTES))
                        .toList(),
                in.readBoolean(),
                RowLikelihood.read(in));
        in.require(!gp.layered || gp.processes.size() == 2, "layers of the wrong number");
        return gp;
    }

    public void write(BinaryWriter out) {
        out.writeInt(processes.size());
        processes.forEach(process -> process.write(out));
        out.writeBoolean(layered);
        likelihood.write(out);
    }

    /** The sum's belief, without noise. */
    public LatentGaussians latent(Points points) {
        List<LatentGaussians> parts = parts(points);
        LatentGaussians sum = LatentGaussians.zeros(points.count());
        Vectors.addScaled(sum.mean(), 1, points.column(points.dimensions() - 1));
        for (LatentGaussians part : parts) {
            Vectors.addScaled(sum.mean(), 1, part.mean());
            Vectors.addScaled(sum.variance(), 1, part.variance());
        }
        return sum;
    }

    /** One for each input. */
    public List<LatentGaussians> parts(Points points) {
        if (!layered) {
            return IntStream.range(0, processes.size())
                    .mapToObj(process -> beliefs(process, points.column(process)))
                    .toList();
        }
        return List.of(LatentGaussians.mix(
                shifted(points.column(0)).stream()
                        .map(inputs -> beliefs(0, inputs))
                        .toList(),
                SHARES));
    }

    /** The Gaussian factors that a full natural-gradient step gives one process, and last the rows' expected log density. */
    public ExactSums sums(Rows rows, int process) {
        KnotChain chain = processes.get(process).chain();
        ExactSums sums = new ExactSums(chain.intervals() * chain.stride() + 1);
        double[] inputs = rows.points().column(layered ? 0 : process);
        if (!layered) {
            LatentGaussians own = beliefs(process, inputs);
            LatentGaussians whole = processes.size() == 1 ? offset(own, rows) : latent(rows.points());
            addSites(chain, inputs, own.mean(), expectations(rows, whole), 1, sums);
            return sums;
        }
        List<double[]> shifted = shifted(inputs);
        for (int node = 0; node < NODES.length; node++) {
            LatentGaussians outer = beliefs(0, shifted.get(node));
            RowLikelihood.Expectation[] expected = expectations(rows, offset(outer, rows));
            if (process == 0) {
                addSites(chain, shifted.get(node), outer.mean(), expected, SHARES[node], sums);
            } else {
                addSites(
                        chain,
                        inputs,
                        beliefs(1, inputs).mean(),
                        byInput(shifted.get(node), expected),
                        SHARES[node],
                        sums);
            }
        }
        return sums;
    }

    SparseGp with(int process, ChainPosterior posterior) {
        List<ChainPosterior> changed = new ArrayList<>(processes);
        changed.set(process, posterior);
        return new SparseGp(changed, layered, likelihood);
    }

    double divergence() {
        return processes.stream().mapToDouble(ChainPosterior::divergence).sum();
    }

    RowLikelihood.Expectation[] expectations(Rows rows, LatentGaussians latent) {
        return IntStream.range(0, rows.count())
                .mapToObj(row -> likelihood.expect(
                        rows.labels()[row], rows.weights()[row], latent.mean()[row], latent.variance()[row]))
                .toArray(RowLikelihood.Expectation[]::new);
    }

    /** The same as functions of the first process's input, with the curvature of Gauss and Newton. */
    RowLikelihood.Expectation[] byInput(double[] inputs, RowLikelihood.Expectation[] expected) {
        double[] knots = processes.get(0).chain().knots();
        double nudge = knots.length == 1 ? NUDGE : NUDGE * (knots[knots.length - 1] - knots[0]) / knots.length;
        LatentGaussians above = beliefs(0, Vectors.of(inputs.length, row -> inputs[row] + nudge));
        LatentGaussians below = beliefs(0, Vectors.of(inputs.length, row -> inputs[row] - nudge));
        return IntStream.range(0, inputs.length)
                .mapToObj(row -> {
                    double rise = (above.mean()[row] - below.mean()[row]) / (2 * nudge);
                    double widening = (above.variance()[row] - below.variance()[row]) / (2 * nudge);
                    RowLikelihood.Expectation own = expected[row];
                    return new RowLikelihood.Expectation(
                            own.value(),
                            own.slope() * rise - own.precision() * widening / 2,
                            own.precision() * rise * rise);
                })
                .toArray(RowLikelihood.Expectation[]::new);
    }

    LatentGaussians beliefs(int process, double[] inputs) {
        ChainPosterior posterior = processes.get(process);
        KnotChain.Conditional at = posterior.chain().new Conditional();
        LatentGaussians beliefs = LatentGaussians.zeros(inputs.length);
        for (int row = 0; row < inputs.length; row++) {
            at.moveTo(inputs[row]);
            beliefs.mean()[row] = posterior.mean(at);
            beliefs.variance()[row] = posterior.variance(at);
        }
        return beliefs;
    }

    private List<double[]> shifted(double[] inputs) {
        LatentGaussians shift = beliefs(1, inputs);
        return Arrays.stream(NODES)
                .mapToObj(node -> Vectors.of(
                        inputs.length,
                        row -> inputs[row] + shift.mean()[row] + node * Math.sqrt(shift.variance()[row])))
                .toList();
    }

    private static LatentGaussians offset(LatentGaussians part, Rows rows) {
        return new LatentGaussians(
                Vectors.plus(part.mean(), 1, rows.points().column(rows.dimensions() - 1)),
                part.variance(),
                part.noise());
    }

    private static void addSites(
            KnotChain chain,
            double[] inputs,
            double[] means,
            RowLikelihood.Expectation[] expected,
            double share,
            ExactSums sums) {
        KnotChain.Conditional at = chain.new Conditional();
        for (int row = 0; row < inputs.length; row++) {
            double precision = share * expected[row].precision();
            at.moveTo(inputs[row]);
            at.addSite(precision, share * expected[row].slope() + precision * means[row], sums);
            sums.add(chain.intervals() * chain.stride(), share * expected[row].value());
        }
    }
}
