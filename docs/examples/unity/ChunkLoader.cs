using System;
using System.Collections.Generic;
using System.Linq;
using System.Net.Http;
using System.Threading.Tasks;
using Cell = System.Tuple<int, int>;

/// <summary>Keeps the chunks around a point loaded, on Unity's axes: x east and z north. It never
/// blocks, and raises its events inside Follow, so they may touch the scene.</summary>
public sealed class ChunkLoader : IDisposable
{
    public const int Span = 64, Size = 65;

    /// <summary>The metres above the sea that heights of 0 and 1 stand for.</summary>
    public float Low = -200, High = 1000;
    public int Radius = 3, AtOnce = 6;

    /// <summary>x and z in chunks, and heights as TerrainData.SetHeights takes them.</summary>
    public event Action<int, int, float[,]> Loaded;
    public event Action<int, int> Unloaded;
    public event Action<Exception> Failed;

    readonly HttpClient http = new HttpClient { Timeout = TimeSpan.FromSeconds(30) };
    readonly Dictionary<Cell, Task<float[,]>> loading = new Dictionary<Cell, Task<float[,]>>();
    readonly HashSet<Cell> loaded = new HashSet<Cell>();
    readonly string world;
    DateTime retryAt;

    public ChunkLoader(string world) { this.world = world; }

    /// <summary>Call it every frame, with a position in metres.</summary>
    public void Follow(double east, double north)
    {
        int x = (int)Math.Floor(east / Span), z = (int)Math.Floor(north / Span);
        Func<Cell, int> away = cell => Math.Max(Math.Abs(cell.Item1 - x), Math.Abs(cell.Item2 - z));
        foreach (var done in loading.Where(load => load.Value.IsCompleted).ToList())
            Deliver(done.Key, done.Value);
        foreach (var cell in loaded.Where(cell => away(cell) > Radius + 1).ToList())
        {
            loaded.Remove(cell);
            Unloaded?.Invoke(cell.Item1, cell.Item2);
        }
        if (DateTime.UtcNow < retryAt)
            return;
        var steps = Enumerable.Range(-Radius, 2 * Radius + 1);
        var missing = steps.SelectMany(i => steps.Select(j => new Cell(x + i, z + j)))
            .Where(cell => !loaded.Contains(cell) && !loading.ContainsKey(cell));
        foreach (var cell in missing.OrderBy(away).Take(AtOnce - loading.Count).ToList())
            loading[cell] = Load(cell.Item1, cell.Item2);
    }

    public void Dispose() => http.Dispose();

    void Deliver(Cell cell, Task<float[,]> load)
    {
        loading.Remove(cell);
        if (load.Status == TaskStatus.RanToCompletion)
        {
            loaded.Add(cell);
            Loaded?.Invoke(cell.Item1, cell.Item2, load.Result);
            return;
        }
        retryAt = DateTime.UtcNow.AddSeconds(1);
        Failed?.Invoke(load.Exception?.InnerException ?? new TimeoutException(world));
    }

    // noisetile counts chunks and rows southwards, and Unity northwards.
    async Task<float[,]> Load(int x, int z)
    {
        var url = FormattableString.Invariant($"{world}/chunk/{x}/{-z - 1}.f32?span={Span}&size={Size}");
        using (var reply = await http.GetAsync(url).ConfigureAwait(false))
        {
            if (!reply.IsSuccessStatusCode)
                throw new HttpRequestException(await reply.Content.ReadAsStringAsync().ConfigureAwait(false));
            var bytes = await reply.Content.ReadAsByteArrayAsync().ConfigureAwait(false);
            var heights = new float[Size, Size];
            for (int i = 0; i < Size * Size; i++)
                heights[Size - 1 - i / Size, i % Size] = (BitConverter.ToSingle(bytes, 4 * i) - Low) / (High - Low);
            return heights;
        }
    }
}
