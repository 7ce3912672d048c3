/** Internal: cutting rows into cells, and finding a cell's neighbours. */
package io.copse.partitioning.kdtree;
