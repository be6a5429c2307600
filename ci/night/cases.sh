#!/usr/bin/env bash
# Part of ci/nightly: runs cases side by side, and records how each went.
#
# A case named STAGE.NAME leaves in $out/logs/ its .log, its .result ("pass|fail|skip SECONDS"),
# perhaps a one-line .note, and for each finding a paragraph of Markdown in its .findings.
# shellcheck disable=SC2154 # ci/nightly sets the options.

begin_night() {
  # Only a folder that an earlier night made is cleared.
  local mark=$out/.heapvet-nightly entries=("$out"/*)
  if [[ ! -e $mark && ${#entries[@]} -gt 0 && ${entries[*]} != "$out/corpus" ]]; then
    refuse "$out holds other files; give --out an empty folder"
  fi
  mkdir -p "$out"/{corpus,findings} || refuse "$out cannot be written"
  echo 1 >"$mark"
  rm -rf "$out"/{logs,coverage,slurm,junit.xml,summary.md}
  mkdir "$out/logs"
  # Each case leads a process group, so that an interrupted night can end all that it started.
  set -m
  trap end_cases INT TERM
}

end_cases() {
  local group
  for group in $(jobs -pr); do kill -- "-$group" 2>/dev/null || true; done
  wait
  exit 130
}

run_case() {
  local case=$out/logs/$1.$2 result=pass
  set +m
  SECONDS=0
  # A case that dies on the way has failed.
  echo "fail 0" >"$case.result"
  "${@:3}" >"$case.log" 2>&1 </dev/null || result=fail
  echo "$result $SECONDS" >"$case.result"
  printf '%-4s %s %s (%s s)\n' "$result" "$1" "$2" "$SECONDS"
}

# start_case STAGE NAME COMMAND...: the command sees the case's files as $case.log and so on.
start_case() {
  while (($(jobs -pr | wc -l) >= jobs)); do wait -n || true; done
  run_case "$@" &
}

skip_case() {
  echo "skip 0" >"$out/logs/$1.$2.result"
  echo "$3" >"$out/logs/$1.$2.note"
}

# record_finding HEADLINE FILE COMMAND...: the command replays the file.
record_finding() {
  local replay
  printf -v replay '%q ' "${@:3}"
  {
    printf '    %s\n\n' "$1"
    if [[ $2 == *.trace ]]; then printf '%s\n\n' "$(grep -v '^heapvet-trace \|^#' "$2" | head -n 20 | sed 's/^/    /')"; fi
    printf 'Replay it:\n\n    %s\n\n' "${replay% }"
  } >>"$case.findings"
}

night_passed() { ! grep -qs '^fail' "$out"/logs/*.result /dev/null; }
