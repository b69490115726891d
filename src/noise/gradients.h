/* The tables that a basis picks its gradients from. */
#ifndef NOISE_GRADIENTS_H
#define NOISE_GRADIENTS_H

#include "noise/basis.h"

typedef enum { GRADIENTS_UNIFORM, GRADIENTS_DIAGONAL, GRADIENTS_SIX, GRADIENTS_EIGHT } gradient_set;

/* Unit vectors for noise->axes axes, turned from x toward y by spin_turns. The sets of six and
 * eight are for two axes; with more they stand for the uniform set. */
void gradients_fill(basis *noise, gradient_set set, double spin_turns);

/* The gradients and permutation of a BASIS_CLASSIC or BASIS_NOISEJS. */
void gradients_permute(basis *noise, uint64_t seed);

/* MT19937, by Matsumoto and Nishimura. */
typedef struct {
    uint32_t state[624];
    int next;
} twister;

/* A seed below 2^32 seeds it as std::mt19937 does; a larger one is a key of two words, low first,
 * as in the authors' init_by_array. */
void twister_seed(twister *random, uint64_t seed);
uint32_t twister_next(twister *random);

#endif
