-- Generates the columns that probe.json names, writes their nodes to seen.json, and stops the server.
local folder = minetest.get_worldpath()
local columns = minetest.parse_json(io.open(folder .. "/probe.json"):read("*a"))
local seen = {}

local function visit(index)
	local column = columns[index]
	if not column then
		minetest.safe_file_write(folder .. "/seen.json", minetest.write_json(seen))
		return minetest.request_shutdown()
	end
	local low = { x = column.x, y = column.low, z = column.z }
	local high = { x = column.x, y = column.high, z = column.z }
	minetest.emerge_area(low, high, function(_, _, remaining)
		if remaining > 0 then
			return
		end
		local names = {}
		for y = low.y, high.y do
			names[#names + 1] = minetest.get_node({ x = low.x, y = y, z = low.z }).name
		end
		seen[index] = { names = names, light = minetest.get_node_light(high, 0.5) }
		minetest.after(0, visit, index + 1)
	end)
end

minetest.after(0, minetest.after, 0, visit, 1) -- a step later than the example tidies up
