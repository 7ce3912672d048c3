package io.copse.kernels.tree;

/**
 * Finds where queries leave a trie without walking down it. The leaves are in key order, so the one that shares most
 * ranks with a query is next to the place where the query would be inserted. The leading ranks of each leaf are held as
 * one number, which nearly always settles the search.
 */
final class LeafIndex {
    /** Searches advance side by side, so that their cache misses overlap. */
    private static final int LANES = 256;

    private final ChunkTable leadingRanks;
    private final long[] prefixes;
    private final Keys keys;

    private final int[] order;
    private final int[] rankOfBit;

    /** @param keys of the leaves, ascending under the bit order */
    LeafIndex(Keys keys, int[] order) {
        this.keys = keys;
        this.order = order;
        leadingRanks = ChunkTable.of(order, 0, Long.SIZE - 1);
        prefixes = new long[keys.count()];
        leadingRanks.permuteAll(keys, prefixes);
        rankOfBit = new int[order.length];
        for (int rank = 0; rank < order.length; rank++) {
            rankOfBit[order[rank]] = rank;
        }
    }

    Exits locate(Keys queries) {
        long[] sought = new long[queries.count()];
        leadingRanks.permuteAll(queries, sought);
        Exits exits = new Exits(new int[sought.length], new int[sought.length]);
        for (int from = 0; from < sought.length; from += LANES) {
            int to = Math.min(sought.length, from + LANES);
            findLastNotAbove(sought, from, to, exits.leaves);
            for (int query = from; query < to; query++) {
                int below = exits.leaves[query];
                int above = Math.min(below + 1, prefixes.length - 1);
                int leaf = (prefixes[above] ^ sought[query]) < (prefixes[below] ^ sought[query]) ? above : below;
                if (prefixes[leaf] == sought[query] && order.length < Long.SIZE) {
                    exits.leaves[query] = leaf;
                    exits.ranks[query] = order.length;
                } else if (prefixes[leaf] == sought[query]) {
                    settleTie(queries, query, below, exits);
                } else {
                    exits.leaves[query] = leaf;
                    exits.ranks[query] = ChunkTable.firstDifference(prefixes[leaf], sought[query]);
                }
            }
        }
        return exits;
    }

    /** A binary search without branches; it leaves 0 for a prefix below all others. */
    private void findLastNotAbove(long[] sought, int from, int to, int[] found) {
        for (int span = prefixes.length; span > 1; span -= span / 2) {
            int half = span / 2;
            for (int query = from; query < to; query++) {
                int overshoots = (int) ((sought[query] - prefixes[found[query] + half]) >> (Long.SIZE - 1));
                found[query] += half & ~overshoots;
            }
        }
    }

    /** Searches the leaves that have the query's prefix, of which {@code last} is the last, by their whole keys. */
    private void settleTie(Keys queries, int query, int last, Exits exits) {
        int reach = 1;
        while (reach <= last && prefixes[last - reach] == prefixes[last]) {
            reach *= 2;
        }
        exits.ranks[query] = -1;
        for (int low = Math.max(0, last - reach + 1), high = last; low <= high; ) {
            int leaf = (low + high) >>> 1;
            int rank = firstDifferingRank(queries, query, leaf);
            if (rank > exits.ranks[query]) {
                exits.ranks[query] = rank;
                exits.leaves[query] = leaf;
            }
            if (rank == order.length) {
                return;
            } else if (queries.bit(query, order[rank]) == 1) {
                low = leaf + 1;
            } else {
                high = leaf - 1;
            }
        }
    }

    private int firstDifferingRank(Keys queries, int query, int leaf) {
        int first = order.length;
        int width = queries.width();
        for (int word = 0; word < width; word++) {
            long differing = queries.words()[query * width + word] ^ keys.words()[leaf * width + word];
            for (; differing != 0; differing &= differing - 1) {
                first = Math.min(first, rankOfBit[word * Long.SIZE + Long.numberOfTrailingZeros(differing)]);
            }
        }
        return first;
    }

    /**
     * For each query, a leaf that shares most ranks with it.
     *
     * @param ranks the first at which the two differ; the number of bits if none does
     */
    record Exits(int[] leaves, int[] ranks) {}
}
