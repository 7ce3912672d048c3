package io.copse.kernels;

import java.util.function.Predicate;

/** The rules of the default that {@code scripts/benchmark rules} can switch off, to measure what each earns. Their numbers are in {@link Defaults}. */
public enum Rule {
    /** The variance's correction may bend at each signal's median. */
    BENDS,
    /** A number that names something gets a random effect. */
    CODES,
    /** A local family that fails on a thin sample is tried on rows that lie close together. */
    DENSE_SCREEN,
    /** Boosting starts from a line through the categories' effects. */
    EFFECT_LINE,
    /** The blend's weights are drawn towards even ones. */
    EVEN_WEIGHTS,
    /** Splits of log odds are chosen partly by weight, and not by Hessian alone. */
    FLAT_SEARCH,
    /** A small table is cross-validated in place of leave-one-out. */
    FOLDS_FOR_FEW_ROWS,
    /** The roughest kernel wins if it is clearly better across gaps. */
    GAP_TRIAL,
    /** Matérn cells of a large table are halved if that costs little. */
    HALVED_CELLS,
    /** Each tree member leaves some rows out of its learning. */
    HONEST_MEMBERS,
    /** A label may be modelled by its root or its logarithm. */
    LABEL_SCALE,
    /** Boosting stops a little later than is best for one fold. */
    LATER_STOP,
    /** A feature that leads along a line gets a linear term, which follows it beyond its range. */
    LEADING_LINE,
    /** Boosted trees may split on how common a level is. */
    LEVEL_COUNTS,
    /** Boosted trees know a common level by its rank. */
    LEVEL_RANKS,
    /** Leave-one-out errors are raised for the kernel's tuned lengths. */
    LEVERAGE,
    /** Leaves of log odds have a weaker prior. */
    LOGIT_PRECISION,
    /** Length scales have a narrower prior where rows are few. */
    NARROW_PRIOR,
    /** The default's Matérn experts make do with small blocks and cells where large ones add little. */
    QUICK_SEARCH,
    /** For a rare class, a level needs more rows to count as common. */
    RARE_OUTCOME_LEVELS,
    /** A scale must also lower a rough fit's error. */
    SCALE_TRIAL,
    /** A local family that earns no weight on a sample is not trained. */
    SCREEN,
    /** A large table gets a second search for its kernel, which starts from a trend. */
    SECOND_SEARCH,
    /** A rough fit sets the rate of boosting. */
    SKETCHED_RATE,
    /** Boosting is skipped if a rough fit adds nothing. */
    SKIP_BOOSTING,
    /** The squared exponential kernel must win by a margin. */
    SMOOTHEST_MARGIN,
    /** A family gains weight where it is more confident than usual. */
    TILT,
    /** The default has tree experts beside its Matérn ones. */
    TREE_EXPERTS;
    private static volatile Predicate<Rule> switches = rule -> true;

    /** For benchmarks: decides, in this JVM, which rules apply. It is asked only where a rule would make a difference. */
    public static void switchBy(Predicate<Rule> on) {
        switches = on;
    }

    public boolean isOn() {
        return switches.test(this);
    }
}
