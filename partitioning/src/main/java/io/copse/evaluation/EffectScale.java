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

    /** A curve's value, moved by a doubt about rows of this mean. For an amount the doubt is relative, and leaves it positive. */
    double away(double value, double doubt, double mean) {
        if (least < 0 || isShare()) {
            return clamp(value + doubt);
        }
        double factor = 1 + Math.abs(doubt) / inside(mean);
        return clamp(doubt < 0 ? value / factor : value * factor);
    }

    double restore(double linked) {
        return clamp(least < 0 ? linked : isShare() ? 1 / (1 + Math.exp(-linked)) : Math.exp(linked));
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

    private double clamp(double value) {
        return Math.max(least, Math.min(greatest, value));
    }
}
