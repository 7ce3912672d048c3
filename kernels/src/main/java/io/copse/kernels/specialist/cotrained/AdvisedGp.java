package io.copse.kernels.specialist.cotrained;

import io.copse.InvalidInputException;
import io.copse.kernels.covariance.Factor;
import io.copse.kernels.covariance.Form;
import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.covariance.KernelPoints;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.Batches;
import io.copse.kernels.gp.BlockLikelihood;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.util.List;

/**
 * An exact GP on a party's own rows and on another's predictions, which count as rows with extra, correlated noise. This is the
 * "noisy" rule of Thomas (2017), "Scalable inference and private co-training for Gaussian processes", chapter 4. {@link #hybrid} is its second
 * rule. We leave out the third, "blocky", which is no valid GP.
 */
public final class AdvisedGp {
    private static final double LEAST_NOISE = 1e-6;
    private static final double PRIOR_WIDTH = 1.5;
    private static final int TUNING_ROWS = 500;
    private static final int EVALUATIONS = 60;

    private final Kernel kernel;
    private final Rows own;
    private final Advice advice;

    private final KernelPoints sites;
    private final Cholesky factor;
    private final double[] alphas;

    public AdvisedGp(Kernel kernel, Rows own, Advice advice) {
        this.kernel = kernel;
        this.own = own;
        this.advice = advice;
        Rows all = Rows.concat(List.of(own, Rows.unweighted(advice.points(), advice.values())));
        sites = kernel.at(all.points());
        Matrix covariance = sites.covariance().toSymmetric();
        covariance.addBlock(own.count(), own.count(), advice.covariance());
        for (int row = 0; row < all.count(); row++) {
            covariance.add(row, row, kernel.noiseVariance() / all.weights()[row]);
        }
        factor = Cholesky.attempt(Triangle.of(covariance))
                .orElseThrow(
                        () -> new InvalidInputException(
                                "The answers' covariance is not that of any predictions. Ask the other party for the file again."));
        alphas = factor.solve(all.labels());
    }

    /** A kernel for standardised features and labels that no label has shaped. */
    public static Kernel plainKernel(int dimensions) {
        return Kernel.of(
                Factor.of(
                        Form.MATERN52,
                        Indices.range(dimensions),
                        Vectors.filled(dimensions, Math.log(3 * Math.sqrt(dimensions)))),
                1,
                0.3);
    }

    /** From the own rows alone. Answers lie closer to a curve than labels do, and would make the noise seem small. */
    public static Kernel learn(Rows own) {
        Kernel plain = plainKernel(own.dimensions());
        return new BlockLikelihood(
                        List.of(own.select(Indices.range(Math.min(TUNING_ROWS, own.count())))),
                        LEAST_NOISE,
                        PRIOR_WIDTH,
                        1)
                .maximise(plain, plain, EVALUATIONS);
    }

    /**
     * By the rule of {@link HybridLikelihood}.
     *
     * @param start the kernel of the own rows alone
     * @param advice its covariance is that of the answers' errors plus the other party's prior of them
     */
    public static AdvisedGp hybrid(Kernel start, Rows own, Advice advice) {
        Kernel kernel = new HybridLikelihood(own.select(Indices.range(Math.min(TUNING_ROWS, own.count()))), advice)
                .maximise(start, plainKernel(own.dimensions()), PRIOR_WIDTH, LEAST_NOISE, EVALUATIONS);
        return new AdvisedGp(
                kernel,
                own,
                new Advice(advice.points(), advice.values(), Matrix.zeros(advice.count(), advice.count())));
    }

    public static AdvisedGp read(BinaryReader in) {
        Rows own = Rows.read(in);
        Rows advised = Rows.read(in);
        int count = advised.count();
        in.require(advised.dimensions() == own.dimensions(), "answers of another width than the rows");
        Matrix covariance = new Matrix(in.readDoubles(count * count), count, count);
        return new AdvisedGp(
                Kernel.read(in, own.dimensions()), own, new Advice(advised.points(), advised.labels(), covariance));
    }

    public void write(BinaryWriter out) {
        own.write(out);
        Rows.unweighted(advice.points(), advice.values()).write(out);
        out.writeDoubles(advice.covariance().values());
        kernel.write(out);
    }

    public Kernel kernel() {
        return kernel;
    }

    public Posterior predict(Points queries) {
        return Batches.predict(queries, batch -> {
            KernelPoints asked = kernel.at(batch);
            Matrix cross = asked.covariance(sites);
            double[] mean = cross.times(alphas);
            double[] prior = asked.variances();
            double[] explained = factor.whitenRows(cross).rowSquares();
            return new Posterior(
                    mean, Vectors.of(prior.length, query -> Math.max(0, prior[query] - explained[query])), prior);
        });
    }

    /** Each of the party's own rows, as everything else predicts it. */
    public LatentGaussians leaveOneOut() {
        double[] precisions = factor.inverseDiagonal(Indices.range(own.count()));
        return new LatentGaussians(
                Vectors.of(own.count(), row -> own.labels()[row] - alphas[row] / precisions[row]),
                Vectors.of(
                        own.count(),
                        row -> Math.max(0, 1 / precisions[row] - kernel.noiseVariance() / own.weights()[row])),
                Vectors.filled(own.count(), kernel.noiseVariance()));
    }
}
