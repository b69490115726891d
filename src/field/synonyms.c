/* The words of other noise libraries. */
#include "field/synonyms.h"

#include <string.h>

/* words are in lower case, with no '_' or '-', and a space after each. A list ends with {0}. */
typedef struct {
    const char *words, *meaning;
} entry;

static const entry noises[] = {
    {"worley voronoi ", "cellular"},
    {"opensimplex opensimplex2 ", "simplex"},
    {"opensimplex2s simplexsmooth ", "supersimplex"},
    {"valuecubic ", "value-cubic"},
    {"whitenoise ", "white"},
    {0},
};

static const entry parameters[] = {
    {"persistence persistance fractalgain ", "gain"},
    {"octavecount numoctaves fractaloctaves ", "octaves"},
    {"fractallacunarity ", "lacunarity"},
    {"weightedstrength fractalweightedstrength ", "weighted"},
    {"fractaltype ", "fractal"},
    {"cellularjitter ", "jitter"},
    {"distancefunction cellulardistancefunction ", "metric"},
    {"returntype cellularreturntype ", "cell"},
    {"domainwarpfrequency ", "warp_frequency"},
    {"domainwarpfractaloctaves ", "warp_octaves"},
    {"lng longitude ", "lon"},
    {"latitude ", "lat"},
    {0},
};

static const struct {
    const char *parameter;
    entry keyword;
} keywords[] = {
    {"fractal", {"pingpong ", "pingpong"}},
    {"fractal", {"ridge rigid ", "ridged"}},
    {"metric", {"euclideansq euclideansquared ", "euclidean2"}},
    {"cell", {"distance ", "f1"}},
    {"cell", {"distance2 ", "f2"}},
    {"cell", {"distance2add ", "sum"}},
    {"cell", {"distance2sub ", "difference"}},
    {"cell", {"distance2mul ", "product"}},
    {"cell", {"distance2div ", "ratio"}},
    {"cell", {"cellvalue ", "value"}},
    {"fade", {"hermite smoothstep ", "cubic"}},
    {"coordinates", {"lnglat degrees ", "lonlat"}},
    {"units", {"metres meters ", "m"}},
};

static const entry noise_advice[] = {
    {"fbm fractal perlinfractal simplexfractal ", "; use perlin or simplex with octaves=6"},
    {"ridged ridge ridgedmulti rigidmulti ", "; use perlin with fractal=ridged&octaves=6"},
    {"billow ", "; use perlin with fractal=billow&octaves=6"},
    {"turbulence domainwarp ", "; use perlin with warp=1, or with fractal=billow&octaves=6"},
    {"curl ", "; use perlin with field=curl"},
    {"gradient noise improvedperlin ", "; use perlin"},
    {"cubic ", "; use value-cubic"},
    {"random ", "; use white"},
    {0},
};

static const entry parameter_advice[] = {
    {"width height h resolution res tilesize ", "; use size, as tiles are square"},
    {"seed ", "; the seed is not a parameter: it follows the noise, as in /v1/perlin/42"},
    {"noise type noisetype ", "; the noise is not a parameter: name it, as in /v1/simplex/42"},
    {"scale noisescale period wavelength featuresize ",
     "; use frequency, the cells in a world unit; more gives smaller features"},
    {"offset offsetx offsety ", "; move by the x and y of the tile or the point"},
    {"z offsetz time ", "; the third axis is t"},
    {"seamless tileable tiling repeat repeatx repeaty ", "; use wrap=xy or wrap=x"},
    {"roughness falloff ", "; use gain"},
    {"detail ", "; use octaves"},
    {"interp interpolation noisequality ", "; use fade"},
    {"distortion power domainwarp domainwarpenabled domainwarpamp domainwarpamplitude ",
     "; use warp, which counts in cells of the first octave"},
    {"displacement enabledistance ", "; use cell=value or cell=f1"},
    {"pingpongstrength fractalpingpongstrength ", "; fractal=pingpong has no strength to set"},
    {"invert ", "; use range=1,-1"},
    {"normalize min max ", "; use range, the values at the two ends of the scale"},
    {"normalmap asnormalmap ", "; use style=normal"},
    {"bumpstrength zfactor ", "; use exaggeration"},
    {"colorramp colormap cmap palette colors ", "; use ramp"},
    {"encoding ", "; use style=terrarium or style=terrain-rgb"},
    {"tms ", "; use scheme=tms"},
    {"ext extension ", "; the format is the ending of the path, as in 0/0/0.png"},
    {0},
};

static bool holds(const char *words, const char *word) {
    for (; *words; words = strchr(words, ' ') + 1) {
        const char *ours = words;
        const char *theirs = word;
        for (; *theirs == '_' || *theirs == '-' || (*ours != ' ' && *ours == text_lower(*theirs));
             theirs++)
            ours += *theirs != '_' && *theirs != '-';
        if (*ours == ' ' && !*theirs)
            return true;
    }
    return false;
}

static const char *look_up(const entry *list, const char *word) {
    while (list->words && !holds(list->words, word))
        list++;
    return list->meaning;
}

const char *synonym_of(synonym_kind kind, const char *word) {
    return look_up(kind == SYNONYM_NOISE ? noises : parameters, word);
}

const char *synonym_of_keyword(const char *parameter, const char *word) {
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (text_same(keywords[i].parameter, parameter) && holds(keywords[i].keyword.words, word))
            return keywords[i].keyword.meaning;
    return NULL;
}

const char *synonym_advice(synonym_kind kind, text_suggestion *suggestion, const char *quote) {
    const char *advice =
        look_up(kind == SYNONYM_NOISE ? noise_advice : parameter_advice, suggestion->typed);
    /* A knob may be one slip away from such a word. */
    const bool slip = suggestion->nearest && suggestion->distance <= TEXT_ONE_EDIT &&
                      strlen(suggestion->typed) > 4;
    return advice && !slip ? advice : text_guess(suggestion, quote);
}
