# Plays the example's scene: drops a ball in several chunks, then walks. Prints what it saw as JSON.
extends SceneTree

const RADIUS := 0.25

var main: Node = load("res://main.tscn").instance()
var streamer: Node = main.get_node("Streamer")
var walker: Spatial = main.get_node("Walker")
var most_at_once := 0


func _initialize() -> void:
	var task: Dictionary = parse_json(OS.get_environment("TASK"))
	streamer.world = task.world
	streamer.radius = 1
	walker.translation = Vector3(1, 0, 3)
	root.add_child(main)
	play(task.drops)


func _idle(_delta: float) -> bool:
	most_at_once = int(max(most_at_once, streamer.loading.size()))
	return false


func ball_at(point: Array) -> RigidBody:
	var ball := RigidBody.new()
	var collider := CollisionShape.new()
	collider.shape = SphereShape.new()
	collider.shape.radius = RADIUS
	ball.add_child(collider)
	ball.translation = Vector3(point[0], point[1], point[2])
	ball.axis_lock_linear_x = true  # or it would roll away
	ball.axis_lock_linear_z = true
	main.add_child(ball)
	return ball


func foot_of(body: Spatial, radius: float) -> Array:
	return [body.translation.x, body.translation.y - radius, body.translation.z]


func play(drops: Array) -> void:
	while streamer.chunks.size() < 9:
		yield(self, "physics_frame")
	var balls := []
	for point in drops:
		balls.append(ball_at(point))
	for _frame in 180:
		yield(self, "physics_frame")
	var seen := {"rests": [], "speeds": [], "trail": []}
	for ball in balls:
		seen.rests.append(foot_of(ball, RADIUS))
		seen.speeds.append(ball.linear_velocity.length())
		ball.queue_free()
	Input.action_press("ui_up")
	while walker.translation.z > -8:
		yield(self, "physics_frame")
		seen.trail.append(foot_of(walker, 0.5))
	walker.translation.x += 6400
	while not streamer.chunks.has(streamer.cell_at(walker.translation)):
		yield(self, "physics_frame")
	seen.kept_start = streamer.chunks.has(Vector2.ZERO)
	seen.most_at_once = most_at_once
	print("SEEN ", to_json(seen))
	quit()
