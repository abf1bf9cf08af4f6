"""What a program that uses python3-redis does. The argument is the port."""
import sys

import redis

r = redis.Redis(host="127.0.0.1", port=int(sys.argv[1]), db=2, client_name="course")
assert r.ping() and r.client_getname() == "course"
assert r.set("键", b"\x00\xff", ex=100) and r.get("键") == b"\x00\xff" and r.ttl("键") > 90
assert r.hset("user", mapping={"name": "ann", "age": 30}) == 2
assert r.object("encoding", "user") in (b"ziplist", b"listpack")
assert r.memory_usage("user") > 0 and r.debug_object("user")["refcount"] == 1
assert r.config_get("set-max-*") == {"set-max-intset-entries": "512"}
assert r.info()["db2"]["keys"] == 2 and r.info("memory")["used_memory"] > 0
assert sorted(r.scan_iter()) == [b"user", "键".encode()]
assert r.command()["mset"]["step_count"] == 2

with r.pipeline() as transaction:
    transaction.watch("n")
    transaction.multi()
    assert transaction.incr("n").incr("n").execute() == [1, 2]
with r.pipeline(transaction=False) as pipeline:
    for i in range(5000):
        pipeline.rpush("list", i)
    assert pipeline.execute()[-1] == 5000
print("done")
