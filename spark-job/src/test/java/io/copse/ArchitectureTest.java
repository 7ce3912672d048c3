package io.copse;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.copse.partitioning.Trainer;
import io.copse.partitioning.calibration.Calibration;
import io.copse.partitioning.format.StageState;
import io.copse.partitioning.local.ExpertFamily;
import io.copse.partitioning.local.LocalExperts;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.registry.Methods;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.BlockIterator;
import io.copse.partitioning.table.Columns;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.copse");

    /** Everything in the modules kernels and partitioning. */
    private static final DescribedPredicate<JavaClass> LIBRARY =
            resideOutsideOfPackages("io.copse.spark..", "io.copse.cli..");

    private static final DescribedPredicate<JavaClass> FRONT_ENDS = resideInAnyPackage(
            "io.copse.api",
            "io.copse.scorer",
            "io.copse.python",
            "io.copse.cotraining",
            "io.copse.spark..",
            "io.copse.cli..");

    /** The internal classes that a front end may use: a model's input, output and storage. */
    private static final String OUTSIDE = "io\\.copse\\.("
            + String.join(
                    "|",
                    "kernels\\.(data|likelihood)\\..*",
                    "kernels\\.(linalg\\.(Backends|Matrix)|text\\.BriefText)",
                    "partitioning\\.(engine|files|format|model|settings|table)\\..*",
                    "partitioning\\.series\\.Horizon")
            + ")";

    private static final DescribedPredicate<JavaClass> METHODS =
            describe("belong to a method", type -> !methodOf(type).isEmpty());
    private static final DescribedPredicate<JavaClass> SPECIALISTS = resideInAPackage("io.copse.*.specialist..");

    @Test
    void theMathematicsAndTheScorerKnowNothingOfSpark() {
        noClasses()
                .that(LIBRARY)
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
    void frontEndsLeaveColumnsAndFittingToTraining() {
        noClasses()
                .that(FRONT_ENDS)
                .should()
                .callCodeUnitWhere(describe(
                        "makes Columns",
                        call -> call.getTargetOwner().isEquivalentTo(Columns.class)
                                && (call.getName().equals("<init>")
                                        || call.getTarget().getRawReturnType().isEquivalentTo(Columns.class))))
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Trainer.class, BlockIterator.class)
                .orShould()
                .callMethod(StageState.class, "of", Columns.class, Settings.class)
                .check(CLASSES);
    }

    /** What is not listed, such as methods, calibration, encoding and the ensemble, may change without them. */
    @Test
    void frontEndsSeeOnlyTheOutsideOfAModel() {
        List<String> trespasses = CLASSES.stream()
                .filter(FRONT_ENDS)
                .flatMap(user -> user.getDirectDependenciesFromSelf().stream())
                .filter(use -> !hasItsOwnCommand(use))
                .filter(use -> {
                    JavaClass used = use.getTargetClass().getBaseComponentType();
                    return used.getName().matches("io\\.copse\\.(kernels|partitioning)\\..*")
                            && !used.getName().matches(OUTSIDE);
                })
                .map(Object::toString)
                .toList();
        assertThat(trespasses).isEmpty();
    }

    @Test
    void theHeartKnowsNothingOfTheSpecialists() {
        List<String> trespasses = CLASSES.stream()
                .filter(SPECIALISTS.negate())
                .filter(user -> !user.isEquivalentTo(Methods.class))
                .flatMap(user -> user.getDirectDependenciesFromSelf().stream())
                .filter(use -> SPECIALISTS.test(use.getTargetClass().getBaseComponentType()) && !hasItsOwnCommand(use))
                .map(Object::toString)
                .toList();
        assertThat(trespasses).isEmpty();
    }

    /** Changepoints, suggestions and co-training are more than an expert, so their front ends know them. */
    private static boolean hasItsOwnCommand(Dependency use) {
        String user = use.getOriginClass().getName();
        String used = use.getTargetClass().getBaseComponentType().getPackageName();
        return (used.endsWith(".specialist.changepoint")
                        && user.matches("io.copse.(spark|cli|training)\\..*(Changepoint|OnlineDetection).*"))
                || (used.matches(".*\\.specialist\\.(suggest|shared\\.acquisition)")
                        && user.matches("io.copse.(scorer|python)\\..*"))
                || (used.endsWith(".specialist.cotrained") && user.startsWith("io.copse.cotraining."));
    }

    /** The drivers of a forecast are grown by the tables' booster, whose mathematics alone they use. */
    private static boolean growsPooledTrees(Dependency use) {
        return use.getOriginClass().getPackageName().equals("io.copse.kernels.drivers")
                && use.getTargetClass().getBaseComponentType().getPackageName().equals("io.copse.kernels.boosting");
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
                // Readers of older formats put today's heads together.
                .filter(user -> !user.getPackageName().endsWith(".format.legacy"))
                .flatMap(user -> user.getDirectDependenciesFromSelf().stream())
                .filter(use -> {
                    String used = methodOf(use.getTargetClass().getBaseComponentType());
                    return !used.isEmpty()
                            && !hasItsOwnCommand(use)
                            && !growsPooledTrees(use)
                            && !used.equals(methodOf(use.getOriginClass()));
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
                        // The default is made of other methods.
                        && !type.getPackageName().endsWith(".ensemble")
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
                .dependOnClassesThat(resideInAnyPackage(
                                "io.copse.kernels.gp..",
                                "io.copse.kernels.statespace..",
                                "io.copse.kernels.covariance..")
                        .or(METHODS)
                        .or(SPECIALISTS))
                .check(CLASSES);
    }

    @Test
    void onlyTheTrainerCalibrates() {
        noClasses()
                .that(resideInAnyPackage(
                                "io.copse.partitioning.methods..",
                                "io.copse.partitioning.local..",
                                "io.copse.partitioning.series..",
                                "io.copse.partitioning.specialist.shared..")
                        .or(METHODS))
                .should()
                .dependOnClassesThat()
                .areAssignableTo(Calibration.class)
                .check(CLASSES);
    }

    @Test
    void onlyTheOptimiserBringsScalaIntoTheMathematics() {
        noClasses()
                .that(LIBRARY)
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
