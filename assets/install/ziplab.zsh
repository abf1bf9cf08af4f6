#compdef ziplab
local -a lessons=(${${(f)"$(ziplab lessons 2>/dev/null)"}%% *})
local sources="{_alternative 'lessons:lesson:($lessons)' 'files:file:_files'}"
_arguments \
    '--redis[the version to behave as]:version:(3.0 5.0 6.2 7.0)' \
    '--compare[versions to play side by side]:versions:_values -s , version 3.0 5.0 6.2 7.0' \
    '--rdb[load an RDB file first]:file:_files' \
    '--lang[the language]:language:(en zh)' \
    '--theme[the colours]:theme:(dark light)' \
    '--size[of the window or the recording]:size:(1280x720 1920x1080 1080x1920 3840x2160)' \
    '--speed[how fast it plays]:factor:' \
    '--encoding[the text encoding of the source]:encoding:(utf-8 utf-16 gbk gb18030)' \
    '--max-memory[the most data to hold]:bytes:' \
    '--port[serve clients on this port]:port:' \
    '--present[open in presenter mode]' \
    {-o,--output}'[the file to record to]:file:_files' \
    '--step[one step]:step:' \
    '--steps[a range of steps]:range:' \
    '--chapter[one chapter]:chapter:' \
    '--at[a still in mid-motion]:time:' \
    '--fps[frames a second]:rate:' \
    '--subtitles[write subtitles]:format:(srt vtt)' \
    '--no-captions[leave the captions off the picture]' \
    '--transparent[a still with no background]' \
    '--window[show the whole window]' \
    '--help[print the usage]' \
    '--version[print the version]' \
    "1: :{_alternative 'commands:command:(run check trace record serve lessons)' 'lessons:lesson:($lessons)' 'files:file:_files'}" \
    "*: :$sources"
