package io.copse.kernels.specialist.interactions;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.specialist.shared.solve.ConjugateGradients;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The exact posterior of the laws, by conjugate gradients with the inverse Kalman filter's products (Fang and Gu, "The inverse Kalman
 * filter"). The paper has no preconditioner and takes about 100 steps; ours is the same model on knots, and leaves a few.
 */
final class LawSolver {
    private static final double MEAN_TOLERANCE = 1e-10;

    /** A variance's error is the square of this, as a share of its prior. */
    private static final double VARIANCE_TOLERANCE = 1e-7;

    private static final int MOST_ITERATIONS = 300;

    /** Just short of 1, so that rounding cannot make the preconditioner indefinite. */
    private static final double EXPLAINED_SHARE = 1 - 1e-11;

    /** Of a variance, as a share of its prior: less would be rounding. */
    private static final double LEAST_SHARE = 1e-14;

    /** Of the noise variance, as a share of the velocities' mean square, for tracks without any noise. */
    private static final double LEAST_NOISE = 1e-12;

    private final List<LawOperator> operators;
    private final Matrix knotRoot;
    private final int rows;
    private boolean converged = true;

    private LawSolver(List<LawOperator> operators, Matrix knotRoot, int rows) {
        this.operators = operators;
        this.knotRoot = knotRoot;
        this.rows = rows;
    }

    static LearnedLaws solve(List<Encounter> encounters, LawDesign design, List<LawPrior> priors) {
        List<LawKnots> knots = design.knots();
        int laws = knots.size();
        List<LawKnots> tabled = IntStream.range(0, laws)
                .mapToObj(law -> design.laws().get(law) == InteractionLaw.ATTRACTION
                        ? knots.get(law)
                        : knots.get(law).widened())
                .toList();
        List<LawKnots> fine =
                tabled.stream().map(own -> own.divided(LawCurve.PARTS)).toList();
        double[] observed = encounters.stream()
                .flatMapToDouble(
                        encounter -> IntStream.range(0, encounter.axes()).mapToDouble(encounter::next))
                .toArray();
        LawSolver solver = new LawSolver(
                IntStream.range(0, laws)
                        .mapToObj(law -> new LawOperator(
                                encounters,
                                design,
                                law,
                                priors.get(law),
                                fine.get(law).inputs()))
                        .toList(),
                LawSums.of(encounters, design)
                        .posteriorRoot(IntStream.range(0, laws)
                                .mapToObj(law -> priors.get(law).root(knots.get(law)))
                                .toList()),
                observed.length);
        double[] weights = solver.solve(observed, MEAN_TOLERANCE);
        double meanSquare = Vectors.dot(observed, observed) / observed.length;
        double noise = Math.max(
                Vectors.dot(observed, weights) / observed.length,
                Math.max(Double.MIN_NORMAL, LEAST_NOISE * meanSquare));
        List<LawCurve> curves = new ArrayList<>();
        for (int law = 0; law < laws; law++) {
            LawOperator operator = solver.operators.get(law);
            double[] means = operator.timesPrior(operator.toInputs(weights));
            curves.add(new LawCurve(
                    tabled.get(law),
                    fine.get(law),
                    Arrays.stream(fine.get(law).inputs())
                            .map(input -> means[operator.indexOf(input)])
                            .toArray(),
                    Arrays.stream(tabled.get(law).inputs())
                            .map(input -> Math.log(noise) + Math.log(solver.variance(operator, input)))
                            .toArray()));
        }
        return new LearnedLaws(
                design,
                priors,
                List.copyOf(curves),
                noise,
                meanSquare,
                solver.knotRoot.transposed().values(),
                solver.converged);
    }

    /** That of the error of the estimate that the solution defines, so that an unfinished solve errs on the wide side. */
    private double variance(LawOperator operator, double input) {
        int index = operator.indexOf(input);
        double[] covariances = operator.covariancesWith(index);
        double[] withRows = new double[rows];
        operator.addToRows(covariances, withRows);
        double[] solved = solve(withRows, VARIANCE_TOLERANCE);
        double variance =
                covariances[index] - 2 * Vectors.dot(withRows, solved) + Vectors.dot(solved, multiply(solved));
        return Math.max(variance, LEAST_SHARE * covariances[index]);
    }

    private double[] solve(double[] target, double tolerance) {
        ConjugateGradients solved = new ConjugateGradients(
                vector -> Matrix.ofRow(multiply(vector.values())),
                vector -> Matrix.ofRow(precondition(vector.values())),
                Matrix.ofRow(target),
                new ConjugateGradients.StoppingRule(
                        ConjugateGradients.ResidualNorm.PRECONDITIONED, tolerance, MOST_ITERATIONS));
        converged &= solved.converged();
        return solved.solutions().values();
    }

    /** By the velocities' covariance, as a multiple of the noise variance. */
    private double[] multiply(double[] vector) {
        double[] product = vector.clone();
        operators.forEach(operator -> operator.addToRows(operator.timesPrior(operator.toInputs(vector)), product));
        return product;
    }

    /** By Woodbury's identity. */
    private double[] precondition(double[] vector) {
        double[] byKnot = new double[knotRoot.rows()];
        operators.forEach(operator -> operator.addToKnots(operator.toInputs(vector), byKnot));
        double[] explained = knotRoot.times(
                Matrix.ofRow(byKnot).times(knotRoot).scale(-EXPLAINED_SHARE).values());
        double[] rest = vector.clone();
        operators.forEach(operator -> operator.addToRows(operator.fromKnots(explained), rest));
        return rest;
    }
}
