/* What a /v1/ URL gives never changes: its decoded pixels, its numbers or its bytes. */
#include <inttypes.h>
#include <string.h>

#include "render/hash.h"
#include "support/image.h"
#include "unit/render/fetch.h"

static const struct {
    uint64_t hash;
    const char *target;
} pins[] = {
    {0x74a003e9346a2be4, "/v1/perlin/42/0/0/0.png"},
    {0xcdeb1fc7db28d328, "/v1/perlin/text%20seed/0/0/0.png?size=32"},
    {0xba75a7466994d431, "/v1/perlin/42/3/-2/5.png?octaves=5&size=32&style=gray16&range=-0.5,0.5"},
    {0xedf4562343bd37f8, "/v1/perlin/42/3/-2/5.png?octaves=5&size=32&style=terrain-rgb"},
    {0xf3baef18919b785b, "/v1/perlin/42/3/-2/5.png?octaves=5&size=32&style=terrarium"},
    {0x1a6cc5c73e357c11, "/v1/perlin/42/3/-2/5.png?octaves=5&size=32&style=hillshade"},
    {0xe55744f45510a3c3, "/v1/perlin/42/3/-2/5.png?octaves=5&size=32&style=hillshade&wrap=sphere"},
    {0xc9a7d2c810b9f195, "/v1/perlin/42/3/-2/5.png?octaves=5&size=32&style=normal&align=edge"},
    {0x6054a41392822e90,
     "/v1/perlin/42/3/-2/5.png?size=32&ramp=0:002040,0.5:40c080,1:fff0e0&steps=7"},
    {0x4e8f0d297490fa58,
     "/v1/perlin/42/3/-2/5.png?size=32&style=relief&ramp=0:002040,0.5:40c080,1:fff0e0"},
    {0x8d64a76089f1eac4, "/v1/perlin/42/3/-2/5.png?size=32&field=curl&octaves=auto"},
    {0x137f67b702f6df19, "/v1/perlin/42/3/-2/5.png?size=32&field=vector"},
    {0xda5f72fe15b05ff1,
     "/v1/simplex/42/0/0/0.png?size=64&style=lattice&ramp=0:002040,0.5:40c080,1:fff0e0"},
    {0x7657119ab8dabbe0, "/v1/perlin/42/3/-2/5.r16?size=9&flip=y"},
    {0xf9b68c4715216233, "/v1/perlin/42/3/-2/5.glb?size=9&octaves=3"},
    {0x95cc5170bc3918e8, "/v1/perlin/42/3/-2/5.json?size=4&border=1"},
    {0xb67812d38242860e, "/v1/perlin/42/line.json"},
    {0x50d0fbc04126532e, "/v1/perlin/42/walk.json"},
    {0x5a9ce5bb7b7b98a5, "/v1/perlin/42/walk.json?mode=direction"},
    {0x77f81c18f045a7dc, "/v1/perlin/42/walk.json?mode=step"},
    {0xa44bc8c896ecd6fc, "/v1/noisejs/42/walk.json?steps=50"},
    {0x0d8b15abd8b6cfcc, "/v1/perlin/42/particles.json?count=9"},
    {0x9f315057489fdaa3, "/v1/perlin/42/particles.json?count=9&field=vector"},
    {0x087c2a9736ef2a60,
     "/v1/perlin/42/particles.png?count=99&size=48&ramp=0:002040,0.5:40c080,1:fff0e0"},
    {0xcb090e481a917b9e, "/v1/perlin/42/particles.png?count=99&size=48&style=trails&wrap=xy"},
    {0x50fe6056147e6c6e, "/v1/simplex/42/lattice/0/0/0.json"},
};

static uint64_t content_hash(const char *target) {
    uint64_t hash[2];
    if (strstr(target, ".png")) {
        const decoded_png image = fetch_image(target);
        hash_128(image.pixels, image.row_bytes * (size_t)image.height, hash);
    } else if (strstr(target, ".json")) {
        const number_list numbers = numbers_in(fetch_json(target));
        hash_128(numbers.at, numbers.count * sizeof(double), hash);
    } else {
        const buffer body = fetch(target);
        hash_128(body.data, body.length, hash);
    }
    return hash[0];
}

Test(render_pinned, content_is_as_released_on_every_instruction_set) {
    FOR_EACH_LEVEL(level) {
        for (size_t i = 0; i < COUNT_OF(pins); i++) {
            const uint64_t hash = content_hash(pins[i].target);
            cr_expect_eq(hash, pins[i].hash,
                         "%s: pin 0x%016" PRIx64 " is now 0x%016" PRIx64 " for %s",
                         simd_names[level], pins[i].hash, hash, pins[i].target);
        }
    }
}
