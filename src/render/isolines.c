/* A line is followed from one pair of neighbouring samples to the next. Those that end at the
 * sheet's edge are found along it. Any other is a ring, and so somewhere has its higher side to the
 * east: such crossings are marked as they are passed, and each that is left starts a ring. */
#include "render/isolines.h"

#include <stdlib.h>

/* Between the sample at x, y and the higher one, which is one step to its right. */
typedef struct {
    int x, y;
    int right_x, right_y;
} crossing;

typedef struct {
    const isoline_sheet *sheet;
    int32_t *first_mark; /* for each sample: of the levels that rise from it to the east */
    int32_t *marks;      /* the number, from 1, of the line that has passed */
    isolines *out;
} tracer;

int64_t isolines_count(const isoline_sheet *sheet) {
    const int side = sheet->side;
    int64_t count = 0;
    for (int y = 0; y < side; y++) {
        const int32_t *row = sheet->bands + y * side;
        const int32_t *next = y + 1 < side ? row + side : row;
        int32_t in_row = abs(next[0] - row[0]);
        for (int x = 1; x < side; x++)
            in_row += abs(row[x] - row[x - 1]) + abs(next[x] - row[x]);
        count += in_row;
    }
    return count;
}

size_t isolines_bytes(int side, size_t point_count) {
    return ((size_t)side * (size_t)side + point_count) * sizeof(int32_t) +
           (point_count + 2) * (sizeof(mvt_point) + sizeof(isoline) / 2);
}

/* From 0 at the low sample to 1 at the high one. */
static float share_of(const isoline_sheet *sheet, int low, int high, int level) {
    const float rise = sheet->heights[high] - sheet->heights[low];
    if (!sheet->depths)
        return ((float)level - sheet->heights[low]) / rise;
    return sheet->depths[high] <= -rise ? 1 + sheet->depths[high] / rise : 0.5F;
}

static mvt_point point_of(const isoline_sheet *sheet, crossing at, float share) {
    const float units = share * (float)sheet->cell + 0.5F;
    const int along = units >= (float)sheet->cell ? sheet->cell - 1 : units >= 1 ? (int)units : 1;
    return (mvt_point){sheet->first + at.x * sheet->cell + at.right_x * along,
                       sheet->first + at.y * sheet->cell + at.right_y * along};
}

/* Whether the two high corners of a saddle are joined. Water that touches is one body. */
static bool joins(const isoline_sheet *sheet, int low, int high, int ahead, int level) {
    const float *at = sheet->heights;
    return sheet->depths ||
           (at[low] + at[high + ahead]) + (at[high] + at[low + ahead]) >= 4 * (float)level;
}

/* Moves through the cell ahead. Returns false at the sheet's edge. */
static bool advance(const isoline_sheet *sheet, crossing *at, int level) {
    const int ahead_x = at->right_y;
    const int ahead_y = -at->right_x;
    const int side = sheet->side;
    if ((unsigned)(at->x + ahead_x) >= (unsigned)side ||
        (unsigned)(at->y + ahead_y) >= (unsigned)side)
        return false;
    const int low = at->y * side + at->x;
    const int high = low + at->right_y * side + at->right_x;
    const int ahead = ahead_y * side + ahead_x;
    const bool left_high = sheet->bands[low + ahead] >= level;
    const bool right_high = sheet->bands[high + ahead] >= level;
    if (left_high && (right_high || joins(sheet, low, high, ahead, level)))
        *at = (crossing){at->x, at->y, ahead_x, ahead_y};
    else if (right_high)
        *at = (crossing){at->x + ahead_x, at->y + ahead_y, at->right_x, at->right_y};
    else
        *at = (crossing){at->x + ahead_x + at->right_x, at->y + ahead_y + at->right_y, -ahead_x,
                         -ahead_y};
    return true;
}

static void follow(const tracer *trace, crossing at, int level, int before) {
    const isoline_sheet *sheet = trace->sheet;
    isolines *out = trace->out;
    isoline line = {.level = level, .first = out->point_count, .before = before};
    mvt_point *points = out->points + line.first;
    do {
        const int low = at.y * sheet->side + at.x;
        if (at.right_x > 0) {
            int32_t *mark = &trace->marks[trace->first_mark[low] + level - sheet->bands[low] - 1];
            line.closed = *mark != 0;
            if (line.closed)
                break;
            *mark = out->count + 1;
        }
        const int high = low + at.right_y * sheet->side + at.right_x;
        points[line.count++] = point_of(sheet, at, share_of(sheet, low, high, level));
    } while (advance(sheet, &at, level));
    out->point_count += line.count;
    out->lines[out->count++] = line;
}

static void follow_from_edge(const tracer *trace, crossing at) {
    const int side = trace->sheet->side;
    const int32_t *low = trace->sheet->bands + at.y * side + at.x;
    for (int level = *low + 1; level <= low[at.right_y * side + at.right_x]; level++)
        follow(trace, at, level, -1);
}

static void follow_rings(const tracer *trace, int y) {
    const int side = trace->sheet->side;
    const int32_t *row = trace->sheet->bands + y * side;
    const int32_t *mark = trace->marks + trace->first_mark[y * side];
    int before = -1;
    for (int x = 0; x + 1 < side; x++) {
        for (int level = row[x] + 1; level <= row[x + 1]; level++, mark++) {
            if (!*mark)
                follow(trace, (crossing){x, y, 1, 0}, level, before);
            before = *mark - 1;
        }
    }
}

static void follow_all(const tracer *trace) {
    const int side = trace->sheet->side;
    const int32_t *bands = trace->sheet->bands;
    int32_t marks = 0;
    for (int y = 0; y < side; y++) {
        for (int i = y * side; i < (y + 1) * side - 1; i++) {
            trace->first_mark[i] = marks;
            marks += bands[i + 1] > bands[i] ? bands[i + 1] - bands[i] : 0;
        }
    }
    for (int n = 0; n + 1 < side; n++) {
        follow_from_edge(trace, (crossing){n + 1, 0, -1, 0});
        follow_from_edge(trace, (crossing){n, side - 1, 1, 0});
        follow_from_edge(trace, (crossing){0, n, 0, 1});
        follow_from_edge(trace, (crossing){side - 1, n + 1, 0, -1});
    }
    for (int y = 0; y < side; y++)
        follow_rings(trace, y);
}

bool isolines_trace(const isoline_sheet *sheet, int point_count, isolines *out) {
    const size_t room = (size_t)point_count + 2;
    *out = (isolines){.points = malloc(room * sizeof *out->points),
                      .lines = malloc(room / 2 * sizeof *out->lines)};
    const tracer trace = {sheet, calloc((size_t)sheet->side * (size_t)sheet->side, sizeof(int32_t)),
                          calloc(room, sizeof(int32_t)), out};
    const bool ready = out->points && out->lines && trace.first_mark && trace.marks;
    if (ready && point_count > 0)
        follow_all(&trace);
    free(trace.first_mark);
    free(trace.marks);
    return ready;
}

void isolines_free(isolines *traced) {
    free(traced->points);
    free(traced->lines);
    *traced = (isolines){0};
}

/* Whether every point between two lies within tolerance of the line through them, and between them.
 */
static bool is_straight(const mvt_point *from, const mvt_point *to, int tolerance) {
    const int64_t x = to->x - from->x;
    const int64_t y = to->y - from->y;
    const int64_t length = x * x + y * y;
    bool straight = length > 0;
    for (const mvt_point *at = from + 1; at < to; at++) {
        const int64_t across = (at->x - from->x) * y - (at->y - from->y) * x;
        const int64_t along = (at->x - from->x) * x + (at->y - from->y) * y;
        straight &=
            across * across <= length * tolerance * tolerance && along > 0 && along < length;
    }
    return straight;
}

int polyline_simplify(mvt_point *points, int count, int tolerance) {
    enum { LONGEST_RUN = 16 }; /* which bounds the work */
    int kept = 1;
    for (int from = 0, to = 1; to < count; from = to++) {
        const bool inside = mvt_is_inside(points[from]) && mvt_is_inside(points[to]);
        while (inside && to + 1 < count && to - from < LONGEST_RUN &&
               mvt_is_inside(points[to + 1]) &&
               is_straight(points + from, points + to + 1, tolerance))
            to++;
        if (points[to].x != points[kept - 1].x || points[to].y != points[kept - 1].y)
            points[kept++] = points[to];
    }
    return kept;
}
