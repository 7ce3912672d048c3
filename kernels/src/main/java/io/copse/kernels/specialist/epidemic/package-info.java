/** A compartment model with a GP on its residuals (Li and Gu, 2021, "Robust estimation of SARS-CoV-2 epidemic in US counties"). */
package io.copse.kernels.specialist.epidemic;
