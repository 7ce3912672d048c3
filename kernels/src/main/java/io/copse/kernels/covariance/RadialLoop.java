package io.copse.kernels.covariance;

import java.util.Optional;

/** The inner loop of a {@link RadialSum}. Every implementation gives the same bits. */
interface RadialLoop {

    /** Fills a scan's squared distances and correlations for its query, and the parts of the weighted sum. */
    void run(Form form, double[][] centres, double[] weights, RadialSum.Scan scan);

    /** The Vector API, if the JVM has it switched on and has the compiler without which it crawls. */
    static RadialLoop choose() {
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()
                || System.getProperty("java.vm.info", "").matches(".*(interpreted|emulated-client).*")) {
            return new PlainRadialLoop();
        }
        return vectorised().orElseGet(PlainRadialLoop::new);
    }

    /** Empty if this JDK or processor cannot run it. */
    static Optional<RadialLoop> vectorised() {
        try {
            return Optional.of(Class.forName(RadialLoop.class.getPackageName() + ".VectorRadialLoop")
                    .asSubclass(RadialLoop.class)
                    .getDeclaredConstructor()
                    .newInstance());
        } catch (ReflectiveOperationException | LinkageError unusable) {
            return Optional.empty();
        }
    }
}
