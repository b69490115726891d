/* Reading the state that a server's threads share. */
#include "server/state.h"

int server_connections(const server *self) {
    int count = 0;
    for (int i = 0; i < self->loop_count; i++)
        count += self->loops[i].client_count;
    return count;
}

render_worlds *loop_worlds(loop *self) {
    server *owner = self->server;
    if (!self->worlds || self->reloads_seen != owner->reloads) {
        render_worlds_release(self->worlds);
        pthread_mutex_lock(&owner->worlds_lock);
        self->worlds = render_worlds_retain(owner->worlds);
        self->reloads_seen = owner->reloads;
        pthread_mutex_unlock(&owner->worlds_lock);
    }
    return self->worlds;
}
