/** Internal: the user's input, CSV or Parquet, as named and typed columns. */
package io.copse.cli.input;
