# Sourced by the launcher. A class-data archive of Spark's jars halves Spark's start-up, so the first
# Spark command makes one beside the jars. Where it cannot, commands run without.

# Sets $archive for the Java in $java, given the options and the class path of Spark.
find_archive() {
  local spark=$1 folder=${jar%/*} binary
  shift
  binary=$(command -v "$java")
  archive=$folder/spark-$({ echo "$spark"; ls -lL "$binary"; } | cksum | tr -d ' ').jsa
  [[ ! -e $archive && -w $folder ]] || return 0
  echo "Preparing Spark for a quick start (once)..." >&2
  local work
  work=$(mktemp -d "$folder/training.XXXXXX")
  # shellcheck disable=SC2064
  trap "rm -rf $(printf %q "$work")" EXIT
  echo '{"text": "a first build shows which classes a job loads"}' >"$work/corpus.jsonl"
  {
    "$java" "$@" -XX:TieredStopAtLevel=1 "-XX:DumpLoadedClassList=$work/classes" -cp "$spark:$jar" \
      dev.suffuse.cli.Main build "$work/corpus.jsonl" --output "file:$work/index" --block-size 16 \
      --master 'local[2]' &&
      "$java" -Xshare:dump "-XX:SharedClassListFile=$work/classes" \
        "-XX:SharedArchiveFile=$work/archive" -cp "$spark"
  } </dev/null >/dev/null 2>&1 || : >"$work/archive"
  mv -f "$work/archive" "$archive"
  rm -rf "$work"
  trap - EXIT
}
