package io.copse.kernels.gp.cotrained;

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
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.optimize.Lbfgs;
import io.copse.kernels.optimize.Objective;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
/**
 * An exact GP on a party's own rows and on another's predictions, which count as rows with extra, correlated noise. This is the
 * "noisy" rule of Thomas (2017), "Scalable inference and private co-training for Gaussian processes", chapter 4. We leave out
 * its other two rules, which it found worse.
 */
public final class AdvisedGp {
private static final double LEAST_NOISE = 1e-6;
private static final double PRIOR_WIDTH = 1.5;
private static final int EVALUATIONS = 60;

private final Kernel kernel;
private final Rows own;
private final Advice advice;
private final Rows all;
private final KernelPoints sites;
private final Cholesky factor;
private final double[] pulls;

private AdvisedGp(Kernel kernel, Rows own, Advice advice, Rows all, Cholesky factor) {
this.kernel = kernel; this.own = own; this.advice = advice; this.all = all; this.factor = factor;
sites = kernel.at(all.points());
pulls = factor.solve(all.labels());
}

public static AdvisedGp of(Kernel kernel, Rows own, Advice advice) {
return attempt(kernel, own, advice).orElseThrow(() -> new InvalidInputException("The answers' covariance is not that of any predictions. Ask the other party for the file again."));
}

private static Optional<AdvisedGp> attempt(Kernel kernel, Rows own, Advice advice) {
Rows all = Rows.concat(List.of(own, Rows.unweighted(advice.points(), advice.values())));
Matrix covariance = kernel.at(all.points()).covariance().toSymmetric();
covariance.addBlock(own.count(), own.count(), advice.covariance());
for (int row = 0; row < all.count(); row++) { covariance.add(row, row, kernel.noiseVariance() / all.weights()[row]); }
return Cholesky.attempt(Triangle.of(covariance)).map(factor -> new AdvisedGp(kernel, own, advice, all, factor));
}

/** A kernel for standardised features and labels that no label has shaped. */
public static Kernel plainKernel(int dimensions) {
return Kernel.of(Factor.of(Form.MATERN52, Indices.range(dimensions), Vectors.filled(dimensions, Math.log(3 * Math.sqrt(dimensions)))), 1, 0.3);
}

/** The most probable kernel, under a prior about the plain one. */
public static Kernel learn(Rows own, Advice advice) {
Kernel plain = plainKernel(own.dimensions());
return kernelAt(plain, Lbfgs.minimize(objective(own, advice), pointOf(plain), EVALUATIONS, 1e-2).point());
}

/** The negative log posterior of the kernel's parameters, and of the logarithm of the noise after them. */
static Objective objective(Rows own, Advice advice) {
Kernel plain = plainKernel(own.dimensions());
double[] centre = pointOf(plain);
return (point, gradient) -> attempt(kernelAt(plain, point), own, advice).map(gp -> {
double[] away = Vectors.of(point.length, at -> (point[at] - centre[at]) / PRIOR_WIDTH);
gp.addGradient(gradient);
Vectors.addScaled(gradient, 1 / PRIOR_WIDTH, away);
return (Vectors.dot(gp.pulls, gp.all.labels()) + gp.factor.logDeterminant() + Vectors.dot(away, away)) / 2;
}).orElse(Double.NaN);
}

public static AdvisedGp read(BinaryReader in) {
Rows own = Rows.read(in);
Rows advised = Rows.read(in);
int count = advised.count();
in.require(advised.dimensions() == own.dimensions(), "answers of another width than the rows");
Matrix covariance = new Matrix(in.readDoubles(count * count), count, count);
return of(Kernel.read(in, own.dimensions()), own, new Advice(advised.points(), advised.labels(), covariance));
}

public void write(BinaryWriter out) {
own.write(out);
Rows.unweighted(advice.points(), advice.values()).write(out);
out.writeDoubles(advice.covariance().values());
kernel.write(out);
}

public Kernel kernel() { return kernel; }

public Posterior predict(Points queries) {
return Batches.predict(queries, batch -> {
KernelPoints asked = kernel.at(batch);
Matrix cross = asked.covariance(sites);
double[] mean = cross.times(pulls);
double[] prior = asked.variances();
double[] explained = factor.whitenRows(cross).rowSquares();
return new Posterior(mean, Vectors.of(prior.length, query -> Math.max(0, prior[query] - explained[query])), prior);
});
}

/** Each of the party's own rows, as everything else predicts it. */
public LatentGaussians leaveOneOut() {
double[] precisions = factor.inverseDiagonal(Indices.range(own.count()));
return new LatentGaussians(Vectors.of(own.count(), row -> own.labels()[row] - pulls[row] / precisions[row]),
Vectors.of(own.count(), row -> Math.max(0, 1 / precisions[row] - kernel.noiseVariance() / own.weights()[row])), Vectors.filled(own.count(), kernel.noiseVariance()));
}

private void addGradient(double[] gradient) {
Triangle weights = factor.inverse();
int noise = gradient.length - 1;
for (int column = 0; column < pulls.length; column++) {
for (int row = 0; row <= column; row++) { weights.set(row, column, (weights.get(row, column) - pulls[row] * pulls[column]) / 2); }
gradient[noise] += weights.get(column, column) * (kernel.noiseVariance() - LEAST_NOISE) / all.weights()[column];
}
System.arraycopy(sites.gradientOfSum(weights), 0, gradient, 0, noise);
}

private static double[] pointOf(Kernel kernel) {
return DoubleStream.concat(Arrays.stream(kernel.parameters()), DoubleStream.of(Math.log(kernel.noiseVariance()))).toArray();
}

private static Kernel kernelAt(Kernel forms, double[] point) { return forms.with(point, LEAST_NOISE + Math.exp(point[point.length - 1])); }
}
