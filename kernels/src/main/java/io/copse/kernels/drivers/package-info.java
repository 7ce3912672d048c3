/** What moves many series alike: the calendar and the covariates, learned once for all and adapted to each. */
package io.copse.kernels.drivers;
