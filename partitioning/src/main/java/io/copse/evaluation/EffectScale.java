package io.copse.evaluation;

import java.util.Arrays;

/** The scale on which effects add up within a label's range: log odds for a share, logarithms for an amount, and otherwise its own. */
record EffectScale(double least, double greatest) {
    /** The part of the range by which a value keeps clear of 0 and 1. */
    private static final double CLEARANCE = 1e-12;

    private static final int HALVINGS = 60;

    double link(double value) {
        return least < 0 ? value : Math.log(isShare() ? inside(value) / (1 - inside(value)) : inside(value));
    }

    /** Of several rows. Amounts count by their size; shares near 0 and 1 would hide each other's changes in a mean. */
    double level(double[] values) {
        return isShare()
                ? Arrays.stream(values).map(this::link).average().orElseThrow()
                : link(Arrays.stream(values).average().orElseThrow());
    }

    /** Of the link. */
    double slope(double value) {
        return least < 0 ? 1 : 1 / (isShare() ? inside(value) * (1 - inside(value)) : inside(value));
    }

    /** Never beyond the range. */
    double restore(double linked) {
        return Math.max(
                least,
                Math.min(greatest, least < 0 ? linked : isShare() ? 1 / (1 + Math.exp(-linked)) : Math.exp(linked)));
    }

    /** What must be added to linked values so that, restored, they have this mean. */
    double shiftToAverage(double[] linked, double mean) {
        double low = link(mean) - Arrays.stream(linked).max().orElseThrow();
        double high = link(mean) - Arrays.stream(linked).min().orElseThrow();
        for (int halving = 0; halving < HALVINGS; halving++) {
            double shift = (low + high) / 2;
            if (Arrays.stream(linked)
                            .map(value -> restore(value + shift))
                            .average()
                            .orElseThrow()
                    < mean) {
                low = shift;
            } else {
                high = shift;
            }
        }
        return low;
    }

    private boolean isShare() {
        return greatest == 1;
    }

    private double inside(double value) {
        return Math.max(Math.max(Double.MIN_NORMAL, CLEARANCE * greatest), Math.min((1 - CLEARANCE) * greatest, value));
    }
}
