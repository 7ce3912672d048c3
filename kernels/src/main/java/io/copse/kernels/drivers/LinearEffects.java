package io.copse.kernels.drivers;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Coefficients at three levels, each shrunk towards the one above: all series, those that share an attribute, and one (Gelman and Hill,
 * 2007, "Data analysis using regression and multilevel/hierarchical models"). We fit the levels in turn, not jointly.
 *
 * @param shared as {@link BlockRegression} gives them
 * @param own on a series' departures
 * @param typicalError the deviation of a typical series' residuals
 */
record LinearEffects(
        List<DriverTerms.Column> columns,
        double[][] shared,
        List<GroupEffects> groups,
        Penalties own,
        double typicalError)
        implements Serializable {
    static LinearEffects read(BinaryReader in, DriverTerms terms) {
        List<DriverTerms.Column> columns = terms.columns();
        return new LinearEffects(
                columns,
                readFits(in, columns.size()),
                Stream.generate(() -> GroupEffects.read(in, terms.memory().covariates(), columns.size()))
                        .limit(in.readCount(Integer.BYTES))
                        .toList(),
                Penalties.read(in),
                in.readDouble());
    }

    static double[][] readFits(BinaryReader in, int width) {
        return Stream.generate(() -> in.readDoubles(width))
                .limit(BlockRegression.FOLDS + 1)
                .toArray(double[][]::new);
    }

    void write(BinaryWriter out) {
        Arrays.stream(shared).forEach(out::writeDoubles);
        out.writeInt(groups.size());
        groups.forEach(group -> group.write(out));
        own.write(out);
        out.writeDouble(typicalError);
    }

    LinearEffects with(GroupEffects group) {
        return new LinearEffects(
                columns,
                shared,
                Stream.concat(groups.stream(), Stream.of(group)).toList(),
                own,
                typicalError);
    }

    LinearEffects withOwn(Penalties penalties) {
        return new LinearEffects(columns, shared, groups, penalties, typicalError);
    }

    /** What a series has from its relatives. */
    double[][] inherited(Points series) {
        double[][] coefficients = shared;
        for (GroupEffects group : groups) {
            coefficients = group.addedTo(coefficients, series);
        }
        return coefficients;
    }

    /** With its own departures. */
    double[][] of(DrivenRows series) {
        double[][] inherited = inherited(series.rows().points());
        double[][] coefficients = inherited;
        int[] used = own.usedOf(columns);
        for (int step = 0; used.length > 0 && step < (series.multiplies() ? 2 : 1); step++) {
            BlockRegression regression =
                    new BlockRegression(columns.size(), used).add(working(series, coefficients), inherited);
            coefficients = BlockRegression.sum(inherited, regression.solve(own.byColumn(columns)));
        }
        return coefficients;
    }

    DrivenRows.Working working(DrivenRows series, double[][] coefficients) {
        return series.linearised(series.effects(coefficients[BlockRegression.WHOLE]))
                .robust(typicalError);
    }

    /** A copy in which the other columns' are zero. */
    double[] only(Predicate<DriverTerms.Column> kept, double[] coefficients) {
        return Vectors.of(coefficients.length, at -> kept.test(columns.get(at)) ? coefficients[at] : 0);
    }

    boolean uses(Predicate<DriverTerms.Column> some) {
        return Arrays.stream(only(some, shared[BlockRegression.WHOLE])).anyMatch(coefficient -> coefficient != 0);
    }

    boolean remembers() {
        return uses(column -> column.family().role == Family.Role.MEMORY);
    }
}
