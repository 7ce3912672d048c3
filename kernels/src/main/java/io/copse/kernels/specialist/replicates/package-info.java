/** Many trials, as a shared curve, the effects of treatments, and a curve for each trial (Barthelmé, "Fast matrix computations for functional additive models"). */
package io.copse.kernels.specialist.replicates;
