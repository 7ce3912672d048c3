package io.copse.kernels.statespace;

/** The transition of up to three states, as an unrolled 3 x 3 matrix. */
final class SmallTransition extends Transition {
    private static final int WIDTH = StateLayout.UNROLLED;

    private final double[] forward = new double[WIDTH * WIDTH];
    private final double[] guard = new double[WIDTH];

    /** For each block and copy, where its entries go in {@link #forward}. */
    private final int[][] positions;

    SmallTransition(StateSpaceModel model) {
        super(model);
        positions = new int[layout.blockCount()][];
        for (int block = 0; block < positions.length; block++) {
            int size = layout.size(block);
            int start = layout.start(block);
            positions[block] = new int[(layout.start(block + 1) - start) * size];
            for (int entry = 0; entry < positions[block].length; entry++) {
                int row = start + entry / size;
                positions[block][entry] = row * WIDTH + start + entry / (size * size) * size + entry % size;
                guard[row] = size > 1 ? ROUNDING_GUARD : 0;
            }
        }
    }

    @Override
    void refresh() {
        for (int block = 0; block < positions.length; block++) {
            double[] matrix = matrices[block];
            int[] targets = positions[block];
            for (int entry = 0; entry < targets.length; entry++) {
                // Only a block of one state can have copies here.
                forward[targets[entry]] = matrix[matrix.length == 1 ? 0 : entry];
            }
        }
    }

    @Override
    public void apply(double[] vector) {
        multiply(vector, WIDTH, 1);
    }

    @Override
    public void applyTransposed(double[] vector) {
        multiply(vector, 1, WIDTH);
    }

    @Override
    void applyToRows(double[][] matrix) {
        double[] a = forward;
        for (int column = 0; column < WIDTH; column++) {
            double x = matrix[0][column];
            double y = matrix[1][column];
            double z = matrix[2][column];
            matrix[0][column] = a[0] * x + a[1] * y + a[2] * z;
            matrix[1][column] = a[3] * x + a[4] * y + a[5] * z;
            matrix[2][column] = a[6] * x + a[7] * y + a[8] * z;
        }
    }

    @Override
    void propagate(double[][] covariance) {
        double[] a = forward;
        sandwich(covariance, WIDTH, 1);
        double[] first = covariance[0];
        double[] second = covariance[1];
        double[] third = covariance[2];
        first[0] += guard[0] + (1 - (a[0] * a[0] + a[1] * a[1] + a[2] * a[2]));
        second[1] += guard[1] + (1 - (a[3] * a[3] + a[4] * a[4] + a[5] * a[5]));
        third[2] += guard[2] + (1 - (a[6] * a[6] + a[7] * a[7] + a[8] * a[8]));
        first[1] -= a[0] * a[3] + a[1] * a[4] + a[2] * a[5];
        first[2] -= a[0] * a[6] + a[1] * a[7] + a[2] * a[8];
        second[2] -= a[3] * a[6] + a[4] * a[7] + a[5] * a[8];
        mirror(covariance);
    }

    @Override
    void propagateBack(double[][] curvature) {
        sandwich(curvature, 1, WIDTH);
        mirror(curvature);
    }

    /** Multiplies by the matrix whose entry (i, j) is {@code forward[i * down + j * across]}. */
    private void multiply(double[] vector, int down, int across) {
        double x = vector[0];
        double y = vector[1];
        double z = vector[2];
        vector[0] = rowTimes(0, across, x, y, z);
        vector[1] = rowTimes(down, across, x, y, z);
        vector[2] = rowTimes(2 * down, across, x, y, z);
    }

    /** Replaces the upper triangle of a symmetric M by that of {@code B M B'}, for B as in {@link #multiply}. */
    private void sandwich(double[][] matrix, int down, int across) {
        double[] first = matrix[0];
        double[] second = matrix[1];
        double[] third = matrix[2];
        double m00 = first[0];
        double m01 = first[1];
        double m02 = first[2];
        double m11 = second[1];
        double m12 = second[2];
        double m22 = third[2];

        double x = rowTimes(0, across, m00, m01, m02);
        double y = rowTimes(0, across, m01, m11, m12);
        double z = rowTimes(0, across, m02, m12, m22);
        first[0] = rowTimes(0, across, x, y, z);
        first[1] = rowTimes(down, across, x, y, z);
        first[2] = rowTimes(2 * down, across, x, y, z);

        x = rowTimes(down, across, m00, m01, m02);
        y = rowTimes(down, across, m01, m11, m12);
        z = rowTimes(down, across, m02, m12, m22);
        second[1] = rowTimes(down, across, x, y, z);
        second[2] = rowTimes(2 * down, across, x, y, z);

        x = rowTimes(2 * down, across, m00, m01, m02);
        y = rowTimes(2 * down, across, m01, m11, m12);
        z = rowTimes(2 * down, across, m02, m12, m22);
        third[2] = rowTimes(2 * down, across, x, y, z);
    }

    private double rowTimes(int at, int across, double x, double y, double z) {
        return forward[at] * x + forward[at + across] * y + forward[at + 2 * across] * z;
    }

    private static void mirror(double[][] matrix) {
        matrix[1][0] = matrix[0][1];
        matrix[2][0] = matrix[0][2];
        matrix[2][1] = matrix[1][2];
    }
}
