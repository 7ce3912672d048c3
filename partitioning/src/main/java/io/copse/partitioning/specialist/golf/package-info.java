/** {@code --expert golf}: gaps in a raster or a space-time cube, with tiles and chains as tasks. */
package io.copse.partitioning.specialist.golf;
