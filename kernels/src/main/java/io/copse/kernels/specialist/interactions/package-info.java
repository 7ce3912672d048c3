/** Interaction laws, learned from the tracks of particles. Each observed velocity mixes many values of a few unknown functions of one input. */
package io.copse.kernels.specialist.interactions;
