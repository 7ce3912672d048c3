package io.copse;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.copse.partitioning.calibration.Calibration;
import io.copse.partitioning.local.ExpertFamily;
import io.copse.partitioning.local.LocalExperts;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.registry.Methods;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.copse");

    @Test
    void theMathematicsAndTheScorerKnowNothingOfSpark() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "io.copse.kernels..", "io.copse.partitioning..", "io.copse.scorer..", "io.copse.cotraining..")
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
    void noPackagesFormACycle() {
        slices().matching("io.copse.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    /** A method may use its own mathematics and what is shared, and only the registry may use the method. */
    @Test
    void aMethodIsKnownOnlyToItselfAndTheRegistry() {
        List<String> trespasses = CLASSES.stream()
                .filter(user -> !user.getPackageName().equals(Methods.class.getPackageName()))
                .flatMap(user -> user.getDirectDependenciesFromSelf().stream())
                .filter(use -> {
                    String used = methodOf(use.getTargetClass().getBaseComponentType());
                    // Changepoints are no expert: they have a stage and a command of their own.
                    boolean ownStage = used.equals("changepoint")
                            && use.getOriginClass().getPackageName().matches("io.copse.(spark|cli).*");
                    // So has co-training.
                    boolean party = used.equals("cotrained")
                            && use.getOriginClass().getPackageName().equals("io.copse.cotraining");
                    return !used.isEmpty() && !ownStage && !party && !used.equals(methodOf(use.getOriginClass()));
                })
                .map(Object::toString)
                .toList();
        assertThat(trespasses).isEmpty();
    }

    @Test
    void everyMethodIsInAPackageOfItsOwnAndInTheRegistry() {
        List<JavaClass> methods = CLASSES.stream()
                .filter(type -> !type.isInterface()
                        && !type.isEquivalentTo(LocalExperts.class)
                        && (type.isAssignableTo(Method.class) || type.isAssignableTo(ExpertFamily.class)))
                .toList();
        assertThat(methods.stream().map(ArchitectureTest::methodOf))
                .doesNotContain("")
                .doesNotHaveDuplicates();
        assertThat(CLASSES.get(Methods.class).getDirectDependenciesFromSelf().stream()
                        .map(use -> use.getTargetClass()))
                .containsAll(methods);
    }

    @Test
    void likelihoodsKnowNothingOfInference() {
        noClasses()
                .that()
                .resideInAPackage("io.copse.kernels.likelihood")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "io.copse.kernels.gp..", "io.copse.kernels.statespace..", "io.copse.kernels.covariance..")
                .check(CLASSES);
    }

    @Test
    void onlyTheTrainerCalibrates() {
        noClasses()
                .that()
                .resideInAPackage("io.copse.partitioning.methods..")
                .should()
                .dependOnClassesThat()
                .areAssignableTo(Calibration.class)
                .check(CLASSES);
    }

    @Test
    void onlyTheOptimiserBringsScalaIntoTheMathematics() {
        noClasses()
                .that()
                .resideInAnyPackage("io.copse.kernels..", "io.copse.partitioning..", "io.copse.scorer..")
                .and()
                .resideOutsideOfPackage("io.copse.kernels.optimize")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("scala..", "breeze..")
                .check(CLASSES);
    }

    /** The name of the method that a class belongs to; empty for a shared class. */
    private static String methodOf(JavaClass type) {
        Matcher own = Pattern.compile(
                        "io\\.copse\\.\\w+\\.(?:specialist\\.(?!shared|suggest)|(?=tree|matern|kalman|boosting))(\\w+)")
                .matcher(type.getPackageName());
        return own.lookingAt() ? own.group(1) : "";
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
