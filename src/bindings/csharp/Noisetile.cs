// libnoisetile for C#. Add this file to a project, and put noisetile.dll, libnoisetile.so or
// libnoisetile.dylib where the runtime looks for native code. docs/library.md is the manual.
using System;
using System.Runtime.InteropServices;
using System.Text;

namespace Noisetile
{
    public enum Status { Ok, BadValue, UnknownName, NotFound, OverLimit, NoMemory, IoError }

    /// <summary>Its message names the parameter, what was wrong and what is allowed.</summary>
    public sealed class NoisetileException : Exception
    {
        public Status Status { get; }

        internal NoisetileException(Status status, string message) : base(message)
        {
            Status = status;
        }
    }

    /// <summary>Whole + Fraction / 2^64 world units, for places that a double cannot name.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct Coordinate
    {
        public long Whole;
        public ulong Fraction;

        public Coordinate(long whole, ulong fraction)
        {
            Whole = whole;
            Fraction = fraction;
        }
    }

    /// <summary>X and Y are in world units, and Metres is the height of the ground there.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct Place
    {
        public double X, Y, Metres;
    }

    /// <summary>What a voxel is made of.</summary>
    public enum VoxelMaterial : byte { Air, Ground, Water, Cave }

    /// <summary>A place for a tree or a rock, in metres east and south of the origin.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct ScatterPoint
    {
        public double X, Y;

        /// <summary>Random, and always the same for this point.</summary>
        public ulong Id;

        public float Height;

        /// <summary>Degrees from level.</summary>
        public float Slope;

        /// <summary>The class of the world's biome layer, from 0 to 11; -1 if it has none.</summary>
        public int Biome;
    }

    /// <summary>A noise or world with its parameters and seed. Threads may share it.</summary>
    public sealed class Field : IDisposable
    {
        readonly Native.Handle handle;

        /// <summary>Floats for each sample: 1; 2 or 3 for a vector field; or one for each of layers.</summary>
        public int Channels { get; }

        /// <summary>The metres that a value of 1 stands for.</summary>
        public double HeightScale { get; }

        /// <summary>A noise type or a built-in world, with a query such as "frequency=1&amp;octaves=6".</summary>
        public Field(string noise, ulong seed = 0, string parameters = "")
            : this(Native.nt_field_create(Native.Text(noise), Native.Text(parameters), seed, Native.Error))
        {
        }

        Field(Native.Handle made)
        {
            Native.Check(made.IsInvalid ? Native.LastStatus : Status.Ok);
            handle = made;
            Channels = Native.nt_field_channels(handle);
            HeightScale = Native.nt_field_height_scale(handle);
        }

        /// <summary>A world of your own, from the text of its file.</summary>
        public static Field FromWorld(string json, ulong seed = 0, string parameters = "")
        {
            byte[] bytes = Encoding.UTF8.GetBytes(json);
            return new Field(Native.nt_field_create_world(
                bytes, (UIntPtr)bytes.Length, Native.Text(parameters), seed, Native.Error));
        }

        /// <summary>How many floats a tile has: size * size without border, depth or field.</summary>
        public long TileLength(int size = 256) => (long)Native.nt_field_tile_length(handle, size);

        /// <summary>Slices, then rows north to south, channels interleaved. Fills into, if given.</summary>
        public float[] Tile(int zoom, long x, long y, int size = 256, float[] into = null)
        {
            into = Floats(TileLength(size), into);
            Native.Check(Native.nt_field_read_tile(handle, zoom, x, y, size, into, Native.Error));
            return into;
        }

        /// <summary>The value at one point, in world units. Sample is cheaper for each point.</summary>
        public float At(double x, double y)
        {
            if (Channels > 1)
                throw Native.Refusal($"this field has {Channels} channels; use Sample");
            var point = new Native.Point { X = x, Y = y };
            float value;
            Native.Check(Native.nt_field_read_points(handle, ref point, 2, (UIntPtr)1, out value, Native.Error));
            return value;
        }

        /// <summary>The channels of points that have axes coordinates each, in the order x, y, t, w.</summary>
        public float[] Sample(double[] points, int axes = 2, float[] into = null)
        {
            int count = PointCount(points, axes);
            into = Floats((long)count * Channels, into);
            Native.Check(Native.nt_field_read_points(handle, points, axes, (UIntPtr)count, into, Native.Error));
            return into;
        }

        /// <summary>The same for exact coordinates.</summary>
        public float[] Sample(Coordinate[] points, int axes = 2, float[] into = null)
        {
            int count = PointCount(points, axes);
            into = Floats((long)count * Channels, into);
            Native.Check(Native.nt_field_read_exact(handle, points, axes, (UIntPtr)count, into, Native.Error));
            return into;
        }

        /// <summary>Such as "spawn", "summit", "coast" or "valley". Throws if this field has none.</summary>
        public Place Place(string name)
        {
            Place place;
            Native.Check(Native.nt_field_place(handle, Native.Text(name), out place, Native.Error));
            return place;
        }

        /// <summary>The field in chunks, with a query such as "span=32&amp;lod=1". By default they have
        /// 65 samples across 64 m, from the spawn.</summary>
        public Chunks Chunks(string parameters = "") =>
            new Chunks(Native.nt_chunks_create(handle, Native.Text(parameters), Native.Error));

        /// <summary>Frees the field once the calls that are running have ended.</summary>
        public void Dispose() => handle.Dispose();

        internal static int PointCount(Array points, int axes)
        {
            if (points == null)
                throw new ArgumentNullException(nameof(points));
            if (axes < 1 || points.Length % axes != 0)
                throw Native.Refusal($"points: {points.Length} coordinates do not make points of {axes} axes");
            return points.Length / axes;
        }

        internal static float[] Floats(long length, float[] into)
        {
            if (length > int.MaxValue)
                throw new NoisetileException(Status.OverLimit, $"{length} floats are too many for one array");
            if (into != null && into.Length < length)
                throw Native.Refusal($"into: it holds {into.Length} floats, and needs {length}");
            return into ?? new float[length];
        }
    }

    /// <summary>A field cut into chunks for a game, in metres east and south of an origin. It needs
    /// the field no longer. Threads may share it.</summary>
    public sealed class Chunks : IDisposable
    {
        readonly Native.ChunksHandle handle;

        /// <summary>The width of one chunk.</summary>
        public double Metres { get; }

        /// <summary>Samples a side, with the border.</summary>
        public int Side { get; }

        /// <summary>Floats for each sample: one for each of layers.</summary>
        public int Channels { get; }

        internal Chunks(Native.ChunksHandle made)
        {
            Native.Check(made.IsInvalid ? Native.LastStatus : Status.Ok);
            handle = made;
            Metres = Native.nt_chunks_metres(handle);
            Side = Native.nt_chunks_side(handle);
            Channels = Native.nt_chunks_channels(handle);
        }

        /// <summary>Heights: rows north to south, channels interleaved. Fills into, if given.</summary>
        public float[] Read(long x, long y, float[] into = null)
        {
            into = Field.Floats((long)Side * Side * Channels, into);
            Native.Check(Native.nt_chunks_read(handle, x, y, into, Native.Error));
            return into;
        }

        /// <summary>The height at one point. At a vertex it has the chunk's bits.</summary>
        public float At(double x, double y)
        {
            if (Channels > 1)
                throw Native.Refusal($"these chunks have {Channels} channels; use Sample");
            var point = new Native.Point { X = x, Y = y };
            float value;
            Native.Check(Native.nt_chunks_sample(handle, ref point, (UIntPtr)1, out value, Native.Error));
            return value;
        }

        /// <summary>The channels of the points in a flat array of x and y.</summary>
        public float[] Sample(double[] points, float[] into = null)
        {
            int count = Field.PointCount(points, 2);
            into = Field.Floats((long)count * Channels, into);
            Native.Check(Native.nt_chunks_sample(handle, points, (UIntPtr)count, into, Native.Error));
            return into;
        }

        /// <summary>A cube's densities, above 0 in the ground: slices from the bottom up, each like a chunk.</summary>
        public float[] Voxels(long x, long y, long level, float[] into = null)
        {
            into = Field.Floats(VoxelCount(x, y, level) * Channels, into);
            Native.Check(Native.nt_chunks_voxels(handle, x, y, level, into, null, Native.Error));
            return into;
        }

        /// <summary>What each voxel of the same cube is made of.</summary>
        public VoxelMaterial[] Materials(long x, long y, long level)
        {
            var materials = new VoxelMaterial[VoxelCount(x, y, level)];
            Native.Check(Native.nt_chunks_voxels(handle, x, y, level, null, materials, Native.Error));
            return materials;
        }

        /// <summary>Dry places in a chunk for trees and rocks, none closer than gap.</summary>
        public ScatterPoint[] Scatter(long x, long y)
        {
            var points = new ScatterPoint[(int)Native.nt_chunks_scatter_length(handle)];
            UIntPtr count;
            Native.Check(Native.nt_chunks_scatter(handle, x, y, points, out count, Native.Error));
            Array.Resize(ref points, (int)count);
            return points;
        }

        /// <summary>Frees the chunks once the calls that are running have ended.</summary>
        public void Dispose() => handle.Dispose();

        // Has a cube that is too large refused before any room is made for it.
        long VoxelCount(long x, long y, long level)
        {
            Native.Check(Native.nt_chunks_voxels(handle, x, y, level, null, null, Native.Error));
            return (long)Side * Side * Side;
        }
    }

    public static class Library
    {
        public static string Version => Marshal.PtrToStringAnsi(Native.nt_version());

        /// <summary>The instruction set in use: "avx512", "avx2", "neon" or "portable".</summary>
        public static string Simd => Marshal.PtrToStringAnsi(Native.nt_simd_name());

        /// <summary>Sets how many bytes of rivers and valleys the process keeps: 128 MiB at first.</summary>
        public static void SetDrainageBytes(ulong bytes) =>
            Native.Check(Native.nt_set_drainage_bytes((UIntPtr)bytes, Native.Error));

        /// <summary>The seed that a number or any other text stands for in a URL.</summary>
        public static ulong ParseSeed(string text)
        {
            ulong seed;
            Native.Check(Native.nt_seed_parse(Native.Text(text), out seed, Native.Error));
            return seed;
        }
    }

    // noisetile.h, as it is declared there.
    static class Native
    {
        const string Name = "noisetile";

        // An nt_error is a status and then the message.
        const int ErrorBytes = 512, MessageOffset = 4;

        [ThreadStatic] static byte[] error;

        public static byte[] Error => error ?? (error = new byte[ErrorBytes]);

        public static Status LastStatus => (Status)BitConverter.ToInt32(Error, 0);

        public static void Check(Status status)
        {
            if (status == Status.Ok)
                return;
            int length = Array.IndexOf(Error, (byte)0, MessageOffset) - MessageOffset;
            throw new NoisetileException(status, Encoding.UTF8.GetString(Error, MessageOffset, length));
        }

        public static NoisetileException Refusal(string message) => new NoisetileException(Status.BadValue, message);

        // UTF-8 on every system, which the runtime's own strings are not.
        public static byte[] Text(string text)
        {
            if (text != null && text.IndexOf('\0') >= 0)
                throw Refusal("a name, a seed or a parameter may not hold a NUL");
            return Encoding.UTF8.GetBytes(text + "\0");
        }

        [StructLayout(LayoutKind.Sequential)]
        public struct Point
        {
            public double X, Y;
        }

        public sealed class Handle : SafeHandle
        {
            public Handle() : base(IntPtr.Zero, true)
            {
            }

            public override bool IsInvalid => handle == IntPtr.Zero;

            protected override bool ReleaseHandle()
            {
                nt_field_destroy(handle);
                return true;
            }
        }

        public sealed class ChunksHandle : SafeHandle
        {
            public ChunksHandle() : base(IntPtr.Zero, true)
            {
            }

            public override bool IsInvalid => handle == IntPtr.Zero;

            protected override bool ReleaseHandle()
            {
                nt_chunks_destroy(handle);
                return true;
            }
        }

        [DllImport(Name)]
        public static extern Handle nt_field_create(byte[] noise, byte[] parameters, ulong seed, [Out] byte[] error);

        [DllImport(Name)]
        public static extern Handle nt_field_create_world(
            byte[] json, UIntPtr length, byte[] parameters, ulong seed, [Out] byte[] error);

        [DllImport(Name)]
        static extern void nt_field_destroy(IntPtr field);

        [DllImport(Name)]
        public static extern int nt_field_channels(Handle field);

        [DllImport(Name)]
        public static extern double nt_field_height_scale(Handle field);

        [DllImport(Name)]
        public static extern UIntPtr nt_field_tile_length(Handle field, int size);

        [DllImport(Name)]
        public static extern Status nt_field_read_tile(
            Handle field, int zoom, long x, long y, int size, [Out] float[] into, [Out] byte[] error);

        [DllImport(Name)]
        public static extern Status nt_field_read_points(
            Handle field, double[] points, int axes, UIntPtr count, [Out] float[] into, [Out] byte[] error);

        [DllImport(Name)]
        public static extern Status nt_field_read_points(
            Handle field, ref Point point, int axes, UIntPtr count, out float value, [Out] byte[] error);

        [DllImport(Name)]
        public static extern Status nt_field_read_exact(
            Handle field, Coordinate[] points, int axes, UIntPtr count, [Out] float[] into, [Out] byte[] error);

        [DllImport(Name)]
        public static extern Status nt_field_place(Handle field, byte[] name, out Place place, [Out] byte[] error);

        [DllImport(Name)]
        public static extern ChunksHandle nt_chunks_create(Handle field, byte[] parameters, [Out] byte[] error);

        [DllImport(Name)]
        static extern void nt_chunks_destroy(IntPtr chunks);

        [DllImport(Name)]
        public static extern double nt_chunks_metres(ChunksHandle chunks);

        [DllImport(Name)]
        public static extern int nt_chunks_side(ChunksHandle chunks);

        [DllImport(Name)]
        public static extern int nt_chunks_channels(ChunksHandle chunks);

        [DllImport(Name)]
        public static extern Status nt_chunks_read(
            ChunksHandle chunks, long x, long y, [Out] float[] into, [Out] byte[] error);

        [DllImport(Name)]
        public static extern Status nt_chunks_sample(
            ChunksHandle chunks, double[] points, UIntPtr count, [Out] float[] into, [Out] byte[] error);

        [DllImport(Name)]
        public static extern Status nt_chunks_sample(
            ChunksHandle chunks, ref Point point, UIntPtr count, out float value, [Out] byte[] error);

        [DllImport(Name)]
        public static extern Status nt_chunks_voxels(
            ChunksHandle chunks, long x, long y, long level, [Out] float[] densities,
            [Out] VoxelMaterial[] materials, [Out] byte[] error);

        [DllImport(Name)]
        public static extern UIntPtr nt_chunks_scatter_length(ChunksHandle chunks);

        [DllImport(Name)]
        public static extern Status nt_chunks_scatter(
            ChunksHandle chunks, long x, long y, [Out] ScatterPoint[] into, out UIntPtr count, [Out] byte[] error);

        [DllImport(Name)]
        public static extern Status nt_set_drainage_bytes(UIntPtr bytes, [Out] byte[] error);

        [DllImport(Name)]
        public static extern Status nt_seed_parse(byte[] text, out ulong seed, [Out] byte[] error);

        [DllImport(Name)]
        public static extern IntPtr nt_simd_name();

        [DllImport(Name)]
        public static extern IntPtr nt_version();
    }
}
