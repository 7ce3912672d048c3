/** Many trials on one grid, as a shared curve plus one for each trial (Barthelmé, "Fast matrix computations for functional additive models"). */
package io.copse.kernels.specialist.replicates;
