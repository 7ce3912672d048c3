package io.copse.kernels.covariance;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The loop in the JDK's Vector API. Each step is that of {@link Loops}, in the same order and without fused
 * multiply-adds, which keeps the bits the same. It is compiled apart, and only {@link RadialLoop#choose} names it.
 */
final class VectorRadialLoop implements RadialLoop {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    VectorRadialLoop() {
        if (LANES < 2 || RadialSum.PARTS % LANES != 0) {
            throw new UnsupportedOperationException("Vectors of " + LANES + " numbers");
        }
    }

    @Override
    public void run(Form form, double[][] centres, double[] weights, RadialSum.Scan scan) {
        measure(centres, scan.query, scan.squaredDistances, weights.length);
        Matern matern = form.matern().orElse(null);
        if (matern == null) {
            Loops.cappedMultiples(0.5, scan.squaredDistances, scan.exponents, weights.length);
        } else {
            Loops.cappedRoots(matern.squaredRate(), scan.squaredDistances, scan.exponents, weights.length);
        }
        decay(
                scan.exponents,
                matern == null ? 0 : matern.linear,
                matern == null ? 0 : matern.quadratic,
                scan.correlations,
                weights.length);
        for (int part = 0; part < RadialSum.PARTS; part += LANES) {
            addPart(scan.correlations, weights, part, scan.parts);
        }
    }

    private static void measure(double[][] centres, double[] query, double[] squares, int count) {
        Arrays.fill(squares, 0, count, 0);
        int axis = 0;
        for (; axis + 3 < centres.length; axis += 4) {
            addFourAxes(centres, query, axis, squares, count);
        }
        Loops.addSquaredDistances(centres, query, axis, squares, count);
    }

    private static void addFourAxes(double[][] centres, double[] query, int axis, double[] squares, int count) {
        double[] first = centres[axis];
        double[] second = centres[axis + 1];
        double[] third = centres[axis + 2];
        double[] fourth = centres[axis + 3];
        DoubleVector firstOrigin = DoubleVector.broadcast(SPECIES, query[axis]);
        DoubleVector secondOrigin = DoubleVector.broadcast(SPECIES, query[axis + 1]);
        DoubleVector thirdOrigin = DoubleVector.broadcast(SPECIES, query[axis + 2]);
        DoubleVector fourthOrigin = DoubleVector.broadcast(SPECIES, query[axis + 3]);
        for (int at = 0; at < count; at += LANES) {
            DoubleVector firstGap = DoubleVector.fromArray(SPECIES, first, at).sub(firstOrigin);
            DoubleVector secondGap = DoubleVector.fromArray(SPECIES, second, at).sub(secondOrigin);
            DoubleVector thirdGap = DoubleVector.fromArray(SPECIES, third, at).sub(thirdOrigin);
            DoubleVector fourthGap = DoubleVector.fromArray(SPECIES, fourth, at).sub(fourthOrigin);
            DoubleVector.fromArray(SPECIES, squares, at)
                    .add(firstGap.mul(firstGap).add(secondGap.mul(secondGap)))
                    .add(thirdGap.mul(thirdGap).add(fourthGap.mul(fourthGap)))
                    .intoArray(squares, at);
        }
    }

    private static void decay(double[] exponents, double linear, double quadratic, double[] correlations, int count) {
        for (int at = 0; at < count; at += LANES) {
            DoubleVector exponent = DoubleVector.fromArray(SPECIES, exponents, at);
            DoubleVector x = exponent.mul(-1.0 / 64);
            DoubleVector power = x.mul(1.0 / 40_320)
                    .add(1.0 / 5040)
                    .mul(x)
                    .add(1.0 / 720)
                    .mul(x)
                    .add(1.0 / 120)
                    .mul(x)
                    .add(1.0 / 24)
                    .mul(x)
                    .add(1.0 / 6)
                    .mul(x)
                    .add(1.0 / 2)
                    .mul(x)
                    .add(1)
                    .mul(x)
                    .add(1);
            power = power.mul(power);
            power = power.mul(power);
            power = power.mul(power);
            power = power.mul(power);
            power = power.mul(power);
            power.mul(power)
                    .mul(exponent.mul(quadratic).add(linear).mul(exponent).add(1))
                    .intoArray(correlations, at);
        }
    }

    private static void addPart(double[] values, double[] weights, int part, double[] parts) {
        DoubleVector sum = DoubleVector.zero(SPECIES);
        for (int at = part; at < weights.length; at += RadialSum.PARTS) {
            sum = sum.add(
                    DoubleVector.fromArray(SPECIES, weights, at).mul(DoubleVector.fromArray(SPECIES, values, at)));
        }
        sum.intoArray(parts, part);
    }
}
