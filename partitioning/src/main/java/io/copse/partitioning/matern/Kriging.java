package io.copse.partitioning.matern;

import io.copse.kernels.data.Units;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.KernelSearch;
import io.copse.partitioning.table.Surface;

/**
 * The families of Matérn experts that krige a map (Cressie, "Statistics for Spatial Data", 1993, chapter 3). Their
 * covariance is fitted by likelihood, and not to a binned variogram.
 */
public final class Kriging {
    private Kriging() {}

    /** With a linear drift in the other features, for a map that has some. */
    public static MaternFamily universal() {
        return new MaternFamily(
                Declaration.of("universal kriging", "maps with covariates"),
                KernelSearch::findOnMap,
                units -> units.isMap() && units.covariates().length > 0);
    }

    /** For every map. Single rows that are left out favour smoothness and drifts which fail across gaps, where this is safe. */
    public static MaternFamily ordinary() {
        return new MaternFamily(
                Declaration.of("ordinary kriging", "rough maps", Surface.OPTION),
                KernelSearch::findOrdinary,
                Units::isMap);
    }

    /** For a map without covariates. With them, universal kriging chooses its smoothness. */
    public static MaternFamily smooth() {
        return new MaternFamily(
                Declaration.of("smooth kriging", "smooth maps"),
                KernelSearch::findSmoothOnMap,
                units -> units.isMap() && units.covariates().length == 0);
    }
}
