# Godot 4: keeps solid ground, with its colours and water, around a target. Not run by CI.
extends Node3D

const SPAN := 64  # metres a side

@export var world := "http://localhost:8080/v1/realm/42"
@export var target: Node3D
@export var radius := 3  # in chunks
@export var at_once := 6

var chunks := {}  # a Node for each Vector2i that has come
var loading := {}


func _process(_delta: float) -> void:
	var middle := cell_at(target.global_position)
	for cell in chunks.keys():
		if (cell - middle).length() > radius + 2:
			chunks[cell].queue_free()
			chunks.erase(cell)
	for ring in radius + 1:  # the nearest first
		for y in range(-ring, ring + 1):
			for x in range(-ring, ring + 1):
				var cell := middle + Vector2i(x, y)
				var wanted := (cell - middle).length() < radius + 0.5 and not chunks.has(cell)
				if wanted and not loading.has(cell) and loading.size() < at_once:
					load_chunk(cell)


func cell_at(point: Vector3) -> Vector2i:
	return Vector2i((Vector2(point.x, point.z) / SPAN).floor())


func load_chunk(cell: Vector2i) -> void:
	var http := HTTPRequest.new()  # one for each chunk: a shared one mixes up the replies
	http.timeout = 30
	add_child(http)
	loading[cell] = true
	var url := "%s/chunk/%d/%d.glb?span=%d" % [world, cell.x, cell.y, SPAN]
	var reply := []
	if http.request(url) == OK:
		reply = await http.request_completed
	http.queue_free()
	if reply and reply[0] == HTTPRequest.RESULT_SUCCESS and reply[1] == 200:
		add_chunk(cell, reply[3])
	else:
		push_warning("%s failed. %s" % [url, reply[3].get_string_from_utf8() if reply else ""])
		await get_tree().create_timer(1).timeout
	loading.erase(cell)


func add_chunk(cell: Vector2i, bytes: PackedByteArray) -> void:
	var document := GLTFDocument.new()
	var state := GLTFState.new()
	document.append_from_buffer(bytes, "", state)
	var chunk := document.generate_scene(state)  # already in its place
	chunk.find_child("ground", true, false).create_trimesh_collision()
	add_child(chunk)
	chunks[cell] = chunk
