# shellcheck shell=bash
# Completion for rtcheck. Commands, options and choices are read from its help.
_rtcheck() {
  local program=${1/#\~\//$HOME/} word=$2 previous=$3 commands help words=
  commands=$("$program" --help | sed -n 's/^  rtcheck \([a-z-]*\) .*/\1/p')
  if ((COMP_CWORD > 1)) && grep -qxFe "${COMP_WORDS[1]}" <<<"$commands"; then
    help=$("$program" "${COMP_WORDS[1]}" --help)
  else
    help=$("$program" --help)
  fi

  if [[ $word == -* ]]; then
    words=$(sed -n 's/^  \(-h,\)\?\(--[a-z-]*\).*/\2/p' <<<"$help")
  elif [[ $previous =~ ^--[a-z-]+$ ]]; then
    words=$(sed -n "s/^  $previous \([a-z][a-z0-9|]*\).*/\1/p" <<<"$help" | tr '|' ' ')
  elif [[ $previous == store ]]; then
    words="change export import"
  elif ((COMP_CWORD == 1)); then
    words=$commands
    compopt -o filenames 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -f -- "$word")
  fi
  mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "$words" -- "$word")
}
complete -o default -F _rtcheck rtcheck
