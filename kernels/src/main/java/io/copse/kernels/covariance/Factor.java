package io.copse.kernels.covariance;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/**
 * One factor of a kernel, on some axes of the points. Its features are the coordinates over their length scales, or for
 * a wave the cosine and sine of its phase, so every gradient is one chain rule away from that of the features.
 *
 * @param logLengths one per axis, if the form has length scales
 * @param frequencies in radians per unit, one per axis, if the form has frequencies
 * @param holdsFrequencies whether the frequencies are known, and so are not learned
 */
public record Factor(Form form, int[] axes, double[] logLengths, double[] frequencies, boolean holdsFrequencies)
        implements Serializable {

    /** A factor without frequencies. */
    public static Factor of(Form form, int[] axes, double[] logLengths) {
        return new Factor(form, axes, logLengths, new double[0], true);
    }

    static Factor read(BinaryReader in, int dimensions) {
        Form form = in.readChoice(Form.values(), "kernel");
        int[] axes = in.readIndices(dimensions);
        double[] logLengths = in.readDoubles(form.hasLengths() ? axes.length : 0);
        return new Factor(form, axes, logLengths, in.readDoubles(form.hasFrequencies() ? axes.length : 0), true);
    }

    void write(BinaryWriter out) {
        out.writeString(form.toString());
        out.writeInts(axes);
        out.writeDoubles(logLengths);
        out.writeDoubles(frequencies);
    }

    /** The log length scales, then the frequencies that are learned. */
    double[] parameters() {
        double[] parameters = Arrays.copyOf(logLengths, parameterCount());
        System.arraycopy(frequencies, 0, parameters, logLengths.length, parameters.length - logLengths.length);
        return parameters;
    }

    public int parameterCount() {
        return logLengths.length + (holdsFrequencies ? 0 : frequencies.length);
    }

    Factor with(double[] parameters, int from) {
        int middle = from + logLengths.length;
        return new Factor(
                form,
                axes,
                Arrays.copyOfRange(parameters, from, middle),
                holdsFrequencies ? frequencies : Arrays.copyOfRange(parameters, middle, from + parameterCount()),
                holdsFrequencies);
    }

    Factor stretched(double[] stretches) {
        double[] lengths = logLengths.clone();
        double[] slower = frequencies.clone();
        for (int index = 0; index < axes.length; index++) {
            // A periodic factor's length is measured on its circle, which a stretch leaves as it is.
            if (form.hasFrequencies()) {
                slower[index] /= stretches[axes[index]];
            } else {
                lengths[index] += Math.log(stretches[axes[index]]);
            }
        }
        return new Factor(form, axes, lengths, slower, holdsFrequencies);
    }

    /** How fast the features move along the factor's {@code index}th axis. */
    double speed(int index) {
        return (form.hasLengths() ? Math.exp(-logLengths[index]) : 1)
                * (form.hasFrequencies() ? Math.abs(frequencies[index]) : 1);
    }

    /** Feature by feature, the features of every point. */
    double[][] features(Points points) {
        if (form == Form.COSINE) {
            double[] phases = new double[points.count()];
            for (int index = 0; index < axes.length; index++) {
                Loops.addMultiples(phases, frequencies[index], points.column(axes[index]), phases.length);
            }
            return circle(phases, 1);
        }
        int width = form == Form.PERIODIC ? 2 : 1;
        double[][] features = new double[width * axes.length][];
        for (int index = 0; index < axes.length; index++) {
            double[] column = points.column(axes[index]);
            double rate = Math.exp(-logLengths[index]);
            if (form == Form.PERIODIC) {
                System.arraycopy(circle(times(column, frequencies[index]), rate), 0, features, width * index, width);
            } else {
                features[index] = times(column, rate);
            }
        }
        return features;
    }

    /** Turns the gradient by the features into that by the {@link #parameters}, which it adds from an index on. */
    void pullBack(Points points, double[][] features, double[][] byFeature, double[] gradient, int from) {
        int width = form == Form.PERIODIC ? 2 : 1;
        for (int feature = 0; form.hasLengths() && feature < features.length; feature++) {
            gradient[from + feature / width] -= Vectors.dot(features[feature], byFeature[feature]);
        }
        for (int index = 0; !holdsFrequencies && index < axes.length; index++) {
            int cosine = form == Form.PERIODIC ? 2 * index : 0;
            for (int point = 0; point < points.count(); point++) {
                double byPhase = features[cosine][point] * byFeature[cosine + 1][point]
                        - features[cosine + 1][point] * byFeature[cosine][point];
                gradient[from + logLengths.length + index] += byPhase * points.get(point, axes[index]);
            }
        }
    }

    private static double[] times(double[] values, double factor) {
        for (int i = 0; i < values.length; i++) {
            values[i] *= factor;
        }
        return values;
    }

    private static double[][] circle(double[] phases, double radius) {
        double[][] circle = new double[2][phases.length];
        for (int i = 0; i < phases.length; i++) {
            circle[0][i] = radius * Math.cos(phases[i]);
            circle[1][i] = radius * Math.sin(phases[i]);
        }
        return circle;
    }
}
