#!/bin/bash
# Measures each ratio of docs/speed.md, with the figure and its yardstick side by side.
# Arguments name the parts to run; with none, all run. Exits with 1 if a ratio is past its limit.
set -euo pipefail
export LC_ALL=C.UTF-8

ziplab=build/ziplab
rounds=${ROUNDS:-3}
work=$(mktemp -d)
servers=()

stop_servers() {
    local server
    for server in "${servers[@]}"; do
        kill "$server" 2>/dev/null && wait "$server" || true
    done
    servers=()
}

# Prints a row for judge: what it is, the figure, its yardstick, their unit, the ratio's limit.
row() {
    printf '%s\t%s\t%s\t%s\t%s\n' "$@"
}

# Runs a command, and adds its seconds and its peak memory in KiB to the file $work/NAME.
measure() {
    local name=$1 start=$EPOCHREALTIME
    shift
    /usr/bin/time -f %M -o "$work/peak" "$@" >"$work/output"
    awk -v start="$start" -v end="$EPOCHREALTIME" '{ printf "%.3f %.1f\n", end - start, $1 / 1024 }' \
        "$work/peak" >>"$work/$name"
}

# The median of one column of those measurements.
median() {
    cut -d' ' -f"$2" "$work/$1" | sort -n | awk '{ all[NR] = $1 } END { print all[int((NR + 1) / 2)] }'
}

# Waits until a file has a line that matches.
await() {
    for _ in $(seq 200); do
        grep -qs "$1" "$2" && return
        sleep 0.05
    done
    echo "bench: waited in vain for '$1':" >&2
    cat "$2" >&2
    return 1
}

# Both set $port. Redis takes over the port that the system chose for ziplab.
start_ziplab() {
    rm -f "$work/ziplab.log"
    $ziplab serve --port 0 >"$work/ziplab.log" 2>&1 &
    servers+=($!)
    await '127\.0\.0\.1:[0-9]' "$work/ziplab.log"
    port=$(sed -n 's/.*127\.0\.0\.1:\([0-9]*\).*/\1/p' "$work/ziplab.log")
}

start_redis() {
    start_ziplab
    stop_servers
    rm -f "$work/redis.log" "$work/dump.rdb"
    redis-server --bind 127.0.0.1 --port "$port" --dir "$work" --save '' >"$work/redis.log" &
    servers+=($!)
    await 'Ready to accept' "$work/redis.log"
}

sets_in_resp() {
    awk -v count="$1" 'BEGIN { for (i = 0; i < count; i++)
        printf "*3\r\n$3\r\nSET\r\n$11\r\nkey:%07d\r\n$13\r\nvalue:%07d\r\n", i, i }'
}

part_frames() {
    build/bench-frames
}

part_serve() {
    sets_in_resp 1000000 >"$work/sets"
    for _ in $(seq "$rounds"); do
        for server in redis ziplab; do
            "start_$server"
            measure "serve-$server" redis-cli -p "$port" --pipe <"$work/sets"
            grep -q 'errors: 0, replies: 1000000' "$work/output"
            stop_servers
        done
    done
    row '1,000,000 SETs by --pipe: ziplab / redis-server' \
        "$(median serve-ziplab 1)" "$(median serve-redis 1)" s 1
}

scaling_rows() {
    row "$2: time" "$(median "$1-1000000" 1)" "$(median "$1-100000" 1)" s 12
    row "$2: memory" "$(median "$1-1000000" 2)" "$(median "$1-100000" 2)" MiB 12
}

part_run() {
    for count in 100000 1000000; do
        awk -v count=$count 'BEGIN { for (i = 0; i < count / 5; i++)
            printf "SET key:%d %d\nHSET hash:%d f%d v\nRPUSH list %d\nZADD zset %d m%d\nGET key:%d\n",
                i, i, i / 100, i, i, i % 997, i, i / 2 }' >"$work/$count.redis"
    done
    for _ in $(seq "$rounds"); do
        for count in 100000 1000000; do
            measure "run-$count" $ziplab run "$work/$count.redis"
        done
    done
    scaling_rows run 'run, 1,000,000 / 100,000 commands'
}

part_rdb() {
    echo DBSIZE >"$work/count.redis"
    for count in 100000 1000000; do
        start_redis
        sets_in_resp $count | redis-cli -p "$port" --pipe >/dev/null
        redis-cli -p "$port" save >/dev/null
        stop_servers
        mv "$work/dump.rdb" "$work/$count.rdb"
    done
    for _ in $(seq "$rounds"); do
        for count in 100000 1000000; do
            measure "rdb-$count" $ziplab run --rdb "$work/$count.rdb" "$work/count.redis"
            grep -q "(integer) $count\$" "$work/output"
        done
    done
    scaling_rows rdb 'RDB file, 1,000,000 / 100,000 keys'
}

# The time that all of a process's threads have run, in milliseconds. Fails if it is not kept.
cpu_time() {
    awk '{ sum += $1 } END { printf "%.1f", sum / 1e6; exit !sum }' /proc/"$1"/task/*/schedstat
}

part_idle() {
    Xvfb -displayfd 1 -nolisten tcp -screen 0 1920x1080x24 >"$work/display" 2>/dev/null &
    local display=$!
    servers=("$display")
    await '[0-9]' "$work/display"
    DISPLAY=:$(cat "$work/display") XDG_CONFIG_HOME=$work XDG_STATE_HOME=$work \
        XDG_DATA_HOME=$work $ziplab cascade >/dev/null &
    local window=$! before after
    servers=("$window" "$display")
    sleep 3
    before=$(cpu_time $window)
    sleep 10
    after=$(cpu_time $window)
    stop_servers
    row 'idle window: CPU time / time' "$(awk "BEGIN { print $after - $before }")" 10000 ms 0.01
}

part_record() {
    for _ in $(seq "$rounds"); do
        measure record $ziplab record cascade -o "$work/clip.mp4"
        measure ffmpeg ffmpeg -nostdin -y -loglevel error -i "$work/clip.mp4" \
            -c:v libx264 -preset veryfast "$work/again.mp4"
    done
    row 'record cascade to 1080p MP4 / ffmpeg re-encoding it' \
        "$(median record 1)" "$(median ffmpeg 1)" s 1.25
}

run_parts() {
    trap stop_servers EXIT
    for part in "$@"; do
        "part_$part"
    done
}

judge() {
    awk -F'\t' '
        BEGIN { printf "%-54s %10s %10s %-4s %7s %6s\n", "", "figure", "yardstick", "", "ratio", "limit" }
        {
            missed = !($3 > 0 && $2 / $3 <= $5)
            misses += missed
            printf "%-54s %10s %10s %-4s %7.3f %6s %s\n", $1, $2, $3, $4, ($3 > 0 ? $2 / $3 : 0), $5,
                missed ? "MISSED" : "ok"
            fflush()
        }
        END { exit misses > 0 }'
}

trap 'rm -rf "$work"' EXIT
[ $# -gt 0 ] || set -- frames serve run rdb idle record
run_parts "$@" | judge
