#include "lab/engine/redis_names.h"

#include <string.h>
#include <strings.h>

/* What each version added. Every name ends in a space. */
static const char *const ADDED[RELEASE_COUNT + 1] = {
    [REDIS_3_0] =
        "append asking auth bgrewriteaof bgsave bitcount bitop bitpos blpop brpop brpoplpush "
        "client client|kill client|pause cluster command command|getkeys config config|rewrite "
        "dbsize debug debug|assert debug|digest debug|error debug|jemalloc debug|loadaof "
        "debug|oom debug|reload debug|segfault debug|sleep decr decrby del discard dump echo "
        "eval evalsha exec exists expire expireat flushall flushdb get getbit getrange getset "
        "hdel hexists hget hgetall hincrby hincrbyfloat hkeys hlen hmget hmset hscan hset "
        "hsetnx hvals incr incrby incrbyfloat info keys lastsave latency lindex linsert llen "
        "lpop lpush lpushx lrange lrem lset ltrim mget migrate monitor move mset msetnx multi "
        "object persist pexpire pexpireat pfadd pfcount pfdebug pfmerge pfselftest ping psetex "
        "psubscribe psync pttl publish pubsub punsubscribe quit randomkey readonly readwrite "
        "rename renamenx replconf restore restore-asking role rpop rpoplpush rpush rpushx sadd "
        "save scan scard script sdiff sdiffstore select set setbit setex setnx setrange "
        "shutdown sinter sinterstore sismember slaveof slowlog smembers smove sort spop "
        "srandmember srem sscan strlen subscribe substr sunion sunionstore sync time ttl type "
        "unsubscribe unwatch wait watch zadd zcard zcount zincrby zinterstore zlexcount zrange "
        "zrangebylex zrangebyscore zrank zrem zremrangebylex zremrangebyrank zremrangebyscore "
        "zrevrange zrevrangebylex zrevrangebyscore zrevrank zscan zscore zunionstore ",
    [REDIS_5_0] =
        "bitfield bzpopmax bzpopmin client|reply client|unblock debug|change-repl-id "
        "debug|digest-value debug|log debug|panic debug|restart debug|stringmatch-len "
        "debug|structsize debug|ziplist geoadd geodist geohash geopos georadius georadius_ro "
        "georadiusbymember georadiusbymember_ro hstrlen lolwut memory memory|doctor "
        "memory|malloc-stats memory|purge memory|stats module replicaof swapdb touch unlink "
        "xack xadd xclaim xdel xgroup xinfo xlen xpending xrange xread xreadgroup xrevrange "
        "xsetid xtrim zpopmax zpopmin ",
    [REDIS_6_2] =
        "acl bitfield_ro blmove client|caching client|getredir client|tracking "
        "client|trackinginfo client|unpause copy debug|protocol failover geosearch "
        "geosearchstore getdel getex hello hrandfield lmove lpos reset smismember stralgo "
        "xautoclaim zdiff zdiffstore zinter zmscore zrandmember zrangestore zunion ",
    [REDIS_7_0] =
        "blmpop bzmpop client|no-evict command|getkeysandflags debug|listpack debug|quicklist "
        "debug|quicklist-packed-threshold eval_ro evalsha_ro expiretime fcall fcall_ro function "
        "lcs lmpop pexpiretime sintercard sort_ro spublish ssubscribe sunsubscribe zintercard "
        "zmpop ",
    [RELEASE_COUNT] =
        "hexpire hexpireat hexpiretime hgetdel hgetex hpersist hpexpire hpexpireat hpexpiretime "
        "hpttl hsetex httl waitaof ",
};

static bool is_listed(const char *names, Bytes name) {
    for (const char *end; (end = strchr(names, ' ')) != NULL; names = end + 1)
        if ((size_t)(end - names) == name.length &&
            strncasecmp(names, (const char *)name.data, name.length) == 0)
            return true;
    return false;
}

bool redis_has_command(Bytes name, Release *since) {
    for (*since = REDIS_3_0; *since <= RELEASE_COUNT; (*since)++)
        if (is_listed(ADDED[*since], name))
            return true;
    return false;
}
