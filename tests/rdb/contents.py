"""Loads RDB files into `ziplab serve` and compares what a client then reads.

contents.py ZIPLAB FOLDER   each FOLDER/x.rdb against FOLDER/x.json
contents.py ZIPLAB          a file that redis-server saves here, against that server
"""
import contextlib
import datetime
import glob
import json
import os
import socket
import subprocess
import sys
import time

import redis

VERSIONS = ["3.0", "5.0", "6.2", "7.0"]


@contextlib.contextmanager
def serving(command, **address):
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    try:
        while True:
            assert process.poll() is None, f"{command} has ended"
            with contextlib.suppress(redis.ConnectionError):
                redis.Redis(**address).ping()
                break
            time.sleep(0.01)
        yield lambda db=0: redis.Redis(db=db, **address)
    finally:
        process.terminate()
        status = process.wait()
    assert status == 0, f"{command} ended with {status}"


def ziplab(*options):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    return serving([sys.argv[1], "serve", "--port", str(port), *options], host="127.0.0.1", port=port)


def text(data):
    return data.decode(errors="replace")


def value_of(client, key):
    kind = text(client.type(key))
    if kind == "string":
        return text(client.get(key))
    if kind == "list":
        return [text(item) for item in client.lrange(key, 0, -1)]
    if kind == "set":
        return sorted(text(item) for item in client.smembers(key))
    if kind == "hash":
        return {text(field): text(value) for field, value in client.hgetall(key).items()}
    return {text(member): score for member, score in client.zrange(key, 0, -1, withscores=True)}


def contents(connect):
    clients = [connect(db) for db in range(16)]
    return {(db, text(key)): value_of(client, key) for db, client in enumerate(clients)
            for key in client.keys() if client.type(key) != b"stream"}


def described(entry):
    if entry["type"] == "zset":
        return {item["member"]: item["score"] for item in entry["entries"]}
    if entry["type"] == "set":
        return sorted(entry["members"])
    return entry[{"string": "value", "list": "values", "hash": "hash"}[entry["type"]]]


def check_public(folder):
    paths = [path for path in sorted(glob.glob(folder + "/*.rdb")) if "set_listpack" not in path]
    assert paths
    for path in paths:
        with open(path[:-3] + "json", encoding="utf-8") as file:
            entries = [entry for entry in json.load(file) if entry["type"] != "stream"]
        for version in VERSIONS:
            with ziplab("--redis", version, "--rdb", path) as connect:
                expected = {(entry["db"], entry["key"]): described(entry) for entry in entries}
                assert contents(connect) == expected, (path, version)
                for entry in entries:
                    if "expiration" in entry and version == "7.0":
                        when = datetime.datetime.fromisoformat(entry["expiration"]).timestamp()
                        found = connect(entry["db"]).execute_command("PEXPIRETIME", entry["key"])
                        assert found == round(when * 1000), path


def fill(real):
    for size in (3, 700):
        real.rpush(f"list{size}", *(f"item {i} " * 4 for i in range(size)))
        real.sadd(f"ints{size}", *range(0, 1000 * size, 1000))
        real.sadd(f"set{size}", *(f"m{i}" for i in range(size)))
        real.hset(f"hash{size}", mapping={f"f{i}": i * 7 for i in range(size)})
        real.zadd(f"zset{size}", {f"m{i}": i / 3 for i in range(size)} | {"top": float("inf")})
    real.mset({"small": 7, "wide": -2**40, "long": "ab" * 4000, "键": b"\0\xff"})
    real.expireat("long", 4102444800)
    real.xadd("stream", {"a": 1})
    real.xgroup_create("stream", "group", 0)
    real.xreadgroup("group", "consumer", {"stream": ">"})


def check_saved():
    path = os.path.abspath("real.sock")
    command = ["redis-server", "--port", "0", "--unixsocket", path, "--save", "", "--dir", "."]
    with serving(command, unix_socket_path=path) as connect_real:
        real = connect_real()
        fill(real)
        connect_real(5).set("elsewhere", "here")
        real.save()
        expected = contents(connect_real)
        for version in VERSIONS:
            with ziplab("--redis", version, "--rdb", "dump.rdb") as connect:
                assert contents(connect) == expected, version
                assert connect().ttl("long") > 0
                for key in connect().keys():
                    real.restore("copy", 0, connect().dump(key), replace=True)
                    assert value_of(real, "copy") == expected[0, text(key)], (version, key)
                    if version == "7.0":
                        connect().restore("copy", 0, real.dump(key), replace=True)
                        assert value_of(connect(), "copy") == expected[0, text(key)], key
                        assert connect().object("encoding", key) == real.object("encoding", key), key


if len(sys.argv) > 2:
    check_public(sys.argv[2])
else:
    check_saved()
