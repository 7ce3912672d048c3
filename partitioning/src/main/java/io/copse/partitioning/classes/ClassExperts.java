package io.copse.partitioning.classes;

import io.copse.partitioning.methods.AlignedMethod;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.GlobalFamily;
import java.util.Optional;

/** What an expert's name means for classes: local experts, a global family, or both. */
public record ClassExperts(Declaration declaration, Optional<AlignedMethod> local, Optional<GlobalFamily> global) {}
