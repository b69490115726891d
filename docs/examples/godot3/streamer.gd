# Godot 3: keeps solid ground around a target, and loads several chunks at once.
extends Spatial

const SPAN := 64  # metres a side, with a sample every metre
const SIZE := SPAN + 1

export var world := "http://localhost:8080/v1/realm/42"
export var target := NodePath("../Walker")
export var radius := 3  # in chunks
export var at_once := 6

var chunks := {}  # a MeshInstance for each Vector2 that has come
var loading := {}
var material := SpatialMaterial.new()


func _ready() -> void:
	material.albedo_color = Color(0.35, 0.5, 0.25)


func _process(_delta: float) -> void:
	var middle := cell_at(get_node(target).global_transform.origin)
	for cell in chunks.keys():
		if cell.distance_to(middle) > radius + 2:
			chunks[cell].queue_free()
			chunks.erase(cell)
	for ring in radius + 1:  # the nearest first
		for y in range(-ring, ring + 1):
			for x in range(-ring, ring + 1):
				var cell := middle + Vector2(x, y)
				var wanted := cell.distance_to(middle) < radius + 0.5 and not chunks.has(cell)
				if wanted and not loading.has(cell) and loading.size() < at_once:
					load_chunk(cell)


func cell_at(point: Vector3) -> Vector2:
	return (Vector2(point.x, point.z) / SPAN).floor()


func load_chunk(cell: Vector2) -> void:
	var http := HTTPRequest.new()  # one for each chunk: a shared one mixes up the replies
	http.timeout = 30
	add_child(http)
	loading[cell] = true
	var url := "%s/chunk/%d/%d.f32?span=%d&size=%d" % [world, cell.x, cell.y, SPAN, SIZE]
	var reply: Array = yield(http, "request_completed") if http.request(url) == OK else []
	http.queue_free()
	if reply and reply[0] == HTTPRequest.RESULT_SUCCESS and reply[1] == 200:
		add_chunk(cell, reply[3])
	else:
		push_warning("%s failed. %s" % [url, reply[3].get_string_from_utf8() if reply else ""])
		yield(get_tree().create_timer(1), "timeout")
	loading.erase(cell)


func add_chunk(cell: Vector2, bytes: PoolByteArray) -> void:
	var reader := StreamPeerBuffer.new()
	reader.data_array = bytes
	var surface := SurfaceTool.new()
	surface.begin(Mesh.PRIMITIVE_TRIANGLES)
	surface.add_smooth_group(true)
	for i in SIZE * SIZE:
		surface.add_vertex(Vector3(i % SIZE, reader.get_float(), i / SIZE))
		if i % SIZE < SPAN and i / SIZE < SPAN:
			for corner in [0, 1, SIZE, 1, SIZE + 1, SIZE]:
				surface.add_index(i + corner)
	surface.generate_normals()
	var ground := MeshInstance.new()
	ground.mesh = surface.commit()
	ground.material_override = material
	ground.translation = Vector3(cell.x, 0, cell.y) * SPAN
	ground.create_trimesh_collision()
	add_child(ground)
	chunks[cell] = ground
