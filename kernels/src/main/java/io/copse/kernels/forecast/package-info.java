/** What turns the GPs of a series into a forecast: its scale, its outliers, and the lessons of rolling origins. */
package io.copse.kernels.forecast;
