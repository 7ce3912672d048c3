/** Internal: rasters with gaps. The grid is recognised from the coordinates and solved in overlapping tiles. */
package io.copse.partitioning.specialist.lattice;
