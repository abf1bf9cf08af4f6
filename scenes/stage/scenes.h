/* The scenes, and which subjects each one draws. */
#pragma once

#include "scenes/stage/scene.h"

/* BLOCK_ZIPLIST, BLOCK_LISTPACK and BLOCK_INTSET. In a low area it keeps to one row of bytes. */
Extent packed_scene(const Scene *scene);
/* BLOCK_OBJECT of any type, BLOCK_EMBSTR, BLOCK_SDS and shared integers. */
Extent string_scene(const Scene *scene);
/* BLOCK_DICT: of a hash, a set or a sorted set; a database's keys; its expiry times. */
Extent dict_scene(const Scene *scene);
/* BLOCK_SKIPLIST, and BLOCK_ZSET: a skiplist with its dict. */
Extent skiplist_scene(const Scene *scene);
/* BLOCK_QUICKLIST. */
Extent quicklist_scene(const Scene *scene);
/* A quicklist as one low row, above the bytes of `packed`, the ziplist or listpack of one node. */
void quicklist_strip(const Scene *scene, Ref packed);
/* BLOCK_LIST. */
Extent linked_list_scene(const Scene *scene);
/* The allocations of the key in focus. */
Extent key_memory_scene(const Scene *scene);
/* All data, by key pattern. */
Extent all_memory_scene(const Scene *scene);

/* The card for a HOT_FIELD hotspot: the field down to its bits. It stands near the hotspot, within
 * the scene's area, on layer 1. */
void explain_field(const Scene *scene, const Hotspot *hotspot);
