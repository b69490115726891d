// Drives ChunkLoader as a game's frames would, and prints a line of JSON for each event.
using System;
using System.Globalization;
using System.Linq;
using System.Threading;

static class Follow
{
    static int Main(string[] words)
    {
        int count = 0, frames = Thread.CurrentThread.ManagedThreadId;
        using (var loader = new ChunkLoader(words[0]) { Radius = 1 })
        {
            loader.Loaded += (x, z, heights) =>
            {
                if (Thread.CurrentThread.ManagedThreadId != frames)
                    Environment.Exit(2);
                var metres = heights.Cast<float>().Select(share => loader.Low + share * (loader.High - loader.Low));
                var list = string.Join(",", metres.Select(value => value.ToString("R", CultureInfo.InvariantCulture)));
                Console.WriteLine($"{{\"x\":{x},\"z\":{z},\"metres\":[{list}]}}");
                count++;
            };
            loader.Unloaded += (x, z) => Console.WriteLine($"{{\"x\":{x},\"z\":{z}}}");
            loader.Failed += error =>
            {
                Console.Error.WriteLine(error.Message);
                Environment.Exit(1);
            };
            for (; count < 18; Thread.Sleep(5))
                loader.Follow(count < 9 ? 10 : -650, 10);
        }
        return 0;
    }
}
