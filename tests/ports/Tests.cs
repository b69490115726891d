// The C# binding, beside the program that NOISETILE_TEST_BINARY names.
using System;
using System.Diagnostics;
using System.IO;
using System.Linq;
using System.Threading.Tasks;
using Noisetile;

static class Tests
{
    static float[] Rendered(string path)
    {
        string program = Environment.GetEnvironmentVariable("NOISETILE_TEST_BINARY");
        var start = new ProcessStartInfo(program, $"render \"{path}\" -o -")
        {
            RedirectStandardOutput = true,
            UseShellExecute = false,
        };
        var bytes = new MemoryStream();
        using (var child = Process.Start(start))
            child.StandardOutput.BaseStream.CopyTo(bytes);
        var values = new float[bytes.Length / 4];
        Buffer.BlockCopy(bytes.ToArray(), 0, values, 0, (int)bytes.Length);
        return values;
    }

    static void Expect(bool condition, string what)
    {
        if (!condition)
            throw new Exception(what);
    }

    static void ExpectThrows<T>(Action act, Func<T, bool> right) where T : Exception
    {
        try
        {
            act();
        }
        catch (T error)
        {
            Expect(right(error), $"the wrong refusal: {error.Message}");
            return;
        }
        throw new Exception($"no {typeof(T)}");
    }

    static void ExpectRefusal(Action act, Status status, string message) =>
        ExpectThrows<NoisetileException>(act, e => e.Status == status && e.Message.Contains(message));

    static void TilesAreTheDaemons()
    {
        using (var field = new Field("terrain", Library.ParseSeed("日本"), "wrap=sphere"))
        {
            float[] expected = Rendered("/v1/terrain/%E6%97%A5%E6%9C%AC/9/260/181.f32?wrap=sphere");
            Expect(field.Tile(9, 260, 181).SequenceEqual(expected), "terrain");
        }
        using (var field = new Field("simplex", ulong.MaxValue, "field=curl&border=1"))
        {
            float[] expected = Rendered($"/v1/simplex/-1/0/{1L << 48}/-5.f32?size=9&field=curl&border=1");
            var into = new float[field.TileLength(9)];
            Expect(field.Tile(0, 1L << 48, -5, 9, into) == into && into.SequenceEqual(expected), "curl");
            Expect(field.Channels == 2, "channels");
        }
    }

    static void PointsHaveTheBitsOfTiles()
    {
        using (var field = new Field("perlin", 42, "align=edge&octaves=4"))
        {
            float[] tile = field.Tile(0, -3, 7, 65);
            float[] expected = { tile[32 * 65 + 16], tile[65] };
            Expect(field.At(-2.75, 7.5) == expected[0], "one point");
            Expect(field.Sample(new[] { -2.75, 7.5, -3, 7.015625 }).SequenceEqual(expected), "points");
            Coordinate[] far = { new Coordinate(1L << 47, 1UL << 54), new Coordinate(-5, 3UL << 54) };
            Expect(field.Sample(far)[0] == field.Tile(0, 1L << 47, -5, 1025)[3 * 1025 + 1], "exact");
            Expect(field.Sample(new double[0]).Length == 0, "no points");
        }
    }

    static void WorldsComeFromText()
    {
        using (var own = Field.FromWorld(File.ReadAllText("config/worlds/islands.json"), 5))
        using (var builtIn = new Field("islands", 5))
        {
            Expect(own.Tile(2, 1, 1, 16).SequenceEqual(Rendered("/v1/islands/5/2/1/1.f32?size=16")), "tile");
            Expect(own.HeightScale > 1 && own.HeightScale == builtIn.HeightScale, "height scale");
        }
        Expect(File.ReadAllText("include/noisetile.h").Contains($"\"{Library.Version}\""), "version");
        Expect("portable neon avx2 avx512".Split().Contains(Library.Simd), "instruction set");
    }

    static void RefusalsHaveTheLibrarysMessages()
    {
        ExpectRefusal(() => new Field("perlim"), Status.NotFound, "did you mean perlin");
        ExpectRefusal(() => new Field("perlin", 0, "größe=2"), Status.UnknownName, "größe");
        ExpectRefusal(() => Field.FromWorld("{\n\"nodes\": ]"), Status.BadValue, "line 2");
        ExpectRefusal(() => Library.ParseSeed(""), Status.BadValue, "seed");
        ExpectRefusal(() => Library.ParseSeed("a\0b"), Status.BadValue, "NUL");
        var field = new Field("perlin", 0, "wrap=sphere");
        ExpectRefusal(() => field.Tile(1, 0, 2), Status.NotFound, "off the globe");
        ExpectRefusal(() => field.Tile(0, 0, 0, -1), Status.BadValue, "size: -1");
        ExpectRefusal(() => field.Tile(0, 0, 0, 4, new float[15]), Status.BadValue, "needs 16");
        ExpectRefusal(() => field.At(0, double.NaN), Status.BadValue, "y of point 0");
        ExpectRefusal(() => field.Sample(new double[3]), Status.BadValue, "3 coordinates");
        var deep = new Field("perlin", 0, "depth=64&field=gradient");
        ExpectRefusal(() => deep.At(0, 0), Status.BadValue, "use Sample");
        ExpectRefusal(() => deep.Tile(0, 0, 0, 8192), Status.OverLimit, "too many");
        field.Dispose();
        ExpectThrows<ObjectDisposedException>(() => field.At(0, 0), e => true);
    }

    static void ChunksAreTheDaemons()
    {
        const string Query = "size=17&span=32&lod=1";
        using (var field = new Field("realm", 42))
        using (var chunks = field.Chunks(Query))
        {
            float[] heights = Rendered($"/v1/realm/42/chunk/1000000000/-1.f32?{Query}");
            Parallel.For(0, 8, n => Expect(chunks.Read(1000000000, -1).SequenceEqual(heights), "chunk"));
            Expect(chunks.At(1e9 * chunks.Metres + 4, -64) == heights[1], "vertex");
            float[] densities = chunks.Voxels(0, 0, -1);
            Expect(densities.SequenceEqual(Rendered($"/v1/realm/42/chunk/0/0/-1.f32?{Query}")), "cube");
            var solid = chunks.Materials(0, 0, -1).Select(material => material == VoxelMaterial.Ground);
            Expect(solid.SequenceEqual(densities.Select(density => density > 0)), "materials");
            Library.SetDrainageBytes(1 << 24);
            ScatterPoint[] points = chunks.Scatter(0, 0);
            float[] ground = chunks.Sample(points.SelectMany(p => new[] { p.X, p.Y }).ToArray());
            Expect(points.Length > 10 && ground.SequenceEqual(points.Select(p => p.Height)), "scatter");
            Expect(points.All(p => p.Biome >= 2 && p.Biome < 12 && p.Slope < 90 && p.Id < 1UL << 53), "members");
            Place spawn = field.Place("spawn");
            Expect((float)spawn.Metres == (float)(field.At(spawn.X, spawn.Y) * field.HeightScale), "spawn");
            ExpectRefusal(() => field.Chunks("lod=21"), Status.BadValue, "from 0 to 20");
            ExpectRefusal(() => field.Chunks("size=4097").Materials(0, 0, 0), Status.OverLimit, "288");
            ExpectRefusal(() => field.Chunks("lod=6").Scatter(0, 0), Status.OverLimit, "at least 16");
        }
    }

    static void ThreadsShareAFieldButNotTheirErrors()
    {
        using (var field = new Field("terrain", 42))
        {
            float[] expected = field.Tile(3, 1, 2, 16);
            Parallel.For(31, 400, zoom =>
            {
                Expect(field.Tile(3, 1, 2, 16).SequenceEqual(expected), "tile");
                ExpectRefusal(() => field.Tile(zoom, 0, 0, 1), Status.BadValue, $"z: {zoom} ");
            });
        }
    }

    static void Main()
    {
        Action[] tests =
        {
            TilesAreTheDaemons, PointsHaveTheBitsOfTiles, WorldsComeFromText, ChunksAreTheDaemons,
            RefusalsHaveTheLibrarysMessages, ThreadsShareAFieldButNotTheirErrors,
        };
        foreach (Action test in tests)
        {
            test();
            Console.WriteLine($"ok: {test.Method.Name}");
        }
        Console.WriteLine($"csharp: {tests.Length} passed, 0 failed");
    }
}
