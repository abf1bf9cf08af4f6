/* The layouts of Redis's doubly linked list and its nodes. */
#pragma once

#include "structures/heap/event.h"

typedef enum { LIST_HEAD, LIST_TAIL } ListEnd;

static inline ListEnd list_other_end(ListEnd end) {
    return end == LIST_HEAD ? LIST_TAIL : LIST_HEAD;
}

/* How the nodes of both a linked list and a quicklist start. */
typedef struct {
    Ref prev, next;
} Links;

/* How both a linked list and a quicklist start. */
typedef struct {
    Ref head, tail;
} Ends;

/* BLOCK_LIST */
typedef struct {
    Ends ends;
    uint64_t methods[3]; /* Redis's function pointers dup, free and match; zeros here */
    uint64_t len;
} List;

/* BLOCK_LIST_NODE */
typedef struct {
    Links links;
    Ref value; /* a string object */
} ListNode;
