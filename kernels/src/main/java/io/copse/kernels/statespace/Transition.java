package io.copse.kernels.statespace;

/** A model's matrix A for one gap at a time, kept while the gap repeats. All operations work in place. */
public abstract sealed class Transition permits SmallTransition, BlockTransition {
    /**
     * Over a gap far below the length scale, rounding can leave {@code I - A A'} slightly negative, and a million such
     * steps would make a variance negative too. A few units in the last place on its diagonal prevent that.
     */
    static final double ROUNDING_GUARD = 1e-15;

    final StateLayout layout;
    final double[][] matrices;
    private final StateSpaceModel model;
    private double gap = Double.NaN;

    Transition(StateSpaceModel model) {
        this.model = model;
        layout = model.layout();
        matrices = layout.newMatrices();
    }

    public static Transition of(StateSpaceModel model) {
        return model.layout().width() == StateLayout.UNROLLED ? new SmallTransition(model) : new BlockTransition(model);
    }

    /** Makes this the transition over a gap; false if there is none, because times are tied or one of them is NaN. */
    public final boolean span(double newGap) {
        if (newGap > 0 && newGap != gap) {
            gap = newGap;
            for (int block = 0; block < matrices.length; block++) {
                model.transition(block, gap, matrices[block]);
            }
            refresh();
        }
        return newGap > 0;
    }

    /** Follows a change of {@link #matrices}. */
    abstract void refresh();

    /** {@code A v}. */
    public abstract void apply(double[] vector);

    /** {@code A' v}. */
    public abstract void applyTransposed(double[] vector);

    /** {@code A M}. */
    abstract void applyToRows(double[][] matrix);

    /** {@code A P A' + I - A A'}: a covariance one gap later. */
    abstract void propagate(double[][] covariance);

    /** {@code A' N A}: a curvature one gap earlier. */
    abstract void propagateBack(double[][] curvature);
}
