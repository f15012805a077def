# Sourced by the launcher. A class-data archive of Spark's jars and ours halves Spark's start-up, so
# the first Spark command makes one beside the jars. Where it cannot, commands run without.

# Sets $archive to the archive's name, given the class path of Spark. Its number stands for the jars
# and for the Java in $java.
name_archive() {
  : "${jar:?}" "${java:?}"
  local setting
  setting=$({ echo "$1:$jar"; ls -lL "$(command -v "$java")"; } | cksum | tr -d ' ')
  archive=${SUFFUSE_CACHE:-${jar%/*}}/spark-$setting.jsa
  # The JVM refuses an archive that is older than the jar.
  [[ ! $jar -nt $archive ]] || rm -f "$archive" 2>/dev/null || true
}

# Makes $archive if it is missing, given the class path of Spark and the JVM's options.
# A failed attempt leaves its log, which holds off the next one for an hour.
ensure_archive() {
  local spark=$1 folder=${archive%/*} log=${archive%.jsa}.log work
  shift
  [[ ! -s $archive && -w $folder && -z $(find "$log" -mmin -60 2>/dev/null) ]] || return 0
  work=$(mktemp -d "$folder/training.XXXXXX" 2>/dev/null) || return 0
  # shellcheck disable=SC2064
  trap "rm -rf $(printf %q "$work")" EXIT
  echo "Preparing Spark for a quick start (once)..." >&2
  if make_archive "$work" "$spark" "$@" </dev/null >"$work/log" 2>&1; then
    rm -f "$log"
    mv -f "$work/archive" "$archive"
  elif mv -f "$work/log" "$log"; then
    echo "That failed, so Spark starts more slowly for an hour. See $log." >&2
  fi
  rm -rf "$work"
  trap - EXIT
}

# Writes $1/archive, with the classes that a small build loads.
# The dump gets the options of a job, since Java 25 logs errors if their module options differ.
make_archive() {
  local work=$1 spark=$2
  shift 2
  echo '{"text": "a first build shows which classes a job loads"}' >"$work/corpus.jsonl" &&
    SPARK_LOCAL_IP=127.0.0.1 "$java" "$@" -XX:TieredStopAtLevel=1 \
      "-XX:DumpLoadedClassList=$work/classes" -cp "$spark:$jar" dev.suffuse.cli.Main \
      build "$work/corpus.jsonl" --output "file:$work/index" --block-size 16 --master 'local[2]' &&
    "$java" "$@" -Xshare:dump "-XX:SharedClassListFile=$work/classes" \
      "-XX:SharedArchiveFile=$work/archive" -cp "$spark:$jar" &&
    [[ -s $work/archive ]]
}
