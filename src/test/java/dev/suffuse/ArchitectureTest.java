package dev.suffuse;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses SOURCE =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("dev.suffuse");

  private static final Map<String, List<String>> LIBRARIES =
      Map.of(
          "Jackson", List.of("com.fasterxml.jackson.core.."),
          "Hadoop", List.of("org.apache.hadoop.."),
          "Spark", List.of("org.apache.spark..", "scala..", "com.esotericsoftware.kryo.."),
          "Parquet", List.of("org.apache.parquet.."),
          "Codecs",
              List.of(
                  "org.apache.commons..",
                  "com.github.luben..",
                  "org.tukaani..",
                  "com.univocity..",
                  "com.knuddels.."));

  @ParameterizedTest
  @CsvSource({
    "strings, ''",
    "format, Jackson",
    "query, format strings",
    "hadoop, format Hadoop",
    "spark, format hadoop Hadoop Spark",
    "corpus, strings format hadoop spark Jackson Hadoop Parquet Codecs",
    "construct, strings format hadoop spark corpus Hadoop Spark",
    "analysis, strings format query hadoop spark corpus Jackson Hadoop Spark Parquet"
  })
  void aPackageUsesOnlyWhatLiesBelowIt(String name, String mayUse) {
    List<String> allowed = new ArrayList<>(List.of("java..", "org.jspecify..", "dev.suffuse"));
    for (String used : (name + " " + mayUse).trim().split(" ")) {
      allowed.addAll(LIBRARIES.getOrDefault(used, List.of("dev.suffuse." + used)));
    }
    classes()
        .that()
        .resideInAPackage("dev.suffuse." + name)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(allowed.toArray(String[]::new))
        .check(SOURCE);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("dev.suffuse.(*)..").should().beFreeOfCycles().check(SOURCE);
  }

  @Test
  void theManualNamesEverySupportedType() throws IOException {
    String manual = Files.readString(Path.of("docs/api.md"));
    List<String> unnamed =
        SOURCE.stream()
            .filter(
                type -> type.isTopLevelClass() && type.getModifiers().contains(JavaModifier.PUBLIC))
            .filter(type -> !type.isAnnotatedWith(Internal.class))
            .map(JavaClass::getSimpleName)
            .filter(type -> !manual.contains("`" + type + "`"))
            .sorted()
            .toList();
    assertThat(unnamed).as("public types that are neither internal nor in docs/api.md").isEmpty();
  }
}
