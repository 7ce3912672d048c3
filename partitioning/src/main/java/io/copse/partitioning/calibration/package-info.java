/** Internal: learns from held-out rows how to blend families and how wide intervals should be. */
package io.copse.partitioning.calibration;
