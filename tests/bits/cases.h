/* What the pinned hashes cover. */
#ifndef TESTS_BITS_CASES_H
#define TESTS_BITS_CASES_H

#include <stdint.h>

typedef void case_visitor(const char *name, uint64_t hash, void *context);

/* Works out the hash of every case on the active instruction set, always in the same order. */
void cases_visit(case_visitor *visit, void *context);

#endif
