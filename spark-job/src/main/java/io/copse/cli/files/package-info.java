/** Internal: files and folders, on the local disk or wherever Hadoop can reach. */
package io.copse.cli.files;
