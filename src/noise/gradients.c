/* The tables that a basis picks its gradients from.
 *
 * A lattice point's hash is an index into a table of 32 directions, the second half opposite to the
 * first, so that the noise has a mean of zero. The classic and noisejs types have no hash: they
 * look indexes up in a permutation of 0 to 255, which a seed shuffles with the Mersenne Twister. */
#include "noise/gradients.h"

#include <math.h>

#include "base/exact.h"

enum { HALF = GRADIENT_COUNT / 2, TWISTER_WORDS = 624 };

/* The cosines of 1, 3, .. 15 sixty-fourths of a turn: no direction lies along an axis. */
static const double quarter_circle[8] = {
    0.99518472667219689, 0.95694033573220886, 0.88192126434835503, 0.77301045336273696,
    0.63439328416364550, 0.47139673682599765, 0.29028467725446237, 0.09801714032956060,
};

#define PHI 1.6180339887498949

/* With their opposites, the corners of an icosahedron and of its dual dodecahedron. */
static const double half_sphere[HALF][3] = {
    {0, 1, PHI},       {0, -1, PHI},       {1, PHI, 0},       {-1, PHI, 0},
    {PHI, 0, 1},       {PHI, 0, -1},       {1, 1, 1},         {1, 1, -1},
    {1, -1, 1},        {-1, 1, 1},         {0, PHI, 1 / PHI}, {0, PHI, -1 / PHI},
    {1 / PHI, 0, PHI}, {-1 / PHI, 0, PHI}, {PHI, 1 / PHI, 0}, {PHI, -1 / PHI, 0},
};

static void direction_of(int axes, gradient_set set, int i, double *out) {
    if (set == GRADIENTS_DIAGONAL) {
        for (int a = 0; a < axes; a++)
            out[a] = a > 0 && (i >> (a - 1) & 1) ? -1 : 1;
    } else if (axes == 4) {
        /* The middles of the edges of a hypercube. */
        const int zero = i / 4;
        for (int n = 0; n < 3; n++)
            out[(zero + 1 + n) % 4] = n < 2 && (i >> n & 1) ? -1 : 1;
    } else if (axes == 3) {
        for (int a = 0; a < 3; a++)
            out[a] = half_sphere[i][a];
    } else if (set == GRADIENTS_UNIFORM) {
        out[0] = i < 8 ? quarter_circle[i] : -quarter_circle[15 - i];
        out[1] = i < 8 ? quarter_circle[7 - i] : quarter_circle[i - 8];
    } else {
        const double turns = set == GRADIENTS_SIX ? i % 3 / 6.0 : i % 4 / 8.0;
        out[0] = exact_cos_turns(turns);
        out[1] = exact_sin_turns(turns);
    }
}

static void set_gradient(basis *noise, int i, int axis, float value) {
    noise->gradients[axis][i] = value;
    noise->gradients[axis][i + HALF] = -value;
}

void gradients_fill(basis *noise, gradient_set set, double spin_turns) {
    const double cosine = spin_turns == 0 ? 1 : exact_cos_turns(spin_turns);
    const double sine = spin_turns == 0 ? 0 : exact_sin_turns(spin_turns);
    for (int i = 0; i < HALF; i++) {
        double g[NOISE_MAX_AXES] = {0};
        direction_of(noise->axes, set, i, g);
        const double scale = 1 / sqrt(g[0] * g[0] + g[1] * g[1] + g[2] * g[2] + g[3] * g[3]);
        const double turned[NOISE_MAX_AXES] = {g[0] * cosine - g[1] * sine,
                                               g[0] * sine + g[1] * cosine, g[2], g[3]};
        for (int a = 0; a < NOISE_MAX_AXES; a++)
            set_gradient(noise, i, a, (float)(turned[a] * scale));
    }
}

/* The permutation that Ken Perlin published with his improved noise of 2002. */
static const uint8_t published[256] = {
    151, 160, 137, 91,  90,  15,  131, 13,  201, 95,  96,  53,  194, 233, 7,   225, 140, 36,  103,
    30,  69,  142, 8,   99,  37,  240, 21,  10,  23,  190, 6,   148, 247, 120, 234, 75,  0,   26,
    197, 62,  94,  252, 219, 203, 117, 35,  11,  32,  57,  177, 33,  88,  237, 149, 56,  87,  174,
    20,  125, 136, 171, 168, 68,  175, 74,  165, 71,  134, 139, 48,  27,  166, 77,  146, 158, 231,
    83,  111, 229, 122, 60,  211, 133, 230, 220, 105, 92,  41,  55,  46,  245, 40,  244, 102, 143,
    54,  65,  25,  63,  161, 1,   216, 80,  73,  209, 76,  132, 187, 208, 89,  18,  169, 200, 196,
    135, 130, 116, 188, 159, 86,  164, 100, 109, 198, 173, 186, 3,   64,  52,  217, 226, 250, 124,
    123, 5,   202, 38,  147, 118, 126, 255, 82,  85,  212, 207, 206, 59,  227, 47,  16,  58,  17,
    182, 189, 28,  42,  223, 183, 170, 213, 119, 248, 152, 2,   44,  154, 163, 70,  221, 153, 101,
    155, 167, 43,  172, 9,   129, 22,  39,  253, 19,  98,  108, 110, 79,  113, 224, 232, 178, 185,
    112, 104, 218, 246, 97,  228, 251, 34,  242, 193, 238, 210, 144, 12,  191, 179, 162, 241, 81,
    51,  145, 235, 249, 14,  239, 107, 49,  192, 214, 31,  181, 199, 106, 157, 184, 84,  204, 176,
    115, 121, 50,  45,  127, 4,   150, 254, 138, 236, 205, 93,  222, 114, 67,  29,  24,  72,  243,
    141, 128, 195, 78,  66,  215, 61,  156, 180,
};

/* Fisher-Yates from the top. Draws from the uneven end of the generator's range are refused. */
static void shuffle(uint32_t *permutation, uint64_t seed) {
    twister random;
    twister_seed(&random, seed);
    for (uint32_t i = 0; i < 256; i++)
        permutation[i] = i;
    for (uint32_t choices = 256; choices > 1; choices--) {
        const uint64_t even = (1ULL << 32) / choices * choices;
        uint32_t draw = twister_next(&random);
        while (draw >= even)
            draw = twister_next(&random);
        const uint32_t chosen = permutation[draw % choices];
        permutation[draw % choices] = permutation[choices - 1];
        permutation[choices - 1] = chosen;
    }
}

void gradients_permute(basis *noise, uint64_t seed) {
    /* The middles of the edges of a cube; Perlin repeats four of them to make sixteen. */
    static const int repeated[4] = {0, 9, 1, 11};
    for (int i = 0; i < HALF; i++) {
        const int edge = i < 12 ? i : repeated[i - 12];
        const int first = edge < 8 ? 0 : 1;
        const int second = edge < 4 ? 1 : 2;
        for (int a = 0; a < NOISE_MAX_AXES; a++)
            set_gradient(noise, i, a, 0);
        set_gradient(noise, i, first, edge & 1 ? -1 : 1);
        set_gradient(noise, i, second, edge & 2 ? -1 : 1);
    }
    if (seed > (noise->kind == BASIS_NOISEJS ? 0xffff : 0)) {
        shuffle(noise->permutation, seed);
        return;
    }
    /* noisejs flips bits of the published table by the two bytes of its seed, in turn. */
    const uint32_t low = (uint32_t)seed & 255;
    const uint32_t high = seed < 256 ? low : (uint32_t)seed >> 8;
    for (int i = 0; i < 256; i++)
        noise->permutation[i] = published[i] ^ (i % 2 ? low : high);
}

static uint32_t fold(uint32_t word) {
    return word ^ word >> 30;
}

/* Steps through words 1 to 623 over and over; word 0 trails the last. */
static int next_word(uint32_t *state, int i) {
    if (i + 1 < TWISTER_WORDS)
        return i + 1;
    state[0] = state[TWISTER_WORDS - 1];
    return 1;
}

void twister_seed(twister *random, uint64_t seed) {
    uint32_t *state = random->state;
    random->next = 0;
    state[0] = seed >> 32 ? 19650218U : (uint32_t)seed;
    for (uint32_t i = 1; i < TWISTER_WORDS; i++)
        state[i] = 1812433253U * fold(state[i - 1]) + i;
    if (seed >> 32 == 0)
        return;
    int i = 1;
    for (uint32_t n = 0; n < TWISTER_WORDS; n++, i = next_word(state, i))
        state[i] =
            (state[i] ^ fold(state[i - 1]) * 1664525U) + (uint32_t)(seed >> (n % 2 * 32)) + n % 2;
    for (int n = 1; n < TWISTER_WORDS; n++, i = next_word(state, i))
        state[i] = (state[i] ^ fold(state[i - 1]) * 1566083941U) - (uint32_t)i;
    state[0] = 0x80000000U;
}

uint32_t twister_next(twister *random) {
    uint32_t *state = random->state;
    const int i = random->next;
    random->next = (i + 1) % TWISTER_WORDS;
    const uint32_t joined = (state[i] & 0x80000000U) | (state[random->next] & 0x7fffffffU);
    state[i] = state[(i + 397) % TWISTER_WORDS] ^ joined >> 1 ^ (joined & 1 ? 0x9908b0dfU : 0);
    uint32_t word = state[i];
    word ^= word >> 11;
    word ^= word << 7 & 0x9d2c5680U;
    word ^= word << 15 & 0xefc60000U;
    return word ^ word >> 18;
}
