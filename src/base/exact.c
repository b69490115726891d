/* Elementary functions from IEEE arithmetic alone: Taylor series on a reduced range. */
#include "base/exact.h"

#include <math.h>
#include <stdbool.h>

/* ln 2 in two parts; the first has few enough bits that its small multiples are exact. */
#define LN2_HIGH 0x1.62e42feep-1
#define LN2_LOW 0x1.a39ef35793c76p-33

/* 1 / n! */
static const double inverse_factorials[] = {
    1.0,
    1.0,
    1.0 / 2,
    1.0 / 6,
    1.0 / 24,
    1.0 / 120,
    1.0 / 720,
    1.0 / 5040,
    1.0 / 40320,
    1.0 / 362880,
    1.0 / 3628800,
    1.0 / 39916800,
    1.0 / 479001600,
    1.0 / 6227020800,
    1.0 / 87178291200,
    1.0 / 1307674368000,
    1.0 / 20922789888000,
    1.0 / 355687428096000,
};

/* The sine of turns + quarters / 4. */
static double sine(double turns, int quarters) {
    turns -= trunc(turns);
    const double nearest = floor(turns * 4 + 0.5);
    const double x = (turns - nearest / 4) * EXACT_TAU;
    const int quadrant = ((int)nearest + quarters + 4) % 4;
    const bool odd_series = quadrant % 2 == 0;
    double sum = 0;
    for (int n = 16 + odd_series; n >= 0; n -= 2)
        sum = inverse_factorials[n] - sum * (x * x);
    if (odd_series)
        sum *= x;
    return quadrant < 2 ? sum : 0 - sum;
}

double exact_sin_turns(double turns) {
    return sine(turns, 0);
}

double exact_cos_turns(double turns) {
    return sine(turns, 1);
}

/* The sum of (sign * x^2)^k * x / (2k + 1): atan for a sign of -1, atanh for 1. |x| < 0.2. */
static double odd_series(double x, double sign) {
    double sum = 0;
    for (int n = 23; n >= 1; n -= 2)
        sum = 1.0 / n + sum * (sign * x * x);
    return sum * x;
}

double exact_atan2_turns(double y, double x) {
    if (x == 0 && y == 0)
        return 0;
    const bool steep = fabs(y) > fabs(x);
    double tangent = steep ? fabs(x / y) : fabs(y / x);
    for (int halvings = 0; halvings < 2; halvings++)
        tangent /= 1 + sqrt(1 + tangent * tangent);
    double turns = 4 * odd_series(tangent, -1) / EXACT_TAU;
    if (steep)
        turns = 0.25 - turns;
    if (x < 0)
        turns = 0.5 - turns;
    return y < 0 ? -turns : turns;
}

double exact_exp(double x) {
    x = x < -700 ? -700 : x > 700 ? 700 : x;
    const double power = floor(x / (LN2_HIGH + LN2_LOW) + 0.5);
    const double rest = x - power * LN2_HIGH - power * LN2_LOW;
    double sum = 0;
    for (int n = 13; n >= 0; n--)
        sum = inverse_factorials[n] + sum * rest;
    return ldexp(sum, (int)power);
}

double exact_log(double x) {
    int power = 0;
    double mantissa = frexp(x, &power);
    if (mantissa < 0.7071067811865476) {
        mantissa *= 2;
        power--;
    }
    return power * LN2_HIGH +
           (power * LN2_LOW + 2 * odd_series((mantissa - 1) / (mantissa + 1), 1));
}
