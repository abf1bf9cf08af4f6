# Completion of ziplab's command line, for bash.
_ziplab() {
    local word=${COMP_WORDS[COMP_CWORD]} choices
    case ${COMP_WORDS[COMP_CWORD - 1]} in
    --redis) choices="3.0 5.0 6.2 7.0" ;;
    --compare) choices="3.0,7.0 5.0,6.2 5.0,7.0 5.0,6.2,7.0" ;;
    --lang) choices="en zh" ;;
    --theme) choices="dark light" ;;
    --size) choices="1280x720 1920x1080 1080x1920 3840x2160" ;;
    --encoding) choices="utf-8 utf-16 gbk gb18030" ;;
    --subtitles) choices="srt vtt" ;;
    --rdb | -o | --output | --speed | --max-memory | --port | --step | --steps | --chapter | --at | --fps) ;;
    *)
        if [[ $word == -* ]]; then
            choices="--redis --compare --rdb --lang --theme --size --speed --encoding --max-memory
                --port --present --help --version"
            [[ " ${COMP_WORDS[*]} " == *" record "* ]] && choices+=" --output --step --steps
                --chapter --at --fps --subtitles --no-captions --transparent --window"
        else
            choices=$("$1" lessons 2>/dev/null | cut -d' ' -f1)
            ((COMP_CWORD == 1)) && choices+=" run check trace record serve lessons"
        fi
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _ziplab ziplab
