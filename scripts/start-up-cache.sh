# Part of scripts/copse: a file from which Java maps what the usual commands load, so that it need not read the jars.
# From JDK 25 on it is an ahead-of-time cache, which also has linked classes and method profiles; before, a class-data archive.
# shellcheck shell=bash disable=SC2034,SC2154

# A cache suits one JDK only, so its name tells which.
jdk=$(ls -Li "$(command -v "$java")" | cksum)
cache=$target/copse-${jdk%% *}

# Whether there is a cache of this kind, aot or jsa, that is newer than the jar.
is_fresh() { [[ $cache.$1 -nt $target/copse.jar ]]; }

# The rename hides a half-written cache from other launches. A failure leaves an empty one, so that it is not tried again before
# the next build.
build_cache() (
  scratch=$(mktemp -d "$cache.XXXXXX") || exit
  trap 'rm -rf "$scratch"' EXIT
  rehearse() { "$java" "${options[@]}" "$@" "${classpath[@]}" io.copse.cli.Rehearsal "$scratch"; }
  if [[ $("$java" -XX:+PrintFlagsFinal -version) == *AOTCacheOutput* ]]; then
    kind=aot
    # Without machine code, since machines with other processors may share this folder.
    rehearse -XX:+IgnoreUnrecognizedVMOptions -XX:+UnlockDiagnosticVMOptions -XX:-AOTAdapterCaching "-XX:AOTCacheOutput=$scratch/cache"
  else
    kind=jsa
    rehearse -XX:TieredStopAtLevel=1 "-XX:DumpLoadedClassList=$scratch/classes" &&
      "$java" "${options[@]}" -Xshare:dump "-XX:SharedClassListFile=$scratch/classes" "-XX:SharedArchiveFile=$scratch/cache" "${classpath[@]}"
  fi || rm -f "$scratch/cache"
  touch "$scratch/cache"
  mv -f "$scratch/cache" "$cache.$kind"
)

if [[ ${1:-} =~ ^(train|demo)$ && -w $target ]] && ! is_fresh aot && ! is_fresh jsa; then
  build_cache </dev/null &>/dev/null || true
fi
if [[ $own_options =~ -Xshare|-XX:(AOT|SharedArchive|ArchiveClasses) ]]; then
  : # Java refuses two caches.
elif is_fresh aot && [[ -s $cache.aot ]]; then
  options+=("-XX:AOTCache=$cache.aot" '-Xlog:aot*=off,cds*=off')
elif is_fresh jsa && [[ -s $cache.jsa ]]; then
  options+=("-XX:SharedArchiveFile=$cache.jsa" '-Xlog:cds*=off')
  # An archive brings no profiles, and a short run ends before gathering them pays.
  if $small; then
    options+=(-XX:+UnlockDiagnosticVMOptions -XX:-C1Profile{Calls,VirtualCalls,InlinedCalls,Branches,Checkcasts})
  fi
fi
