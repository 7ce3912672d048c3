/** A Matérn field on a network, whose precision is banded. */
package io.copse.kernels.specialist.graph;
