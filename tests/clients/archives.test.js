// The pmtiles package and GDAL read what `noisetile export` writes.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { Compression, PMTiles, TileType } from "pmtiles";
import { PNG } from "pngjs";
import { binary, exported, render, run, scratchFile, withDaemon } from "./harness.js";

const HALF_WIDTH = 20037508.342789244;

function openPmtiles(path) {
  const bytes = new Uint8Array(readFileSync(path));
  return new PMTiles({
    getKey: () => path,
    getBytes: async (offset, length) => ({ data: bytes.slice(offset, offset + length).buffer }),
  });
}

async function readTile(archive, z, x, y) {
  const tile = await archive.getZxy(z, x, y);
  return tile && Buffer.from(tile.data);
}

test("a small PMTiles archive has its header, its metadata and its box's tiles", async () => {
  const query = "style=terrarium&size=32&wrap=sphere";
  const archive = openPmtiles(
    exported("box.pmtiles", `/v1/terrain/42?${query}`, "-z", "2-5", "--bbox", "-20,-10.5,30,40"),
  );
  const header = await archive.getHeader();
  assert.deepEqual(
    [header.specVersion, header.tileType, header.tileCompression, header.leafDirectoryLength],
    [3, TileType.Png, Compression.None, 0],
  );
  assert.deepEqual(
    [header.minZoom, header.maxZoom, header.numAddressedTiles],
    [2, 5, 4 + 4 + 9 + 25],
  );
  assert.deepEqual(
    [header.minLon, header.minLat, header.maxLon, header.maxLat],
    [-20, -10.5, 30, 40],
  );
  assert.deepEqual([header.centerLon, header.centerLat, header.centerZoom], [5, 14.75, 2]);
  const metadata = await archive.getMetadata();
  assert.deepEqual(
    [metadata.name, metadata.encoding, metadata.tileSize],
    ["terrain 42", "terrarium", 32],
  );
  assert.deepEqual(
    await readTile(archive, 5, 18, 12),
    render(`/v1/terrain/42/5/18/12.png?${query}`),
  );
  assert.equal(await readTile(archive, 5, 19, 12), undefined);
});

// The second has long runs of equal tiles, since the narrow range leaves most of them flat.
for (const [name, query, runs] of [
  ["distinct", "size=4&frequency=500", false],
  ["repeated", "size=4&frequency=12&range=0,0.1", true],
]) {
  test(`every one of 21,845 ${name} tiles is found through leaf directories`, () =>
    withDaemon(async (origin) => {
      const archive = openPmtiles(
        exported(`${name}.pmtiles`, `/v1/perlin/42?${query}`, "-z", "0-7"),
      );
      const header = await archive.getHeader();
      assert.ok(header.leafDirectoryLength > 0 && header.numTileEntries > 4096);
      assert.equal(header.numAddressedTiles, 21845);
      assert.equal(header.numTileEntries < 21845, runs);
      for (let z = 0; z <= 7; z++) {
        for (let i = 0; i < 4 ** z; i++) {
          const [x, y] = [i % 2 ** z, i >> z];
          const tile = await readTile(archive, z, x, y);
          assert.equal(tile?.toString("latin1", 1, 4), "PNG", `${z}/${x}/${y}`);
          if (i % 29 !== 0) continue;
          const served = await fetch(`${origin}/v1/perlin/42/${z}/${x}/${y}.png?${query}`);
          assert.ok(tile.equals(Buffer.from(await served.arrayBuffer())), `${z}/${x}/${y}`);
        }
      }
    }));
}

function assertGdalSeesTile(source, noise, [z, x, y], query) {
  const width = (2 * HALF_WIDTH) / 2 ** z;
  const [west, north] = [x * width - HALF_WIDTH, HALF_WIDTH - y * width];
  const window = [west, north, west + width, north - width].map(String);
  const path = scratchFile("window.png");
  run("gdal_translate", "-q", "-of", "PNG", "-projwin", ...window, source, path);
  const tile = render(`/v1/${noise}/42/${z}/${x}/${y}.png?${query}`);
  assert.ok(PNG.sync.read(readFileSync(path)).data.equals(PNG.sync.read(tile).data));
}

for (const query of ["style=terrarium", "style=gray", "style=color"]) {
  test(`GDAL finds a ${query} tile of an MBTiles archive in its place`, () => {
    const path = exported("a.mbtiles", `/v1/simplex/42?${query}`, "--zoom", "0-2", "--force");
    const info = JSON.parse(run("gdalinfo", "-json", path));
    assert.deepEqual([info.driverShortName, ...info.size], ["MBTiles", 1024, 1024]);
    assert.equal(info.bands[0].overviews.length, 2);
    assertGdalSeesTile(path, "simplex", [2, 3, 1], query);
  });
}

test("GDAL reads a folder as an XYZ service", () => {
  const folder = exported("xyz/", "/v1/simplex/42?style=terrarium", "--zoom", "2");
  const service = scratchFile(
    "xyz.xml",
    `<GDAL_WMS>
      <Service name="TMS"><ServerUrl>file://${folder}\${z}/\${x}/\${y}.png</ServerUrl></Service>
      <DataWindow>
        <UpperLeftX>${-HALF_WIDTH}</UpperLeftX><UpperLeftY>${HALF_WIDTH}</UpperLeftY>
        <LowerRightX>${HALF_WIDTH}</LowerRightX><LowerRightY>${-HALF_WIDTH}</LowerRightY>
        <TileLevel>2</TileLevel><TileCountX>1</TileCountX><TileCountY>1</TileCountY>
        <YOrigin>top</YOrigin>
      </DataWindow>
      <Projection>EPSG:3857</Projection><BlockSizeX>256</BlockSizeX><BlockSizeY>256</BlockSizeY>
    </GDAL_WMS>`,
  );
  assertGdalSeesTile(service, "simplex", [2, 3, 1], "style=terrarium");
});

/** Runs a shell script, with the program as $1, on a 300 kB disk that only the script can see. */
function onSmallDisk(script) {
  const disk = scratchFile("disk");
  mkdirSync(disk, { recursive: true });
  const whole = `mount -t tmpfs -o size=300k none "$0" && cd "$0" && { ${script}; }`;
  return spawnSync("unshare", ["-Urm", "sh", "-c", whole, disk, binary], { encoding: "utf8" });
}

const skip = onSmallDisk("true").status !== 0 && "this system allows no private mount";

for (const output of ["a.pmtiles", "a.mbtiles", "a/", "./"]) {
  test(`a full disk leaves ${output} as it was`, { skip }, () => {
    const list = "find . -type f -exec cksum {} + | sort; find . -type d | sort";
    const { stdout, stderr } = onSmallDisk(
      `"$1" export /v1/perlin/1 -z 0 -o ${output}; ${list}
       "$1" export /v1/white/1 -z 0-3 --force -o ${output}; echo "status $?"; ${list}`,
    );
    const [before, after] = stdout.split("status 1\n");
    assert.match(stderr, /wrote 1 tile.*cannot write .*: No space left on device/s);
    assert.equal(after, before);
  });
}

for (const [format, type, compression] of [
  ["jpg", TileType.Jpeg, Compression.None],
  ["webp", TileType.Webp, Compression.None],
  ["mvt", TileType.Mvt, Compression.Gzip],
]) {
  test(`PMTiles holds ${format} tiles`, async () => {
    const target = `/v1/perlin/42/tilejson.json?format=${format}&octaves=3`;
    const archive = openPmtiles(exported(`${format}.pmtiles`, target, "-z", "0-1"));
    const { tileType, tileCompression } = await archive.getHeader();
    assert.deepEqual([tileType, tileCompression], [type, compression]);
    const tile = render(`/v1/perlin/42/1/1/0.${format}?octaves=3`);
    assert.deepEqual(await readTile(archive, 1, 1, 0), tile);
    const { vector_layers } = await archive.getMetadata();
    assert.equal(vector_layers?.length, format === "mvt" ? 4 : undefined);
  });
}

test("GDAL reads JPEG, WebP and vector tiles from MBTiles", () => {
  for (const format of ["jpg", "webp"]) {
    const path = exported(`${format}.mbtiles`, `/v1/perlin/42?format=${format}`, "-z", "1");
    const [band] = JSON.parse(run("gdalinfo", "-json", "-mm", path)).bands;
    assert.ok(band.computedMin < 80 && band.computedMax > 170, format);
  }
  const path = exported("mvt.mbtiles", "/v1/perlin/42?octaves=2&format=pbf", "-z", "1");
  assert.match(String(run("ogrinfo", path, "peaks")), /ele \(Real\) = \d+/);
});
