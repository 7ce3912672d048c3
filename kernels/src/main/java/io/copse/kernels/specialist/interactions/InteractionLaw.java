package io.copse.kernels.specialist.interactions;

import java.util.Locale;

/** The unknown functions whose sum is a particle's next velocity along an axis. */
public enum InteractionLaw {
    /** Of the particle's own velocity along that axis. */
    PERSISTENCE,
    /** Of a neighbour's velocity along that axis, averaged over the neighbours and the particle itself. */
    ALIGNMENT,
    /** Of the distance to a neighbour, and directed towards it. */
    ATTRACTION;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
