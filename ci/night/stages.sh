#!/usr/bin/env bash
# Part of ci/nightly: one function a stage.
# shellcheck disable=SC2154 # ci/nightly sets the options, and start_case sets $case.

# From this --time on, a night runs the slow checks in full.
full_night=1800
# The limits of ClusterFuzzLite.
input_limits=(-timeout=25 -rss_limit_mb=2560)
planting=()
[[ -z $plant ]] || planting=(env "HEAPVET_PLANTED=$plant")

chosen_variants() {
  local name
  for name in "${variants[@]}"; do
    if is_among "$name" "${targets[@]}"; then echo "$name"; fi
  done
}

# Sets $kept to the target's corpus: the repository's, and what earlier nights added.
seed_corpus() {
  kept=$out/corpus/$1
  mkdir -p "$kept"
  rm -rf "$kept/regressions"
  [[ ! -d $root/corpus/$1 ]] || cp -r "$root/corpus/$1/." "$kept"
}

prune_corpus() {
  local inputs=("$kept"/*)
  ((${#inputs[@]} > 1000)) || return 0
  mkdir -p "$kept.pruned"
  "$@" -merge=1 "$kept.pruned" "$kept" && rm -r "$kept" && mv "$kept.pruned" "$kept"
}

last_trace_in() {
  awk '/^heapvet-trace /{text=""; on=1} on&&/^$/{on=0} on{text=text $0 "\n"} END{printf "%s", text}' "$1"
}

headline_in() {
  grep -aoE -m 1 '(fault|deviation|warning)\[[a-z-]+\]: .*|SUMMARY: .*' "$1" | head -n 1 | grep . || echo "it failed"
}

# shrink_crash NAME CRASH TRACE PROGRAM...: the target shrinks a broken rule itself. For a hang or
# a sanitizer's report the driver tries, which survives them, and then libFuzzer.
shrink_crash() {
  local name=$1 crash=$2 trace=$3 status=0
  if grep -qa '^The shortest trace found' "$case.log"; then
    last_trace_in "$case.log" >"$trace"
    return
  fi
  if [[ -z $plant ]] && is_among "$name" "${variants[@]}"; then
    "$heapvet" shrink "$crash" --on "$name" >"$case.shrunk" || status=$?
    ((status != 1)) || { last_trace_in "$case.shrunk" >"$trace" && return; }
  fi
  "${@:4}" -timeout=2 -minimize_crash=1 -max_total_time=10 -artifact_prefix="$case." \
    -exact_artifact_path="$crash.min" "$crash" >"$case.shrunk" 2>&1
  last_trace_in "$case.shrunk" >"$trace"
}

fuzz_target() {
  local name=$1 program=("${planting[@]}" "$fuzzers/fuzz_$1" "${input_limits[@]}") crash smallest
  seed_corpus "$name"
  if "${program[@]}" -seed="$seed" -max_total_time="$2" -max_len=1024 -print_final_stats=1 \
    -report_slow_units=100 -artifact_prefix="$out/findings/$name-" "$kept"; then
    sed -n 's/^stat::number_of_executed_units: *\(.*\)/\1 inputs run/p' "$case.log" >"$case.note"
    prune_corpus "${program[@]}"
    return
  fi
  crash=$(sed -n 's/.*Test unit written to //p' "$case.log" | tail -n 1)
  [[ -f $crash ]] || return 1
  shrink_crash "$name" "$crash" "$crash.trace" "${program[@]}"
  [[ -s $crash.trace ]] || rm -f "$crash.trace"
  # The first of these that fails when it is replayed is the reproducer.
  for smallest in "$crash.trace" "$crash.min" "$crash"; do
    [[ -f $smallest ]] && ! "${program[@]}" "$smallest" >"$case.replayed" 2>&1 && break
  done
  record_finding "$(headline_in <(cat "$case.replayed" "$case.log"))" "$smallest" "${program[@]}" "$smallest"
  return 1
}

stage_fuzz() {
  local name at_once=$((jobs < ${#targets[@]} ? jobs : ${#targets[@]}))
  local turns=$(((${#targets[@]} + at_once - 1) / at_once))
  for name in "${targets[@]}"; do
    start_case fuzz "$name" fuzz_target "$name" $((seconds < turns ? 1 : seconds / turns))
  done
}

run_properties() {
  local parameters="seed=$seed max_success=$((40 + seconds / 2)) max_size=200" trace
  echo "RC_PARAMS='$parameters'" | tee "$case.note"
  RC_PARAMS=$parameters HEAPVET_OUT=$case.saved "${planting[@]}" "$properties" --run_test="$1" && return
  for trace in "$case.saved"/*.trace; do
    local copy=$out/findings/properties-$seed-${trace##*/} program=("${planting[@]}" "$fuzzers/fuzz_$1" "${input_limits[@]}")
    cp "$trace" "$copy"
    "${program[@]}" "$copy" >"$case.replayed" 2>&1
    record_finding "$(headline_in "$case.replayed")" "$copy" "${program[@]}" "$copy"
  done
  return 1
}

stage_properties() {
  local name
  for name in $(chosen_variants); do start_case properties "$name" run_properties "$name"; done
}

exhaust() {
  local status=0 trace
  "$heapvet" check "$1" --exhaustive "$2" --strict --format json --out "$out/findings/exhaustive-$1" \
    >"$case.json" || status=$?
  cat "$case.json"
  jq -r '.exhaustive // empty | "depth \(.depth), \(.states) states"' "$case.json" >"$case.note"
  trace=$(jq -r '.files[0].trace // empty' "$case.json")
  [[ -z $trace ]] || record_finding "$(jq -r '.findings[0] | "\(.severity)[\(.rule)]: \(.message)"' "$case.json")" \
    "$trace" "$heapvet" replay "$trace" --on "$1" --strict
  return "$status"
}

stage_exhaustive() {
  local name
  for name in $(chosen_variants); do
    start_case exhaustive "$name" exhaust "$name" $((seconds >= full_night ? 8 : 6))
  done
}

stage_planted() { start_case planted all "$build/tests/bin/test_planted" --run_test=planted_bugs; }

measure_coverage() {
  local name
  for name in "${targets[@]}"; do seed_corpus "$name"; done
  "$root/fuzz/coverage" "$build" "$out/corpus" || return
  cp -r "$build/coverage/html" "$out/coverage"
  awk '/^TOTAL/{print $(NF-3) " of lines and " $NF " of branches in allocators/; see coverage/index.html"}' \
    "$case.log" >"$case.note"
}

stage_coverage() {
  wait # For the fuzzers' corpus.
  start_case coverage allocators measure_coverage
}

stage_blame() {
  local labs=()
  ((seconds >= full_night)) || labs=(csapp dpst1092)
  start_case blame samples "$build/tests/bin/measure_blame" "${labs[@]}"
}

stage_reproducers() {
  local lab=all
  ((seconds >= full_night)) || lab=csapp
  start_case reproducers $lab "$build/tests/bin/test_report" -t reproducers -- $lab
}

stage_mutants() {
  # A survivor with no label fails, and bench/detection/survivors.toml covers the first 500 mutants.
  local sample=$((5 + seconds / 15)) compared=0
  ((seconds < full_night)) || compared=50
  start_case mutants sample "$build/tools/heapvet-detection" --sample $((sample < 500 ? sample : 500)) --compare $compared
}

stage_slurm() {
  start_case slurm arrays "$root/ci/with-slurm" "$root/ci/night/try-slurm" "$build" "$out/slurm"
}

stage_library() {
  start_case library package "$root/ci/night/try-library" package "$build"
  if ((seconds >= full_night)); then
    start_case library fetch "$root/ci/night/try-library" fetch "$build"
  else
    skip_case library fetch "it builds the command again, so it needs --time $full_night"
  fi
}

stage_clusterfuzzlite() {
  if ((seconds >= full_night)); then
    start_case clusterfuzzlite build "$root/ci/night/try-clusterfuzzlite" "$build"
  else
    skip_case clusterfuzzlite build "it builds the targets again, so it needs --time $full_night"
  fi
}

stage_readme() {
  local release as_root=()
  ((EUID == 0)) || as_root=(sudo --non-interactive)
  for release in bookworm trixie; do
    if ((seconds < full_night)); then
      skip_case readme $release "it installs Debian and builds everything, so it needs --time $full_night"
    else
      start_case readme $release "${as_root[@]}" "$root/ci/night/try-readme" $release
    fi
  done
}
