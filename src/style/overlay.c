/* Drawing a noise's lattice over a picture: grid lines, then arrows, then corner dots. A pixel's
 * coverage comes from its distance to a shape, so it is the same in any band or tile. */
#include "style/overlay.h"

#include <math.h>

#include "style/color.h"

/* In pixels. */
#define MIN_ARROW_CELL 12.0
#define MAX_ARROW_LENGTH 96.0
#define MAX_DOT_RADIUS 7.0
#define HALO_WIDTH 1.1

static const color ink = {24, 30, 44};
static const color paper = {255, 255, 255};

typedef struct {
    uint8_t *pixels;
    int width, first_row, end_row;
} band;

typedef struct {
    double x, y;
} point;

typedef struct {
    color tint;
    float opacity;
    double from_radius, to_radius; /* a line that tapers to 0 is an arrow's head */
} pen;

/* Tiles give one point from different corners, with different rounding, which this removes. */
static point snap(double x, double y) {
    return (point){floor(x * 64 + 0.5) / 64, floor(y * 64 + 0.5) / 64};
}

static int clamp_index(double index, int low, int high) {
    return index <= low ? low : index >= high ? high : (int)index;
}

static void blend(uint8_t *pixel, color tint, float amount) {
    const uint32_t rgb = color_pack(color_mix((color){pixel[0], pixel[1], pixel[2]}, tint, amount));
    for (int c = 0; c < 3; c++)
        pixel[c] = (uint8_t)(rgb >> (16 - 8 * c));
}

/* How much of the pixel whose centre is at, from the line's start, the line covers. */
static float coverage(const pen *tool, point along, double length, point at) {
    const double ahead = at.x * along.x + at.y * along.y;
    const double aside = fabs(at.x * along.y - at.y * along.x);
    double inside = 0;
    if (tool->from_radius == tool->to_radius) {
        const double beyond = ahead < 0 ? ahead : ahead > length ? ahead - length : 0;
        inside = tool->from_radius - (beyond == 0 ? aside : sqrt(beyond * beyond + aside * aside));
    } else {
        const double flank = tool->from_radius * (1 - ahead / length) - aside;
        inside = flank < ahead ? flank : ahead;
    }
    return color_clamp((float)(inside + 0.5), 0, 1);
}

static void stroke(const band *canvas, const pen *tool, point from, point to) {
    const double reach = tool->from_radius + 2;
    const point delta = {to.x - from.x, to.y - from.y};
    const double length = sqrt(delta.x * delta.x + delta.y * delta.y);
    const point along = length > 0 ? (point){delta.x / length, delta.y / length} : (point){1, 0};
    const point low = {(delta.x < 0 ? to.x : from.x) - reach,
                       (delta.y < 0 ? to.y : from.y) - reach};
    const point high = {low.x + fabs(delta.x) + 2 * reach, low.y + fabs(delta.y) + 2 * reach};
    const int left = clamp_index(low.x, 0, canvas->width);
    const int right = clamp_index(high.x, 0, canvas->width);
    const int bottom = clamp_index(high.y, canvas->first_row, canvas->end_row);
    const bool slanted = fabs(along.y) > 0.1;
    const double run = slanted ? along.x / along.y : 0;
    const double half_width = slanted ? reach / fabs(along.y) : INFINITY;
    for (int y = clamp_index(low.y, canvas->first_row, canvas->end_row); y < bottom; y++) {
        const double down = y + 0.5 - from.y;
        const double middle = from.x + down * run;
        const int end = clamp_index(middle + half_width, left, right);
        uint8_t *row = canvas->pixels + (size_t)(y - canvas->first_row) * canvas->width * 3;
        for (int x = clamp_index(middle - half_width, left, right); x < end; x++) {
            const float amount = coverage(tool, along, length, (point){x + 0.5 - from.x, down});
            if (amount > 0)
                blend(row + (size_t)x * 3, tool->tint, amount * tool->opacity);
        }
    }
}

static point corner(const style_lattice *lattice, int column, int row) {
    const style_lattice_point *at = &lattice->points[(size_t)row * lattice->columns + column];
    return snap(at->x, at->y);
}

/* The edges from a corner to the east and to the next row. */
static void draw_edges(const band *canvas, const style_lattice *lattice, int column, int row) {
    const pen line = {ink, (float)fmin(0.42, lattice->cell_width / 40), 0.55, 0.55};
    const point here = corner(lattice, column, row);
    if (column + 1 < lattice->columns)
        stroke(canvas, &line, here, corner(lattice, column + 1, row));
    for (int next = column - 1; row + 1 < lattice->rows && next <= column + 1; next++) {
        if (next < 0 || next >= lattice->columns)
            continue;
        const point below = corner(lattice, next, row + 1);
        if (lattice->triangular ? fabs(below.x - here.x) < 0.75 * lattice->cell_width
                                : next == column)
            stroke(canvas, &line, here, below);
    }
}

static void draw_arrow(const band *canvas, const style_lattice *lattice, int column, int row) {
    const float *gradient = lattice->points[(size_t)row * lattice->columns + column].gradient;
    const double norm = sqrt((double)gradient[0] * gradient[0] + (double)gradient[1] * gradient[1]);
    if (norm == 0 || lattice->cell_width < MIN_ARROW_CELL)
        return;
    const point along = {gradient[0] / norm, gradient[1] / norm};
    const double length = fmin(0.42 * lattice->cell_width, MAX_ARROW_LENGTH);
    const double head = fmin(0.36 * length, 11);
    const double radius = fmin(0.45 + length / 50, 1.2);
    const point tail = corner(lattice, column, row);
    const point neck = snap(tail.x + along.x * (length - head), tail.y + along.y * (length - head));
    const point tip = snap(tail.x + along.x * length, tail.y + along.y * length);
    stroke(canvas, &(pen){paper, 0.5F, radius + HALO_WIDTH, radius + HALO_WIDTH}, tail, neck);
    stroke(canvas, &(pen){ink, 1, radius, radius}, tail, neck);
    stroke(canvas, &(pen){ink, 1, 0.42 * head, 0}, neck, tip);
}

/* A small dot where there is an arrow, or else a larger one whose gray is the corner's value. */
static void draw_dot(const band *canvas, const style_lattice *lattice, int column, int row) {
    if (lattice->cell_width < MIN_ARROW_CELL)
        return;
    const point here = corner(lattice, column, row);
    const float value = lattice->points[(size_t)row * lattice->columns + column].value;
    const double radius =
        fmin(1.5 + lattice->cell_width / 12, MAX_DOT_RADIUS) * (lattice->has_gradients ? 0.5 : 1);
    const float gray = lattice->has_gradients ? 255 : color_clamp(value + 1, 0, 2) * 127.5F;
    stroke(canvas, &(pen){ink, 1, radius, radius}, here, here);
    if (radius > 1.8)
        stroke(canvas, &(pen){{gray, gray, gray}, 1, radius - 1.3, radius - 1.3}, here, here);
}

void overlay_lattice(const style_lattice *lattice, int width, int first_row, int row_count,
                     uint8_t *pixels) {
    static void (*const layers[])(const band *, const style_lattice *, int,
                                  int) = {draw_edges, draw_arrow, draw_dot};
    if (!lattice->points || lattice->cell_width < STYLE_LATTICE_MIN_CELL_PIXELS)
        return;
    const band canvas = {pixels, width, first_row, first_row + row_count};
    const double reach = 2 * lattice->cell_width;
    for (int layer = 0; layer < 3; layer++)
        for (int row = 0; row < lattice->rows; row++) {
            const double y = corner(lattice, 0, row).y;
            if (y + reach < canvas.first_row || y - reach > canvas.end_row)
                continue;
            for (int column = 0; column < lattice->columns; column++)
                layers[layer](&canvas, lattice, column, row);
        }
}
