using System.Collections.Generic;
using UnityEngine;

/// <summary>Makes a Terrain, with its collider, of each chunk around the target. Not run by CI.</summary>
public class TerrainStreamer : MonoBehaviour
{
    public string world = "http://localhost:8080/v1/realm/42";
    public Transform target;

    readonly Dictionary<Vector2Int, Terrain> terrains = new Dictionary<Vector2Int, Terrain>();
    ChunkLoader loader;

    void Start()
    {
        target.gameObject.SetActive(false); // until there is ground to stand on
        loader = new ChunkLoader(world);
        loader.Loaded += Add;
        loader.Unloaded += Remove;
        loader.Failed += Debug.LogException;
    }

    void Update() => loader.Follow(target.position.x, target.position.z);

    void OnDestroy() => loader.Dispose();

    void Add(int x, int z, float[,] heights)
    {
        var data = new TerrainData { heightmapResolution = ChunkLoader.Size };
        data.size = new Vector3(ChunkLoader.Span, loader.High - loader.Low, ChunkLoader.Span);
        data.SetHeights(0, 0, heights);
        var terrain = Terrain.CreateTerrainGameObject(data).GetComponent<Terrain>();
        terrain.transform.position = new Vector3(x * ChunkLoader.Span, loader.Low, z * ChunkLoader.Span);
        terrain.allowAutoConnect = true;
        terrains[new Vector2Int(x, z)] = terrain;

        var at = target.position;
        var under = Vector2Int.FloorToInt(new Vector2(at.x, at.z) / ChunkLoader.Span);
        if (target.gameObject.activeSelf || under != new Vector2Int(x, z))
            return;
        target.position = new Vector3(at.x, loader.Low + terrain.SampleHeight(at) + 2, at.z);
        target.gameObject.SetActive(true);
    }

    void Remove(int x, int z)
    {
        var terrain = terrains[new Vector2Int(x, z)];
        terrains.Remove(new Vector2Int(x, z));
        Destroy(terrain.terrainData);
        Destroy(terrain.gameObject);
    }
}
