package io.copse;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.copse.partitioning.methods.local.ExpertFamily;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.copse");

    @Test
    void theMathematicsAndTheScorerKnowNothingOfSpark() {
        noClasses()
                .that()
                .resideInAnyPackage("io.copse.kernels..", "io.copse.partitioning..", "io.copse.scorer..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..", "io.copse.spark..")
                .check(CLASSES);
    }

    @Test
    void theStagesKnowNothingOfTheCommandLine() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.copse.cli..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.copse.cli..", "picocli..")
                .check(CLASSES);
    }

    @Test
    void sparkAndFusionKnowNoFamily() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "io.copse.spark..",
                        "io.copse.cli..",
                        "io.copse.partitioning.local..",
                        "io.copse.partitioning.format..")
                .should()
                .dependOnClassesThat(JavaClass.Predicates.implement(ExpertFamily.class))
                .check(CLASSES);
    }

    @Test
    void noScalaCollectionTiesTheSourceToOneScalaVersion() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAPackage("scala.collection..")
                .check(CLASSES);
    }
}
