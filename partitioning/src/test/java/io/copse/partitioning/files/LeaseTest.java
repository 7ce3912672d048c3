package io.copse.partitioning.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LeaseTest {
    @Test
    void aLeaseHasOneHolderUntilItEndsOrLapses(@TempDir Path folder) throws IOException {
        LocalLocation file = new LocalLocation(folder + "/lock");
        Closeable first = Lease.tryOn(file).orElseThrow();
        assertThat(Lease.tryOn(file)).isEmpty();
        first.close();
        assertThat(folder).isEmptyDirectory();

        Files.createFile(file.path()).toFile().setLastModified(0);
        Lease.tryOn(file).orElseThrow().close();
    }
}
