<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.copse</groupId>
    <artifactId>copse-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>copse-spark</artifactId>
  <description>MLlib stages, distributed training and scoring, and the command line.</description>

  <properties>
    <!-- These tests mostly load Spark's classes, and the optimising compiler would take a core from them. -->
    <test.jit>-XX:+UseSerialGC -XX:TieredStopAtLevel=1</test.jit>
    <!-- One fork, since each would start its own Spark. -->
    <test.forks>1</test.forks>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.copse</groupId>
      <artifactId>copse-partitioning</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <!-- Reads .xlsx. It unzips with Spark's commons-compress. -->
    <dependency>
      <groupId>org.dhatim</groupId>
      <artifactId>fastexcel-reader</artifactId>
      <version>0.20.2</version>
      <exclusions>
        <exclusion>
          <groupId>org.apache.commons</groupId>
          <artifactId>commons-compress</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <!-- Chart.js, which the report carries inside it. Report.java names the version too. -->
    <dependency>
      <groupId>org.webjars.npm</groupId>
      <artifactId>chart.js</artifactId>
      <version>4.4.1</version>
      <scope>runtime</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-mllib_${scala.binary.version}</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.hadoop</groupId>
      <artifactId>hadoop-client-minicluster</artifactId>
      <version>${hadoop.version}</version>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
      <!-- The command line's log settings and the demo's table, so that the jar works on its own. -->
      <resource>
        <directory>../conf</directory>
        <targetPath>io/copse/cli</targetPath>
        <includes>
          <include>log4j2.properties</include>
        </includes>
      </resource>
      <resource>
        <directory>../examples</directory>
        <targetPath>io/copse/cli</targetPath>
        <includes>
          <include>diamonds.*</include>
        </includes>
      </resource>
    </resources>
    <plugins>
      <!-- The *IT tests, which start other processes. -DskipITs leaves them out. -->
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <argLine>-Xmx2g ${test.jit} @${maven.multiModuleProjectDirectory}/conf/jvm.options</argLine>
          <excludeJUnit5Engines>jqwik</excludeJUnit5Engines>
          <excludedGroups>${slow.tests}</excludedGroups>
          <environmentVariables>
            <SPARK_HOME>${project.build.directory}/test-spark-home</SPARK_HOME>
            <SPARK_SCALA_VERSION>${scala.binary.version}</SPARK_SCALA_VERSION>
            <SPARK_LOCAL_IP>127.0.0.1</SPARK_LOCAL_IP>
            <SPARK_LOCAL_HOSTNAME>localhost</SPARK_LOCAL_HOSTNAME>
          </environmentVariables>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <!-- target/copse.jar: the application jar for spark-submit and the launcher. -->
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/copse.jar</outputFile>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <artifactSet>
                <excludes>
                  <!-- Must be Spark's copy, so that our log goes where Spark's does. -->
                  <exclude>org.slf4j:*</exclude>
                </excludes>
              </artifactSet>
              <relocations>
                <relocation>
                  <pattern>com.fasterxml.jackson</pattern>
                  <shadedPattern>io.copse.shaded.jackson</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.apache.commons.math3</pattern>
                  <shadedPattern>io.copse.shaded.math3</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>picocli</pattern>
                  <shadedPattern>io.copse.shaded.picocli</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.dhatim.fastexcel</pattern>
                  <shadedPattern>io.copse.shaded.fastexcel</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>com.fasterxml.aalto</pattern>
                  <shadedPattern>io.copse.shaded.aalto</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.codehaus.stax2</pattern>
                  <shadedPattern>io.copse.shaded.stax2</shadedPattern>
                </relocation>
                <!-- Jollyday itself stays where it is, since its settings name its classes. -->
                <relocation>
                  <pattern>org.threeten.extra</pattern>
                  <shadedPattern>io.copse.shaded.threeten</shadedPattern>
                </relocation>
              </relocations>
              <filters>
                <filter>
                  <artifact>org.webjars.npm:chart.js</artifact>
                  <includes>
                    <include>**/chart.umd.js</include>
                    <include>**/LICENSE.md</include>
                  </includes>
                </filter>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                    <exclude>META-INF/versions/**</exclude>
                    <exclude>META-INF/native-image/**</exclude>
                    <exclude>module-info.class</exclude>
                    <!-- Or the workbook's XML parser would become Spark's and Hadoop's too. -->
                    <exclude>META-INF/services/javax.xml.stream.*</exclude>
                    <!-- Or Java would list these calendars twice beside Spark's copy. -->
                    <exclude>META-INF/services/java.time.chrono.*</exclude>
                    <!-- OpenBLAS's C headers, and a binding that we never load. -->
                    <exclude>org/bytedeco/openblas/*/include/**</exclude>
                    <exclude>org/bytedeco/openblas/*/*jniopenblas_full*</exclude>
                  </excludes>
                </filter>
              </filters>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <mainClass>io.copse.cli.Copse</mainClass>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                  <resource>META-INF/NOTICE</resource>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- target/spark.classpath: the embedded Spark that the scripts run on. -->
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>build-classpath</goal>
            </goals>
            <configuration>
              <includeScope>compile</includeScope>
              <excludeGroupIds>io.copse,info.picocli,org.bytedeco,de.focus-shift</excludeGroupIds>
              <excludeArtifactIds>fastexcel-reader,aalto-xml,stax2-api,jackson-dataformat-xml</excludeArtifactIds>
              <outputFile>${project.build.directory}/spark.classpath</outputFile>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

</project>
