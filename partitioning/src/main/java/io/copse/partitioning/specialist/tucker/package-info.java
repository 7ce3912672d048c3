/** The variational GP on a grid, as a method. */
package io.copse.partitioning.specialist.tucker;
