/** Co-training: a GP that also learns from another party's predictions, and the noise that keeps those private. */
package io.copse.kernels.specialist.cotrained;
