package io.copse.kernels.drivers;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.SparseRows;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.forecast.Adjustment;
import io.copse.kernels.likelihood.LatentGaussians;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The {@link Drivers} as they act on one series, at points that their {@link Memory} has expanded. Immutable. */
public final class OwnEffects implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Drivers drivers;
    private final SeriesBaseline baseline;
    /** Zero for what is left to the series' own filter. */
    private final double[] coefficients;

    private final double usualEffect;
    private final double usualLogDeviation;

    /** The effects that a user sees apart. */
    public enum CalendarPart {
        DAY,
        WEEK,
        YEAR,
        DATES
    }

    OwnEffects(
            Drivers drivers,
            SeriesBaseline baseline,
            double[] coefficients,
            double usualEffect,
            double usualLogDeviation) {
        this.drivers = drivers;
        this.baseline = baseline;
        this.coefficients = coefficients;
        this.usualEffect = usualEffect;
        this.usualLogDeviation = usualLogDeviation;
    }

    public static OwnEffects read(BinaryReader in, Drivers drivers) {
        return new OwnEffects(
                drivers,
                SeriesBaseline.read(in, drivers.terms()),
                in.readDoubles(drivers.linear().columns().size()),
                in.readDouble(),
                in.readDouble());
    }

    public void write(BinaryWriter out) {
        baseline.write(out);
        out.writeDoubles(coefficients);
        out.writeDouble(usualEffect);
        out.writeDouble(usualLogDeviation);
    }

    public Adjustment at(Points points) {
        return adjustment(effects(points, design(points), column -> true, baseline.centres().length));
    }

    /** From moments of the adjusted labels to those of the labels, in place. The doubt about the effects themselves is added. */
    public LatentGaussians restore(Points points, LatentGaussians adjusted) {
        SparseRows design = design(points);
        Adjustment adjustment = adjustment(effects(points, design, column -> true, baseline.centres().length));
        LatentGaussians labels = adjustment.restore(adjustment.widen(adjusted));
        Vectors.addScaled(labels.variance(), 1, doubt(design, DriverTerms.Column::isOfCovariate, labels.mean()));
        return labels;
    }

    /**
     * What each {@link CalendarPart} and then each covariate adds to those before it. The trees' share of a covariate is what they gain
     * by seeing it.
     *
     * @param adjusted the mean of each adjusted label
     */
    public List<LatentGaussians> parts(Points points, double[] adjusted) {
        SparseRows design = design(points);
        List<Predicate<DriverTerms.Column>> owners = new ArrayList<>(List.of(
                column -> column.family() == Family.DAY,
                column -> column.family() == Family.WEEK || column.family() == Family.WEEKEND,
                column -> column.family() == Family.YEAR || column.family() == Family.CYCLE,
                column -> column.family().role == Family.Role.EVENT));
        int calendarParts = owners.size();
        IntStream.range(0, drivers.memory().covariates())
                .forEach(covariate -> owners.add(column -> column.covariate() == covariate));
        List<LatentGaussians> parts = new ArrayList<>();
        double[] before = adjusted;
        for (int part = 0; part < owners.size(); part++) {
            List<Predicate<DriverTerms.Column>> soFar = owners.subList(0, part + 1);
            int lastCovariate = part - calendarParts;
            int known = lastCovariate < -1
                    ? -1
                    : (int) drivers.terms().covariates().stream()
                            .filter(each -> each.covariate() <= lastCovariate)
                            .count();
            Adjustment adjustment = adjustment(
                    effects(points, design, column -> soFar.stream().anyMatch(owner -> owner.test(column)), known));
            double[] after = Vectors.of(adjusted.length, row -> adjustment.restore(row, adjusted[row]));
            parts.add(new LatentGaussians(
                    Vectors.plus(after, -1, before), doubt(design, owners.get(part), after), new double[after.length]));
            before = after;
        }
        return parts;
    }

    /** With effects that average zero over these, and variance factors about one. */
    OwnEffects centredOn(Effects effects) {
        return new OwnEffects(
                drivers,
                baseline,
                coefficients,
                Spread.of(effects.total()).mean(),
                Math.log(Arrays.stream(drivers.noise().logDeviations(effects))
                        .map(DrivenRows::factor)
                        .average()
                        .orElseThrow()));
    }

    /**
     * Within each block, the effects are those of the fits that did not see it, so that the residuals are as large as a forecast's. The
     * blocks' means are the whole fit's, or the fits' disagreement would look like jumps of the level.
     */
    Effects heldOut(DrivenRows series, double[][] fits) {
        Effects whole = effects(series.rows().points(), series.design(), column -> true, -1);
        double[][] changes = Arrays.stream(fits)
                .map(fit -> applied(Vectors.plus(fit, -1, fits[BlockRegression.WHOLE])))
                .toArray(double[][]::new);
        Vectors.addScaled(whole.departure(), 1, heldOutChange(series, changes));
        if (drivers.trees().stages() > 0) {
            double[] ofCovariates = Vectors.plus(
                    series.effects(drivers.linear().only(DriverTerms.Column::isOfCovariate, coefficients)),
                    1,
                    heldOutChange(
                            series,
                            Arrays.stream(changes)
                                    .map(change -> drivers.linear().only(DriverTerms.Column::isOfCovariate, change))
                                    .toArray(double[][]::new)));
            Vectors.addScaled(
                    whole.departure(),
                    1,
                    drivers.trees()
                            .change(
                                    drivers.features()
                                            .of(
                                                    series.rows().points(),
                                                    series.design(),
                                                    baseline,
                                                    baseline.centres().length),
                                    ofCovariates,
                                    series.blocks().folds(),
                                    drivers.multiplies()));
        }
        return whole;
    }

    Adjustment adjustment(Effects effects) {
        double[] centred = Arrays.stream(effects.total())
                .map(effect -> effect - usualEffect)
                .toArray();
        double[] factors = drivers.noise().varianceFactors(effects, usualLogDeviation);
        if (!drivers.multiplies()) {
            return new Adjustment(
                    Vectors.filled(centred.length, 1),
                    Vectors.of(centred.length, row -> baseline.unit() * centred[row]),
                    factors);
        }
        double[] gains = Arrays.stream(centred).map(DrivenRows::factor).toArray();
        return new Adjustment(gains, Vectors.of(gains.length, row -> (gains[row] - 1) * baseline.shift()), factors);
    }

    private SparseRows design(Points points) {
        return drivers.terms().design(points, baseline.centres());
    }

    /** @param known the covariates that the trees see; negative for no trees */
    private Effects effects(Points points, SparseRows design, Predicate<DriverTerms.Column> counted, int known) {
        double[] profile =
                drivers.linear().only(counted.and(column -> column.family().isSeasonal()), coefficients);
        double[] departure =
                drivers.linear().only(counted.and(column -> !column.family().isSeasonal()), coefficients);
        Effects effects = new Effects(
                Vectors.of(points.count(), row -> design.dot(row, profile)),
                Vectors.of(points.count(), row -> design.dot(row, departure)));
        if (known >= 0 && drivers.trees().stages() > 0) {
            // Beyond a covariate's range the trees have nothing to say, and the line goes on from where they end.
            SparseRows inRange =
                    drivers.trees().share() == 0 ? design : drivers.terms().designInRange(points, baseline.centres());
            double[] ofCovariates = drivers.linear().only(counted.and(DriverTerms.Column::isOfCovariate), coefficients);
            Vectors.addScaled(
                    effects.departure(),
                    1,
                    drivers.trees()
                            .change(
                                    drivers.features().of(points, design, baseline, known),
                                    Vectors.of(points.count(), row -> inRange.dot(row, ofCovariates)),
                                    new int[0],
                                    drivers.multiplies()));
        }
        return effects;
    }

    private static double[] heldOutChange(DrivenRows series, double[][] changes) {
        return series.blocks()
                .centred(series.effectsOutOfFold(changes), series.rows().weights());
    }

    /** The variance of some shared effects on labels of these means, by the jackknife over the folds. */
    private double[] doubt(SparseRows design, Predicate<DriverTerms.Column> counted, double[] means) {
        double[][] shared = drivers.linear().shared();
        double[] variances = new double[means.length];
        for (int fold = 0; fold < BlockRegression.FOLDS; fold++) {
            double[] change = drivers.linear()
                    .only(counted, applied(Vectors.plus(shared[fold], -1, shared[BlockRegression.WHOLE])));
            for (int row = 0; row < means.length; row++) {
                double size = drivers.multiplies() ? means[row] + baseline.shift() : baseline.unit();
                variances[row] += Math.pow(size * design.dot(row, change), 2)
                        * (BlockRegression.FOLDS - 1)
                        / BlockRegression.FOLDS;
            }
        }
        return variances;
    }

    private double[] applied(double[] change) {
        return Vectors.of(change.length, at -> coefficients[at] == 0 ? 0 : change[at]);
    }
}
