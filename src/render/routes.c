/* The table of all routes, made on first use. */
#include "render/routes.h"

#include <pthread.h>

#define ADDRESS_OF(name) &(name),
static const route *const routes[] = {ROUTE_LIST(ADDRESS_OF)};
_Static_assert(COUNT_OF(routes) <= MAX_ROUTES, "raise MAX_ROUTES");

static route_table table;

static void fill_table(void) {
    route_table_init(&table, routes, COUNT_OF(routes));
}

const route_table *render_routes(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill_table);
    return &table;
}
