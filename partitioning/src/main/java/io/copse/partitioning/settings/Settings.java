package io.copse.partitioning.settings;

import java.io.Serializable;
import java.util.Map;
import java.util.TreeMap;

/**
 * The user's choices for one fit; the stage's params of the same names document them. A zero or an empty text leaves
 * the choice to the family.
 *
 * @param edges of the network that a node column refers to
 * @param expertOptions choices that only one family understands, by name
 */
public record Settings(
        String expert,
        long seed,
        int maxExpertRows,
        int correlationDegree,
        String fusion,
        boolean calibrate,
        String kernel,
        Map<String, String> expertOptions,
        String likelihood,
        Edges edges,
        Premises premises,
        double timeLimit)
        implements Serializable {

    public static Settings of(String expert) {
        return new Settings(expert, 0, 0, 0, "cpoe", true, "", Map.of(), "auto", Edges.NONE, Premises.NONE, 0);
    }

    public Settings withExpert(String value) {
        return new Settings(
                value,
                seed,
                maxExpertRows,
                correlationDegree,
                fusion,
                calibrate,
                kernel,
                expertOptions,
                likelihood,
                edges,
                premises,
                timeLimit);
    }

    public Settings withSeed(long value) {
        return new Settings(
                expert,
                value,
                maxExpertRows,
                correlationDegree,
                fusion,
                calibrate,
                kernel,
                expertOptions,
                likelihood,
                edges,
                premises,
                timeLimit);
    }

    public Settings withCells(int rows, int degree) {
        return new Settings(
                expert,
                seed,
                rows,
                degree,
                fusion,
                calibrate,
                kernel,
                expertOptions,
                likelihood,
                edges,
                premises,
                timeLimit);
    }

    public Settings withFusion(String value) {
        return new Settings(
                expert,
                seed,
                maxExpertRows,
                correlationDegree,
                value,
                calibrate,
                kernel,
                expertOptions,
                likelihood,
                edges,
                premises,
                timeLimit);
    }

    public Settings withCalibrate(boolean value) {
        return new Settings(
                expert,
                seed,
                maxExpertRows,
                correlationDegree,
                fusion,
                value,
                kernel,
                expertOptions,
                likelihood,
                edges,
                premises,
                timeLimit);
    }

    public Settings withKernel(String value) {
        return new Settings(
                expert,
                seed,
                maxExpertRows,
                correlationDegree,
                fusion,
                calibrate,
                value,
                expertOptions,
                likelihood,
                edges,
                premises,
                timeLimit);
    }

    public Settings withLikelihood(String value) {
        return new Settings(
                expert,
                seed,
                maxExpertRows,
                correlationDegree,
                fusion,
                calibrate,
                kernel,
                expertOptions,
                value,
                edges,
                premises,
                timeLimit);
    }

    public Settings withOption(String name, String value) {
        Map<String, String> options = new TreeMap<>(expertOptions);
        options.put(name, value);
        return new Settings(
                expert,
                seed,
                maxExpertRows,
                correlationDegree,
                fusion,
                calibrate,
                kernel,
                options,
                likelihood,
                edges,
                premises,
                timeLimit);
    }

    public Settings withEdges(Edges value) {
        return new Settings(
                expert,
                seed,
                maxExpertRows,
                correlationDegree,
                fusion,
                calibrate,
                kernel,
                expertOptions,
                likelihood,
                value,
                premises,
                timeLimit);
    }

    public Settings withPremises(Premises value) {
        return new Settings(
                expert,
                seed,
                maxExpertRows,
                correlationDegree,
                fusion,
                calibrate,
                kernel,
                expertOptions,
                likelihood,
                edges,
                value,
                timeLimit);
    }

    public Settings withTimeLimit(double seconds) {
        return new Settings(
                expert,
                seed,
                maxExpertRows,
                correlationDegree,
                fusion,
                calibrate,
                kernel,
                expertOptions,
                likelihood,
                edges,
                premises,
                seconds);
    }
}
