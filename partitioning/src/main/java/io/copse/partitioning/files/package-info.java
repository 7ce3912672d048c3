/** Internal: files and folders, wherever they are. */
package io.copse.partitioning.files;
