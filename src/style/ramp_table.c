/* The built-in colour ramps. Their stops are part of every /v1/ picture, and never change. */
#include "base/text.h"
#include "style/ramp.h"

const ramp_info ramp_table[] = {
    {.name = "gray", .help = "Black to white.", .stops = "0:000000,1:ffffff"},
    /* With a height_scale of 10000, 0.005 is 100 m. */
    {.name = "terrain",
     .help = "An atlas's tints: deep sea, shelf, green lowland, brown upland and snow.",
     .stops = "0:142f5a,0.2:225088,0.3:2f6aa5,0.42:4386bd,0.485:5aa2cf,0.496:7fc0de,0.5:a5d9e6,"
              "0.5:80ab7a,0.505:8db47f,0.515:a5c088,0.53:c3cc94,0.55:d6cd96,0.58:cfb583,"
              "0.62:b89a74,0.66:a58c78,0.695:b0a59c,0.725:e6e6e6,0.76:f7f9fb,1:ffffff",
     .has_sea = true,
     .has_rock = true},
    {.name = "blue",
     .help = "Midnight blue to pale ice.",
     .stops = "0:050f2e,0.25:0f3777,0.5:2472bd,0.75:7dbbe6,1:f0f9ff"},
    {.name = "fire",
     .help = "Black through red and yellow to white.",
     .stops = "0:000000,0.18:2a0508,0.36:871208,0.52:d9400a,0.68:f98c14,0.84:ffd751,1:fffdeb"},
    /* Eleven even samples of viridis, by Stefan van der Walt and Nathaniel Smith (CC0). */
    {.name = "viridis",
     .help = "Purple through teal to yellow, in perceptually even steps.",
     .stops = "0:440154,0.1:482475,0.2:414487,0.3:355f8d,0.4:2a788e,0.5:21918c,0.6:22a884,"
              "0.7:44bf70,0.8:7ad151,0.9:bddf26,1:fde725"},
    {.name = "diverging",
     .help = "Blue below zero and orange above, with white between.",
     .stops = "0:2a5c9e,0.25:82b1d8,0.5:f7f5f0,0.75:f0a970,1:bf4a26"},
    {.name = "islands",
     .help = "Tropical sea, beach and forest.",
     .stops = "0:082a5c,0.25:0c4a8a,0.4:1380b4,0.46:27b5c9,0.488:6fdcd4,0.5:c2f2e2,0.5:f5e9bd,"
              "0.508:ecdca4,0.518:8fbf5a,0.56:56a046,0.65:2f7d3c,0.75:356638,0.82:76745c,"
              "0.88:9a9080,1:d9d2c4",
     .has_sea = true,
     .has_rock = true},
    {.name = "clouds",
     .help = "Sky blue to white.",
     .stops = "0:2f6fc9,0.42:5596e0,0.52:8bb9ec,0.64:cfe2f7,0.78:f5f9fe,1:ffffff"},
    {.name = "marble",
     .help = "Dark veins in white stone.",
     .stops = "0:3a3f48,0.1:70757d,0.25:b0b1b2,0.45:dbdad6,0.7:efede8,1:fbfaf7"},
    {.name = "wood",
     .help = "Dark and pale grain.",
     .stops = "0:55301a,0.25:80502a,0.5:ab7540,0.75:c99759,1:e0b87c"},
    {.name = "caves",
     .help = "Open and dark below zero, rock above.",
     .stops = "0:07080d,0.4:11141f,0.5:232838,0.5:b59f82,0.54:8f7a62,0.7:6b5b4b,1:473d35"},
    {.name = "temperature",
     .help = "Cold blue to hot red.",
     .stops = "0:2b2c7c,0.2:3f78bd,0.38:9fd0e4,0.52:f4f4cf,0.68:fbc46a,0.85:e8683a,1:9e1426"},
    {.name = "moisture",
     .help = "Dry brown to wet blue-green.",
     .stops = "0:8a5a22,0.25:d3b06e,0.45:f0ebcb,0.6:a5d5b5,0.8:3a9a9a,1:134c70"},
    {.name = "biome",
     .help = "Twelve flat classes: ocean, shallow sea, ice, tundra, taiga, grassland, temperate "
             "forest, desert, savanna, rainforest, bare rock and snow.",
     .stops = "0:24548c,0.0833:24548c,0.0833:4f9bc9,0.1667:4f9bc9,0.1667:d3e8f0,0.25:d3e8f0,"
              "0.25:a5aa94,0.3333:a5aa94,0.3333:4a7560,0.4167:4a7560,0.4167:aec276,0.5:aec276,"
              "0.5:5c9650,0.5833:5c9650,0.5833:e8d29b,0.6667:e8d29b,0.6667:c9b562,0.75:c9b562,"
              "0.75:246e3c,0.8333:246e3c,0.8333:8c8078,0.9167:8c8078,0.9167:fafcff,1:fafcff"},
};

const int ramp_count = COUNT_OF(ramp_table);
