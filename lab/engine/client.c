#include "lab/engine/transaction.h"
#include "structures/support/checked.h"

#include <stdlib.h>

static void detach(Client *client) {
    Client **link = &client->engine->clients;
    while (*link != client)
        link = &(*link)->next;
    *link = client->next;
    /* Another engine has other data, so whatever was watched has changed. */
    bool was_watching = client->watch_count > 0 || client->is_watch_broken;
    watch_clear(client);
    client->is_watch_broken = was_watching;
}

void client_attach(Client *client, Engine *engine) {
    if (client->engine != NULL)
        detach(client);
    client->engine = engine;
    if (engine == NULL)
        return;
    client->id = ++engine->clients_seen;
    client->next = engine->clients;
    engine->clients = client;
}

Client *client_new(Engine *engine) {
    Client *client = checked_calloc(1, sizeof *client);
    client_attach(client, engine);
    return client;
}

void client_free(Client *client) {
    if (client == NULL)
        return;
    transaction_discard(client);
    client_attach(client, NULL);
    buffer_free(&client->name);
    free(client->watches);
    free(client);
}

uint8_t client_database(const Client *client) {
    return client->db;
}

bool client_in_transaction(const Client *client) {
    return client->transaction.is_open;
}

size_t client_size(const Client *client) {
    return client->transaction.bytes.length + client->watched_bytes;
}

bool client_has_quit(const Client *client) {
    return client->has_quit;
}

void client_reset(Client *client, uint8_t db) {
    transaction_discard(client);
    client->db = db;
}
