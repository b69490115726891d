/* Putting points in an order that keeps neighbours together at every scale. */
#ifndef RENDER_POINT_ORDER_H
#define RENDER_POINT_ORDER_H

#include "base/number.h"

/* Each points at an x, which a y follows. */
void point_order_sort(const position **points, size_t count);

#endif
