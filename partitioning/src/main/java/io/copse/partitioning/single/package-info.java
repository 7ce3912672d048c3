/** Internal: what families share whose whole model is one small GP, with no cells and nothing to fuse. */
package io.copse.partitioning.single;
