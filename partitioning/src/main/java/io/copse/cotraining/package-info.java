/** Public API: two parties improve their models by exchanging files of predictions. It needs no Spark session. */
package io.copse.cotraining;
