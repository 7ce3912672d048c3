# Shared by the scripts in this folder: builds what is missing and finds Java and the embedded Spark.
# shellcheck shell=bash disable=SC2034

root=$(cd -P "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
target=$root/spark-job/target
java=${JAVA_HOME:+$JAVA_HOME/bin/}java

fail() {
  echo "$1" >&2
  exit 1
}

# build_if_stale PRODUCT MODULE...: packages the last module unless PRODUCT is newer than the modules' sources.
build_if_stale() {
  local product=$1 module sources=("$root/pom.xml" "$root/conf/log4j2.properties" "$root/examples/diamonds.csv.gz")
  shift
  command -v "$java" >/dev/null || fail "Copse needs a JDK, 17 or later. Install one, or set JAVA_HOME."
  for module; do
    sources+=("$root/$module/pom.xml" "$root/$module/src/main")
  done
  # A read-only install cannot be rebuilt, whatever the dates of its files say.
  if [[ -f $product && ! -w $target ]] || [[ -f $product && -z $(find "${sources[@]}" -newer "$product" -print -quit) ]]; then
    return
  fi
  [[ -w $root ]] || fail "Copse is not built, and $root is read-only. Run 'scripts/copse --help' once as a user who may write there."
  command -v mvn >/dev/null || fail "Copse builds itself with Maven. Install it so that 'mvn' is on the PATH."
  echo "Building Copse. The first time, this downloads Spark and takes a few minutes." >&2
  # Newer JDKs warn of Maven's own libraries without these.
  local -x MAVEN_OPTS="--enable-native-access=ALL-UNNAMED -Dsun.misc.unsafe.memory.access=allow ${MAVEN_OPTS:-}"
  # shellcheck disable=SC2086
  (cd "$root" && mvn --batch-mode --quiet -Dquick -Dmaven.test.skip ${COPSE_MAVEN_ARGS:-} \
    --projects "$module" --also-make package >&2 </dev/null) || fail "The build failed; Maven's message is above."
  touch "$target/copse.jar" "$product"
}

prepare_jar() {
  build_if_stale "$target/copse.jar" kernels partitioning spark-job
  spark_classpath=$(<"$target/spark.classpath")
}

# Also lays the embedded Spark out as a distribution, which workers need to start executors, and in which they write.
prepare_spark() {
  prepare_jar
  local home=$target/spark-home jars
  [[ -w $target ]] || home=$(mktemp -d)/spark-home
  if [[ ! -f $home/RELEASE || $(<"$home/RELEASE") != "$spark_classpath" ]]; then
    rm -rf "$home"
    mkdir -p "$home/jars"
    IFS=: read -ra jars <<<"$spark_classpath"
    ln -sf "${jars[@]}" "$home/jars"
    printf %s "$spark_classpath" >"$home/RELEASE"
  fi
  [[ $spark_classpath =~ spark-core_([0-9.]+) ]]
  export SPARK_HOME=$home SPARK_SCALA_VERSION=${BASH_REMATCH[1]}
}
