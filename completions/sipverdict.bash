# bash completion for sipverdict(1). The options and procedures come from the program itself.

_sipverdict_words() {
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "$1" -- "$2")
}

_sipverdict_files() {
    compopt -o filenames 2>/dev/null
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$1")
}

_sipverdict_procedures() {
    "$1" rules list 2>/dev/null | grep -oE '^ *[A-Z]\.[0-9][^ ]*'
}

_sipverdict() {
    local program=$1 word=$2 previous=$3 command=check
    local commands='check list summary show diff extract report rules'
    program=${program/#\~\//$HOME/}
    COMPREPLY=()
    if ((COMP_CWORD > 1)) && [[ " $commands " == *" ${COMP_WORDS[1]} "* ]]; then
        command=${COMP_WORDS[1]}
    fi
    # bash splits --option=value into three words.
    if [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi

    case $command:$previous in
    *:-p | *:--procedure | *:--expect | rules:show)
        _sipverdict_words "$(_sipverdict_procedures "$program")" "$word"
        ;;
    *:--network) _sipverdict_words 'live simulator' "$word" ;;
    *:--test) _sipverdict_words all "$word" ;;
    *:--profile) _sipverdict_words 'ir92 ir94' "$word" ;;
    *:--format) _sipverdict_words 'text csv json' "$word" ;;
    *:--json-detail) _sipverdict_words 'all failures' "$word" ;;
    *:--junit-detail) _sipverdict_words 'steps fields' "$word" ;;
    *:--fail-on) _sipverdict_words 'verdicts findings outcome regressions' "$word" ;;
    *:--outcome) _sipverdict_words 'ok impaired not-connected failed unknown' "$word" ;;
    *:--by) _sipverdict_words 'device cell node hour' "$word" ;;
    *:--call | *:--hop | *:--number | *:--since | *:--until) ;;
    *:--set | *:--ue | *:--call-id | *:--date | *:-j | *:--jobs) ;;
    *)
        if [[ $word == -* ]]; then
            _sipverdict_words "$("$program" "$command" --help 2>/dev/null |
                sed -nE 's/^  (-., |    )(--[a-z-]+).*/\2/p')" "$word"
        elif [[ $command:$COMP_CWORD == rules:2 ]]; then
            _sipverdict_words 'list show lint' "$word"
        else
            if ((COMP_CWORD == 1)); then
                _sipverdict_words "$commands" "$word"
            fi
            _sipverdict_files "$word"
        fi
        ;;
    esac
}

complete -F _sipverdict sipverdict
