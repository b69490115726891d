/* Arithmetic on runs of floats.
 *
 * Each kind is one loop over vectors. The sine, the power of two and the logarithm are our own,
 * since those of C libraries differ in their last bits. Each brings its argument into a small range
 * (a quarter turn, ±1/2, or a factor of the square root of 2 around 1), and there sums a Taylor
 * series, cut where float32 cannot tell. */
#include "noise/arithmetic.h"

#include "noise/vector.h"
#include "noise/wide.h"

INLINE vf divide(vf a, vf b) {
    const vm usable = vm_less((vf){0}, vf_abs(b));
    const vf quotient = a / vf_select(usable, b, vf_splat(1));
    return vf_select(usable, vf_clamp(quotient, -ARITHMETIC_LIMIT, ARITHMETIC_LIMIT), (vf){0});
}

INLINE vf sine(vf turns) {
    turns -= vf_floor(turns + 0.5F);
    const vf size = vf_abs(turns);
    const vf x = vf_flip(vf_min(size, 0.5F - size), (vu)turns) * 6.2831853F;
    const vf q = x * x;
    vf sum = q * (-1.0F / 39916800) + 1.0F / 362880;
    sum = ((sum * q - 1.0F / 5040) * q + 1.0F / 120) * q - 1.0F / 6;
    return vf_clamp(x + x * q * sum, -1, 1);
}

INLINE vf power_of_two(vf x) {
    x = vf_clamp(x, -100, 60);
    const vf whole = vf_floor(x + 0.5F);
    const vf r = (x - whole) * 0.69314718F;
    vf sum = (r * (1.0F / 5040) + 1.0F / 720) * r + 1.0F / 120;
    sum = ((((sum * r + 1.0F / 24) * r + 1.0F / 6) * r + 0.5F) * r + 1.0F) * r + 1.0F;
    return (vf)((vu)sum + (vu_from_float(whole) << 23));
}

INLINE vf logarithm(vf x) {
    const vu bits = (vu)vf_max(x, vf_splat(0x1p-100F));
    const vu exponent = (vu)((vi)(bits - 0x3f3504f3U) >> 23); /* leaves sqrt(1/2)..sqrt(2) */
    const vf mantissa = (vf)(bits - (exponent << 23));
    const vf r = (mantissa - 1.0F) / (mantissa + 1.0F);
    const vf q = r * r;
    const vf sum = (((q * (1.0F / 9) + 1.0F / 7) * q + 0.2F) * q + 1.0F / 3) * q + 1.0F;
    return vf_from_int(exponent) + r * sum * 2.8853901F; /* 2 / ln 2 */
}

/* Each with how many operands it has. */
#define KINDS(X)                                                                                   \
    X(ADD, 2, A + B)                                                                               \
    X(SUBTRACT, 2, A - B)                                                                          \
    X(MULTIPLY, 2, A *B)                                                                           \
    X(MULTIPLY_ADD, 3, A *B + C)                                                                   \
    X(DIVIDE, 2, divide(A, B))                                                                     \
    X(MIN, 2, vf_min(A, B))                                                                        \
    X(MAX, 2, vf_max(A, B))                                                                        \
    X(CLAMP, 3, vf_min(vf_max(A, B), C))                                                           \
    X(SELECT, 4, vf_select(vm_less(A, B), C, D))                                                   \
    X(ABS, 1, vf_abs(A))                                                                           \
    X(SQRT, 1, vf_sqrt(vf_max(A, (vf){0})))                                                        \
    X(FLOOR, 1, vf_floor(A))                                                                       \
    X(SINE, 1, sine(A))                                                                            \
    X(EXP2, 1, power_of_two(A))                                                                    \
    X(LOG2, 1, logarithm(A))

/* Operands move on by NOISE_LANES floats at a time, or stay where they are. */
typedef struct {
    const float *at[MATH_MAX_OPERANDS];
    size_t step[MATH_MAX_OPERANDS];
} cursor;

INLINE cursor cursor_of(const operand *in) {
    cursor start;
    UNROLLED (int n = 0; n < MATH_MAX_OPERANDS; n++) {
        start.at[n] = in[n].data;
        start.step[n] = NOISE_LANES & in[n].mask;
    }
    return start;
}

/* An operand that is not used may be NULL. */
INLINE void advance(cursor *from, int used) {
    UNROLLED (int n = 0; n < used; n++)
        from->at[n] += from->step[n];
}

#define EACH_VECTOR(used)                                                                          \
    cursor from = cursor_of(in);                                                                   \
    for (const float *end = out + count; out < end; out += NOISE_LANES, advance(&from, used))      \
        UNROLLED (int i = 0; i < NOISE_LANES; i += LANES)

#define OPERAND(n) vf_load(from.at[n] + i)
#define A OPERAND(0)
#define B OPERAND(1)
#define C OPERAND(2)
#define D OPERAND(3)

#define DEFINE(kind, used, formula)                                                                \
    static void run_##kind(const operand *in, size_t count, float *out) {                          \
        EACH_VECTOR (used)                                                                         \
            vf_store(out + i, formula);                                                            \
    }
KINDS(DEFINE)

INLINE void run_segment(const operand *in, size_t count, float *out, bool cut_off) {
    float coefficients[SEGMENT_COEFFICIENTS];
    memcpy(coefficients, in[2].data, sizeof coefficients);
    const float *terms = coefficients + SEGMENT_TERMS;
    EACH_VECTOR (2) {
        const vf unheld = A * coefficients[SEGMENT_SCALE] + coefficients[SEGMENT_OFFSET];
        const vf t = vf_clamp(unheld, 0, 1);
        const vf cubic = (t * terms[3] + terms[2]) * (t * t) + (t * terms[1] + terms[0]);
        const vm inside = vm_less(unheld, vf_splat(1)) & vm_equal((vu)vf_abs(t - unheld), (vu){0});
        vf_store(out + i, B + (cut_off ? vf_select(inside, cubic, (vf){0}) : cubic));
    }
}

static void run_held_segment(const operand *in, size_t count, float *out) {
    run_segment(in, count, out, false);
}

static void run_cut_segment(const operand *in, size_t count, float *out) {
    run_segment(in, count, out, true);
}

static void emit(operand in, size_t in_stride, int width, int height, float limit, float *out,
                 size_t out_stride, int channels) {
    const size_t count = (size_t)width;
    for (size_t row = 0; row < (size_t)height; row++, out += out_stride) {
        const float *from = in.data + (row * in_stride & in.mask);
        size_t i = 0;
        for (; channels == 1 && i + LANES <= count; i += LANES)
            vf_store(out + i, vf_clamp(vf_load(from + (i & in.mask)), -limit, limit) + 0.0F);
        for (; i + LANES <= count; i += LANES) {
            const vf values = vf_clamp(vf_load(from + (i & in.mask)), -limit, limit) + 0.0F;
            float *to = out + i * (size_t)channels;
            UNROLLED (int lane = 0; lane < LANES; lane++)
                to[lane * channels] = values[lane];
        }
        if (i < count) {
            float values[LANES];
            vf_store(values, vf_clamp(vf_load(from + (i & in.mask)), -limit, limit) + 0.0F);
            for (size_t lane = 0; i + lane < count; lane++)
                out[(i + lane) * (size_t)channels] = values[lane];
        }
    }
}

#define ONE(kind, used, formula) 1,
_Static_assert(sizeof(char[]){KINDS(ONE)} + 2 == MATH_COUNT, "every kind has a kernel");

#define ROW(kind, used, formula) [MATH_##kind] = run_##kind,
const arithmetic_kernels SIMD_NAME(arithmetic_table) = {
    {KINDS(ROW)[MATH_SEGMENT] = run_held_segment, [MATH_SEGMENT_SLOPE] = run_cut_segment}, emit};
