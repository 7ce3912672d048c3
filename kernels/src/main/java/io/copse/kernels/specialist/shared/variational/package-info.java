/** What the variational GPs share: their kernel, the normal equations of their mean, and their error bars. */
package io.copse.kernels.specialist.shared.variational;
