#include "tests/live/generator.h"

#include "tests/support/test.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* A form is words with spaces between. A word may offer choices between bars, and a choice may be
 * empty, or several words with commas between. After a star it is repeated.
 *
 *   $t $l $h $s $z   a key for that type, but now and then any key
 *   $x               a sorted set whose scores are all 0, as ranges by member need
 *   $m $v            a member from a small pool; any value
 *   $i $n $f         an index; an integer; a score
 *   $b $a            a bound by score; a bound by member */
typedef struct {
    unsigned weight;
    Release since;
    Ordering ordering;
    const char *words;
} Form;

static const Form FORMS[] = {
    {1, REDIS_3_0, IN_ORDER,
     "CONFIG SET hash-max-ziplist-entries|zset-max-ziplist-entries|set-max-intset-entries "
     "0|4|16|128|512|512"},
    {1, REDIS_3_0, IN_ORDER,
     "CONFIG SET hash-max-ziplist-value|zset-max-ziplist-value 8|64|300|20000|20000"},
    {1, REDIS_5_0, IN_ORDER, "CONFIG SET list-max-ziplist-size -2|-1|1|2|5|16"},
    {10, REDIS_3_0, IN_ORDER, "DEL $t|$l|$h|$s|$z|$x"},
    {2, REDIS_3_0, IN_ORDER, "TYPE|EXISTS|PERSIST $t|$l|$h|$s|$z"},
    {1, REDIS_3_0, IN_ORDER, "RENAME|RENAMENX $t,$t|$l,$l|$h,$h|$s,$s|$z,$z"},
    {2, REDIS_6_2, IN_ORDER, "COPY $t,$t|$l,$l|$h,$h|$s,$s|$z,$z REPLACE|"},
    {1, REDIS_3_0, IN_ORDER, "EXPIRE $t|$l|$h|$s|$z 1000000|1000000|-1"},
    {1, REDIS_3_0, ANY_ORDER, "KEYS *|?1|[hs]*"},

    {8, REDIS_3_0, IN_ORDER, "SET $t $v NX|XX|||"},
    {4, REDIS_3_0, IN_ORDER, "APPEND|APPEND|GETSET|SETNX $t $v"},
    {3, REDIS_3_0, IN_ORDER, "GET|STRLEN|INCR|DECR|BITCOUNT $t"},
    {3, REDIS_3_0, IN_ORDER, "INCRBY|DECRBY $t $n"},
    {1, REDIS_3_0, IN_ORDER, "INCRBYFLOAT $t 0.5|-1.25|3|1e3"},
    {2, REDIS_3_0, IN_ORDER, "SETRANGE $t $i $v"},
    {1, REDIS_3_0, IN_ORDER, "GETRANGE $t $i $i"},
    {1, REDIS_3_0, IN_ORDER, "SETBIT $t $i 0|1"},
    {1, REDIS_3_0, IN_ORDER, "MSET|MSETNX *$t,$v"},
    {1, REDIS_3_0, IN_ORDER, "MGET *$t"},

    {14, REDIS_3_0, IN_ORDER, "LPUSH|RPUSH $l *$v|$m"},
    {1, REDIS_3_0, IN_ORDER, "LPUSHX|RPUSHX $l $v"},
    {5, REDIS_3_0, IN_ORDER, "LPOP|RPOP|LLEN $l"},
    {2, REDIS_6_2, IN_ORDER, "LPOP|RPOP $l $i"},
    {8, REDIS_3_0, IN_ORDER, "LINSERT $l BEFORE|AFTER $m $v|$m"},
    {6, REDIS_3_0, IN_ORDER, "LSET $l $i $v"},
    {4, REDIS_3_0, IN_ORDER, "LREM $l -2|0|1 $m"},
    {4, REDIS_3_0, IN_ORDER, "LRANGE|LRANGE|LTRIM $l $i $i"},
    {1, REDIS_3_0, IN_ORDER, "LINDEX $l $i"},
    {2, REDIS_3_0, IN_ORDER, "RPOPLPUSH $l $l"},
    {2, REDIS_6_2, IN_ORDER, "LMOVE $l $l LEFT|RIGHT LEFT|RIGHT"},
    {1, REDIS_6_2, IN_ORDER, "LPOS $l $m RANK,$i| COUNT,$i| MAXLEN,$i|"},

    {8, REDIS_3_0, IN_ORDER, "HSET|HSETNX $h $m $v"},
    {6, REDIS_3_0, IN_ORDER, "HMSET $h *$m,$v"},
    {8, REDIS_3_0, IN_ORDER, "HDEL|HDEL|HMGET $h *$m"},
    {2, REDIS_3_0, IN_ORDER, "HGET|HEXISTS $h $m"},
    {1, REDIS_5_0, IN_ORDER, "HSTRLEN $h $m"},
    {3, REDIS_3_0, IN_ORDER, "HINCRBY $h $m $n"},
    {2, REDIS_3_0, IN_ORDER, "HINCRBYFLOAT $h $m 0.5|-1.25|3|1e3|x"},
    {1, REDIS_3_0, IN_ORDER, "HLEN $h"},
    {1, REDIS_3_0, ANY_ORDER, "HKEYS|HVALS $h"},
    {1, REDIS_3_0, PAIRS_IN_ANY_ORDER, "HGETALL $h"},
    {1, REDIS_6_2, LENGTH_ONLY, "HRANDFIELD $h $i WITHVALUES|"},

    {10, REDIS_3_0, IN_ORDER, "SADD $s *$i|$i|$n"},
    {2, REDIS_3_0, IN_ORDER, "SADD $s $m"},
    {6, REDIS_3_0, IN_ORDER, "SREM $s *$i|$n|$m"},
    {2, REDIS_3_0, IN_ORDER, "SMOVE $s $s $i|$m"},
    {2, REDIS_3_0, IN_ORDER, "SISMEMBER $s $i|$n|$m"},
    {1, REDIS_6_2, IN_ORDER, "SMISMEMBER $s *$i|$m"},
    {1, REDIS_3_0, IN_ORDER, "SCARD $s"},
    {1, REDIS_3_0, ANY_ORDER, "SMEMBERS $s"},
    {1, REDIS_5_0, ANY_ORDER, "SPOP $s 0|100000"},
    {1, REDIS_3_0, LENGTH_ONLY, "SRANDMEMBER $s $i"},
    {3, REDIS_3_0, ANY_ORDER, "SINTER|SUNION|SDIFF $s $s $s|"},
    {3, REDIS_3_0, IN_ORDER, "SINTERSTORE|SUNIONSTORE|SDIFFSTORE $s $s $s $s|"},
    {1, REDIS_7_0, IN_ORDER, "SINTERCARD 2 $s $s LIMIT,$i|"},

    {12, REDIS_3_0, IN_ORDER, "ZADD $z NX|XX||| CH| *$f,$m"},
    {2, REDIS_6_2, IN_ORDER, "ZADD $z GT|LT XX| CH|INCR| $f $m"},
    {4, REDIS_3_0, IN_ORDER, "ZINCRBY $z $f $m|$m|$v"},
    {4, REDIS_3_0, IN_ORDER, "ZREM $z *$m"},
    {3, REDIS_3_0, IN_ORDER, "ZSCORE|ZRANK|ZREVRANK $z $m"},
    {1, REDIS_6_2, IN_ORDER, "ZMSCORE $z *$m"},
    {1, REDIS_3_0, IN_ORDER, "ZCARD $z"},
    {3, REDIS_3_0, IN_ORDER, "ZRANGE|ZREVRANGE $z $i $i WITHSCORES|"},
    {3, REDIS_3_0, IN_ORDER, "ZRANGEBYSCORE|ZREVRANGEBYSCORE $z $b $b WITHSCORES| LIMIT,$i,$i||"},
    {2, REDIS_6_2, IN_ORDER, "ZRANGE $z $b $b BYSCORE REV| LIMIT,$i,$i|| WITHSCORES|"},
    {1, REDIS_6_2, IN_ORDER, "ZRANGESTORE $z $z $i,$i|$b,$b,BYSCORE REV|"},
    {3, REDIS_3_0, IN_ORDER, "ZCOUNT|ZCOUNT|ZREMRANGEBYSCORE $z $b $b"},
    {1, REDIS_3_0, IN_ORDER, "ZREMRANGEBYRANK $z $i $i"},
    {2, REDIS_5_0, IN_ORDER, "ZPOPMIN|ZPOPMAX $z $i||"},
    {1, REDIS_7_0, IN_ORDER, "ZMPOP 2 $z $z MIN|MAX COUNT,$i|"},
    {1, REDIS_6_2, LENGTH_ONLY, "ZRANDMEMBER $z $i WITHSCORES|"},
    {3, REDIS_3_0, IN_ORDER,
     "ZUNIONSTORE|ZINTERSTORE $z 2 $z $z|$s WEIGHTS,$f,$f| AGGREGATE,MIN|AGGREGATE,MAX||"},
    {1, REDIS_6_2, IN_ORDER, "ZDIFFSTORE $z 2 $z $z|$s"},
    {2, REDIS_6_2, IN_ORDER, "ZUNION|ZINTER|ZDIFF 3 $z $z|$s $z|$x WITHSCORES|"},
    {1, REDIS_7_0, IN_ORDER, "ZINTERCARD 2 $z $z|$s LIMIT,$i|"},
    {3, REDIS_3_0, IN_ORDER, "ZADD $x *0,$m"},
    {2, REDIS_3_0, IN_ORDER, "ZRANGEBYLEX|ZREVRANGEBYLEX $x $a $a LIMIT,$i,$i||"},
    {2, REDIS_3_0, IN_ORDER, "ZLEXCOUNT|ZREMRANGEBYLEX $x $a $a"},
};

/* ---- Words ---- */

enum { KEYS_PER_TYPE = 3, MEMBER_POOL = 60, MOST_REPEATS = 40 };

#define ONE_OF(seed, ...)                                                                          \
    ((const char *[]){__VA_ARGS__})[random_below(seed, COUNT_OF(((const char *[]){__VA_ARGS__})))]

static void add_key(uint64_t *seed, char type, Request *request) {
    if (type != 'x' && random_below(seed, 50) == 0)
        type = "tlhsz"[random_below(seed, 5)];
    char key[sizeof request->key];
    snprintf(key, sizeof key, "%c%u", type, (unsigned)random_below(seed, KEYS_PER_TYPE));
    buffer_add_text(&request->text, key);
    if (request->key[0] == '\0')
        memcpy(request->key, key, sizeof key);
}

/* Next to a power of two, where the integer encodings change. */
static void add_integer(uint64_t *seed, Buffer *out) {
    static const unsigned BITS[] = {0, 3, 7, 7, 12, 13, 15, 15, 15, 23, 31, 31, 63};
    uint64_t number = (uint64_t)1 << BITS[random_below(seed, COUNT_OF(BITS))];
    number += random_below(seed, 3) - 1;
    buffer_printf(out, "%" PRId64, (int64_t)(random_below(seed, 2) ? number : 0 - number));
}

static void add_member(uint64_t *seed, Buffer *out) {
    unsigned number = (unsigned)random_below(seed, MEMBER_POOL);
    buffer_printf(out, number % 3 == 0 ? "%u" : number % 10 == 1 ? "0%u" : "m%u", number);
}

/* Next to a length where a header, an encoding or a prevlen changes. */
static void add_long_text(uint64_t *seed, Buffer *out) {
    static const size_t LENGTHS[] = {3, 3, 30, 38, 43, 62, 62, 125, 247, 247, 250, 254};
    static const size_t RARE_LENGTHS[] = {4094, 8180, 16380};
    size_t length = random_below(seed, 60) == 0
                        ? RARE_LENGTHS[random_below(seed, COUNT_OF(RARE_LENGTHS))]
                        : LENGTHS[random_below(seed, COUNT_OF(LENGTHS))];
    length += random_below(seed, 5);
    char *text = buffer_extend(out, length);
    bool compressible = random_below(seed, 2);
    for (size_t i = 0; i < length; i++)
        text[i] = (char)(compressible ? 'a' + i % 3 : 1 + random_below(seed, 255));
}

static void add_value(uint64_t *seed, Buffer *out) {
    uint64_t kind = random_below(seed, 10);
    if (kind < 3)
        add_integer(seed, out);
    else if (kind < 6)
        add_member(seed, out);
    else if (kind < 7)
        buffer_add_text(out, ONE_OF(seed, "", "-0", "+5", " 1", "1.5", "9223372036854775808"));
    else
        add_long_text(seed, out);
}

static void add_score(uint64_t *seed, Buffer *out) {
    uint64_t kind = random_below(seed, 20);
    if (kind < 16)
        buffer_printf(out, "%d%s", (int)random_below(seed, 25) - 5, kind < 4 ? ".1" : "");
    else if (kind < 18)
        add_integer(seed, out);
    else
        buffer_add_text(out, ONE_OF(seed, "inf", "-inf", "-0", "1e17", "4e18", "1e300", "2.5e-9"));
}

static void add_random(uint64_t *seed, char kind, Request *request) {
    Buffer *out = &request->text;
    if (kind == 'm') {
        add_member(seed, out);
    } else if (kind == 'v') {
        add_value(seed, out);
    } else if (kind == 'n') {
        add_integer(seed, out);
    } else if (kind == 'i') {
        int reach = random_below(seed, 3) == 0 ? 60 : 6;
        buffer_printf(out, "%d", (int)random_below(seed, (uint64_t)reach * 3) - reach);
    } else if (kind == 'f' || kind == 'b') {
        buffer_add_text(out, kind == 'b' ? ONE_OF(seed, "", "(") : "");
        add_score(seed, out);
    } else if (kind == 'a') {
        const char *prefix = ONE_OF(seed, "[", "[", "(", "(", "-", "+");
        buffer_add_text(out, prefix);
        if (strchr("[(", *prefix))
            add_member(seed, out);
    } else {
        add_key(seed, kind, request);
    }
}

/* ---- Forms ---- */

/* Takes the part of `*text` before the first `separator`, and that too. */
static Bytes take_part(Bytes *text, char separator) {
    const uint8_t *end = memchr(text->data, separator, text->length);
    Bytes part = {text->data, end ? (size_t)(end - text->data) : text->length};
    size_t used = part.length + (end != NULL);
    *text = (Bytes){text->data + used, text->length - used};
    return part;
}

static void add_choice(uint64_t *seed, Bytes choices, Request *request) {
    size_t count = 1;
    for (size_t i = 0; i < choices.length; i++)
        count += choices.data[i] == '|';
    Bytes choice = take_part(&choices, '|');
    for (uint64_t skipped = random_below(seed, count); skipped > 0; skipped--)
        choice = take_part(&choices, '|');
    while (choice.length > 0) {
        Bytes word = take_part(&choice, ',');
        if (word.data[0] == '$')
            add_random(seed, (char)word.data[1], request);
        else
            buffer_add(&request->text, word.data, word.length);
        request->ends[request->count++] = request->text.length;
    }
}

static const Form *pick_form(uint64_t *seed, Release release) {
    enum { HEAVIEST = 14 };
    for (;;) {
        const Form *form = &FORMS[random_below(seed, COUNT_OF(FORMS))];
        if (form->since <= release && random_below(seed, HEAVIEST) < form->weight)
            return form;
    }
}

void generate_request(uint64_t *seed, Release release, Request *request) {
    const Form *form = pick_form(seed, release);
    buffer_cut(&request->text, 0);
    request->count = 0;
    request->key[0] = '\0';
    request->ordering = form->ordering;
    for (Bytes words = bytes_of(form->words); words.length > 0;) {
        Bytes word = take_part(&words, ' ');
        uint64_t repeats = 1;
        if (word.data[0] == '*' && word.data[1] != '|') {
            take_part(&word, '*');
            repeats += random_below(seed, random_below(seed, 8) == 0 ? MOST_REPEATS : 3);
        }
        while (repeats-- > 0)
            add_choice(seed, word, request);
    }
}

Bytes request_word(const Request *request, size_t index) {
    size_t start = index == 0 ? 0 : request->ends[index - 1];
    return (Bytes){(const uint8_t *)request->text.data + start, request->ends[index] - start};
}
