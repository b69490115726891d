/* Taking recipes from the docs, to run them as printed. A fault fails the current test. */
#ifndef SUPPORT_PRINTED_H
#define SUPPORT_PRINTED_H

#include "base/buffer.h"

/* The caller frees each result. Paths start from the root of the project. */
buffer printed_file(const char *path);

/* The inside of a fenced block: the one with this index, from 0, under a heading such as "## A". */
buffer printed_block(const char *path, const char *heading, int index);

/* Replaces every from, of which there must be one at least. */
void printed_replace(buffer *text, const char *from, const char *to);

#endif
