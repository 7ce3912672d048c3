/** Banded matrices and their reverse-mode derivatives, after Durrande, Adam, Bordeaux, Eleftheriadis and Hensman (2019). */
package io.copse.kernels.specialist.shared.banded;
