/* Elementary functions from IEEE arithmetic alone, so that every CPU and C library gives the same
 * bits. They are good to a few units in the last place. Angles are in turns. */
#ifndef BASE_EXACT_H
#define BASE_EXACT_H

#define EXACT_TAU 6.283185307179586

double exact_sin_turns(double turns);
double exact_cos_turns(double turns);

/* In [-0.5, 0.5]; 0 at the origin. */
double exact_atan2_turns(double y, double x);

/* x is held to ±700. */
double exact_exp(double x);

/* x is positive and finite. */
double exact_log(double x);

#endif
