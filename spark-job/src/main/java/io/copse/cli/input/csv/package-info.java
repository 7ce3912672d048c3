/**
 * Internal. Reads CSV files as people save them: finds the encoding, delimiter and header, decides what each column
 * holds and parses its values. Where a file could mean two things, it stops and names the flag that settles it.
 *
 * <p>Nothing here uses Spark or Hadoop, so the same code reads a small file on the driver and a range of a large one in
 * a task.
 */
package io.copse.cli.input.csv;
