/* The order is that of the Z curve, which goes through a whole square before it leaves it. */
#include "render/point_order.h"

#include <stdlib.h>

/* The axis that decides is the one with the highest bit in which the two differ. */
static int compare(const void *left, const void *right) {
    const position *a = *(const position *const *)left;
    const position *b = *(const position *const *)right;
    const uint128 in_x = (uint128)(a[0] ^ b[0]);
    const uint128 in_y = (uint128)(a[1] ^ b[1]);
    const int axis = in_x < in_y && in_x < (in_x ^ in_y);
    return (a[axis] > b[axis]) - (a[axis] < b[axis]);
}

void point_order_sort(const position **points, size_t count) {
    qsort((void *)points, count, sizeof *points, compare);
}
