/** Internal: tells the user, on standard error, what a command is doing and how long it may take. */
package io.copse.cli.progress;
