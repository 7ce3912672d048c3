/**
 * The command line. Its commands, flags, outputs and exit codes are public API, and so is the name of the main class,
 * {@link io.copse.cli.Copse}. The packages below this one are internal.
 */
package io.copse.cli;
