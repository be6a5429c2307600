#!/usr/bin/env bash
# Part of ci/nightly: the recorded cases as JUnit XML, and as one page of Markdown.
# shellcheck disable=SC2154 # ci/nightly sets the options.

# A log may hold any bytes.
printable() { LC_ALL=C tr -cd '\11\12\40-\176'; }
xml_text() { printable | sed 's/&/\&amp;/g; s/</\&lt;/g; s/>/\&gt;/g; s/"/\&quot;/g'; }

count_of() { cat "$out/logs/$1".*.result /dev/null | grep -c "^${2-}" || true; }

why_it_failed() {
  if [[ -s $1.findings ]]; then
    cat "$1.findings"
  else
    printf '%s\n\n' "$(tail -n 15 "$1.log" | cut -c 1-200 | sed 's/^/    /')"
  fi
  printf 'Log: logs/%s.log\n' "${1##*/}"
}

write_junit() {
  local stage file result took
  echo '<?xml version="1.0" encoding="UTF-8"?>'
  echo '<testsuites name="heapvet nightly">'
  for stage in "${stages[@]}"; do
    printf '  <testsuite name="%s" tests="%s" failures="%s" skipped="%s">\n' \
      "$stage" "$(count_of "$stage")" "$(count_of "$stage" fail)" "$(count_of "$stage" skip)"
    printf '    <properties><property name="seed" value="%s"/></properties>\n' "$seed"
    for file in "$out/logs/$stage".*.result; do
      read -r result took <"$file"
      file=${file%.result}
      printf '    <testcase classname="%s" name="%s" time="%s">' "$stage" "${file##*.}" "$took"
      case $result in
        fail) printf '<failure>%s</failure>' "$(why_it_failed "$file" | xml_text)" ;;
        skip) printf '<skipped message="%s"/>' "$(xml_text <"$file.note")" ;;
      esac
      echo '</testcase>'
    done
    echo '  </testsuite>'
  done
  echo '</testsuites>'
}

note_on_stage() {
  local notes=("$out/logs/$1".*.note)
  ((${#notes[@]})) || return 0
  case $1 in
    fuzz) awk '{sum += $1} END {printf "%d inputs run", sum}' "${notes[@]}" ;;
    exhaustive) awk '{sum += $3; if (NR == 1 || $2 + 0 < least) least = $2 + 0}
      END {if (NR) printf "depth %d, %d states", least, sum}' "${notes[@]}" ;;
    *) sort -u "${notes[@]}" | paste -sd ' ' ;;
  esac
}

write_summary() {
  local verdict=FAILED stage file name
  if night_passed; then verdict=passed; fi
  printf '\n# Nightly run: %s\n\n' $verdict
  printf 'Commit %s, seed %s, --time %s%s; it took %s s.\n\n' \
    "$(git -C "$root" describe --always --dirty 2>/dev/null || echo unknown)" "$seed" "$seconds" \
    "${plant:+, with the planted bug $plant}" "$SECONDS"
  echo '| Stage | Passed | Failed | Skipped | Notes |'
  echo '|---|---|---|---|---|'
  for stage in "${stages[@]}"; do
    echo "| $stage | $(count_of "$stage" pass) | $(count_of "$stage" fail) | $(count_of "$stage" skip) | $(note_on_stage "$stage") |"
  done
  for file in "$out"/logs/*.result; do
    grep -q '^fail' "$file" || continue
    name=$(basename "$file" .result)
    printf '\n## %s\n\n' "${name/./: }"
    why_it_failed "${file%.result}" | printable
  done
}
