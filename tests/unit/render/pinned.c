/* What a /v1/ URL gives never changes: its decoded pixels, its numbers or its bytes. */
#include <inttypes.h>
#include <string.h>

#include "request/hash.h"
#include "support/image.h"
#include "unit/render/fetch.h"

static const struct {
    uint64_t hash;
    const char *target;
} pins[] = {
    {0x7ba33d0d84a72b3e, "/v1/terrain/42/0/0/0.png?size=64"},
    {0xd5a57cc0d78c2acd, "/v1/terrain/42/12/700/1500.png?size=32&wrap=sphere"},
    {0xea7ab082555b65a6, "/v1/terrain/42/6/20/24.png?size=32&style=terrarium"},
    {0x0ba81cf8c00ad666, "/v1/terrain/42/0/0/0.png?size=32&layer=biome"},
    {0x647d6bc26b87136f, "/v1/terrain/42/0/0/0.png?size=32&layer=moisture"},
    {0xf9aaf00d42945516, "/v1/terrain/42/0/0/0.png?size=32&layer=temperature"},
    {0x7387b7920b572c35, "/v1/islands/42/0/0/0.png?size=32"},
    {0x8e12bb4402494581, "/v1/clouds/42/0/0/0.png?size=32"},
    {0x961228b028d6f2e7, "/v1/marble/42/0/0/0.png?size=32"},
    {0xbbd82a68f94eb86d, "/v1/wood/42/0/0/0.png?size=32"},
    {0xc985e7eedb038146, "/v1/fire/42/0/0/0.png?size=32"},
    {0x6a8086f576c85954, "/v1/caves/42/0/0/0.png?size=32"},
    {0x0bb46e9c67a834bd, "/v1/value/42/0/0/0.png?size=48&ramp=gray"},
    {0x74e7b62e5ad85fe2, "/v1/value/42/0/0/0.png?size=48&ramp=terrain"},
    {0xf6ae894a930d9443, "/v1/value/42/0/0/0.png?size=48&ramp=blue"},
    {0x787c2c813496b641, "/v1/value/42/0/0/0.png?size=48&ramp=fire"},
    {0xee467cb504e34256, "/v1/value/42/0/0/0.png?size=48&ramp=viridis"},
    {0xd028f27784f34fc2, "/v1/value/42/0/0/0.png?size=48&ramp=diverging"},
    {0x6094a12f9bfe83b5, "/v1/value/42/0/0/0.png?size=48&ramp=islands"},
    {0x36db84f9b95da0e0, "/v1/value/42/0/0/0.png?size=48&ramp=clouds"},
    {0x5d7675c6465ee056, "/v1/value/42/0/0/0.png?size=48&ramp=marble"},
    {0x823d5c2687431f9f, "/v1/value/42/0/0/0.png?size=48&ramp=wood"},
    {0xf5a9cab1099ced3d, "/v1/value/42/0/0/0.png?size=48&ramp=caves"},
    {0x780cc390c1280dd2, "/v1/value/42/0/0/0.png?size=48&ramp=temperature"},
    {0x5f034064864288fd, "/v1/value/42/0/0/0.png?size=48&ramp=moisture"},
    {0xd2c54970bd51079e, "/v1/value/42/0/0/0.png?size=48&ramp=biome"},
    {0x74a003e9346a2be4, "/v1/perlin/42/0/0/0.png"},
    {0xcdeb1fc7db28d328, "/v1/perlin/text%20seed/0/0/0.png?size=32"},
    {0xf12be508c8168fe7, "/v1/perlin/42/3/-2/5.png?octaves=5&size=32&style=gray16&range=-0.5,0.5"},
    {0xfa2137e862d8ae5c, "/v1/perlin/42/3/-2/5.png?octaves=5&size=32&style=terrain-rgb"},
    {0xf39358e44b070c0e, "/v1/perlin/42/3/-2/5.png?octaves=5&size=32&style=terrarium"},
    {0x1931f1dbbacf12c4, "/v1/perlin/42/3/-2/5.png?octaves=5&size=32&style=hillshade"},
    {0x2cadb215dbb36b68, "/v1/perlin/42/3/-2/5.png?octaves=5&size=32&style=hillshade&wrap=sphere"},
    {0xb7dd65c5c0da8a37, "/v1/perlin/42/3/-2/5.png?octaves=5&size=32&style=normal&align=edge"},
    {0x7fd374003b60721c,
     "/v1/perlin/42/3/-2/5.png?size=32&ramp=0:002040,0.5:40c080,1:fff0e0&steps=7"},
    {0xfb01e7ac3a6d4599,
     "/v1/perlin/42/3/-2/5.png?size=32&style=relief&ramp=0:002040,0.5:40c080,1:fff0e0"},
    {0x49cf431095aa5780, "/v1/perlin/42/3/-2/5.png?size=32&field=curl&octaves=auto"},
    {0x5f6f92b627d6f769, "/v1/perlin/42/3/-2/5.png?size=32&field=vector"},
    {0xda5f72fe15b05ff1,
     "/v1/simplex/42/0/0/0.png?size=64&style=lattice&ramp=0:002040,0.5:40c080,1:fff0e0"},
    {0x13e2ac271602ef12, "/v1/perlin/42/3/-2/5.r16?size=9&flip=y"},
    {0x9f942889f1480497, "/v1/perlin/42/3/-2/5.glb?size=9&octaves=3"},
    {0xf66f4d074eef1728, "/v1/perlin/42/3/-2/5.json?size=4&border=1"},
    {0xb67812d38242860e, "/v1/perlin/42/line.json"},
    {0x50d0fbc04126532e, "/v1/perlin/42/walk.json"},
    {0x5a9ce5bb7b7b98a5, "/v1/perlin/42/walk.json?mode=direction"},
    {0x77f81c18f045a7dc, "/v1/perlin/42/walk.json?mode=step"},
    {0xa44bc8c896ecd6fc, "/v1/noisejs/42/walk.json?steps=50"},
    {0xa7bdcd71f5b1da02, "/v1/perlin/42/particles.json?count=9"},
    {0x9f315057489fdaa3, "/v1/perlin/42/particles.json?count=9&field=vector"},
    {0x27a9508629cbe1bf,
     "/v1/perlin/42/particles.png?count=99&size=48&ramp=0:002040,0.5:40c080,1:fff0e0"},
    {0xcb090e481a917b9e, "/v1/perlin/42/particles.png?count=99&size=48&style=trails&wrap=xy"},
    {0xcaca2b1e4ed58c0e, "/v1/simplex/42/lattice/0/0/0.json"},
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
