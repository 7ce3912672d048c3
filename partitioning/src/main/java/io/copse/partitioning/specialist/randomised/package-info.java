/** The variational GP with randomised gradients, as a method. */
package io.copse.partitioning.specialist.randomised;
