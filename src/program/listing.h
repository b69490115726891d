/* Operations as text, for people. */
#ifndef PROGRAM_LISTING_H
#define PROGRAM_LISTING_H

#include "base/buffer.h"
#include "program/program.h"

/* Appends the name of an operation and its operands, such as "multiply r7 0.5". A constant is
 * written as its value, a result as r and the index of its operation, and a further output as
 * r7.1. */
void listing_write_op(const program *p, int index, buffer *out);

#endif
