/**
 * Internal: the seam between an expert family and the rest. A family learns an {@link
 * io.copse.kernels.expert.ExpertPrior} from a sample; the prior fits an {@link io.copse.kernels.expert.Expert} to each
 * block of rows.
 */
package io.copse.kernels.expert;
