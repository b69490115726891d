# Godot 3: walks by the arrow keys, and waits wherever the ground has not come yet.
extends KinematicBody

onready var streamer := $"../Streamer"
var velocity := Vector3.ZERO
var landed := false


func _physics_process(delta: float) -> void:
	rotate_y((Input.get_action_strength("ui_left") - Input.get_action_strength("ui_right")) * 2 * delta)
	var ahead := Input.get_action_strength("ui_up") - Input.get_action_strength("ui_down")
	velocity = -transform.basis.z * ahead * 6 + Vector3.UP * (velocity.y - 9.8 * delta)
	if not streamer.chunks.has(streamer.cell_at(translation + velocity * delta)):
		velocity = Vector3.ZERO
	elif landed:
		velocity = move_and_slide(velocity, Vector3.UP, true)
	else:
		var hit := get_world().direct_space_state.intersect_ray(
			translation + Vector3.UP * 10000, translation + Vector3.DOWN * 10000, [self])
		if hit:
			translation = hit.position + Vector3.UP
			landed = true
