-- A map generator. A node is a metre, node 0,0,0 is at sea level under the spawn, and +z is north.
local http = assert(minetest.request_http_api(), "add noisetile to secure.http_mods")
local world = minetest.settings:get("noisetile.world") or "http://localhost:8080/v1/realm/42"

local SPAN, SIZE = 32, 33 -- a cube shares its faces with its neighbours
local QUERY = ("?span=%d&size=%d"):format(SPAN, SIZE)
local GROUND, WATER = 1, 2
local COVERS = { -- by biome, counted from 0
	[0] = "sand", "sand", "snowblock", "permafrost_with_moss", "dirt_with_coniferous_litter",
	"dirt_with_grass", "dirt_with_grass", "desert_sand", "dry_dirt_with_dry_grass",
	"dirt_with_rainforest_litter", "stone", "snowblock",
}

minetest.set_mapgen_setting("mg_name", "singlenode", true)
minetest.set_mapgen_setting("chunksize", "4", true) -- 64 nodes, which is two whole cubes
minetest.set_mapgen_setting("water_level", "-1", true)

-- Waits, as a generator must. A failure stops the server.
local function get(path)
	local handle = http.fetch_async({ url = world .. "/chunk/" .. path, timeout = 30 })
	local reply
	repeat
		reply = http.fetch_async_get(handle)
	until reply.completed
	if not reply.succeeded or reply.code ~= 200 then
		error(("%s/chunk/%s answered %d %s"):format(world, path, reply.code, reply.data))
	end
	return reply.data
end

-- Stone stands in for a node that the game lacks.
local function id(name)
	local known = minetest.registered_nodes[name]
	return minetest.get_content_id(known and known.name or minetest.registered_aliases.mapgen_stone)
end

local function fill_cube(nodes, area, corner)
	local chunk = ("%d/%d"):format(corner.x / SPAN, -corner.z / SPAN - 1)
	local columns = minetest.parse_json(get(chunk .. ".json" .. QUERY .. "&layers=height,biome")).values
	local cube = get(("%s/%d.u8%s"):format(chunk, corner.y / SPAN, QUERY))
	local stone, dirt = id("mapgen_stone"), id("default:dirt")
	local sea, river = id("mapgen_water_source"), id("mapgen_river_water_source")
	for z = 0, SPAN - 1 do
		for x = 0, SPAN - 1 do
			local column = (SPAN - z) * SIZE + x
			local height, biome = columns[2 * column + 1], columns[2 * column + 2]
			local cover = id("default:" .. COVERS[math.min(math.floor((biome + 1) * 6), 11)])
			for y = 0, SPAN - 1 do
				local material, up = cube:byte(y * SIZE * SIZE + column + 1), corner.y + y
				local node = minetest.CONTENT_AIR
				if material == GROUND then
					node = height - up <= 1 and cover or height - up <= 3 and dirt or stone
				elseif material == WATER then
					node = up < 0 and sea or river
				end
				nodes[area:index(corner.x + x, up, corner.z + z)] = node
			end
		end
	end
end

-- What a failure left empty is deleted at the next start, so that it is generated again.
local unfinished = minetest.get_mod_storage()
for key in pairs(unfinished:to_table().fields) do
	minetest.after(0, function()
		minetest.delete_area(minetest.string_to_area(key))
		unfinished:set_string(key, "")
	end)
end

minetest.register_on_generated(function(low, high)
	local key = minetest.pos_to_string(low) .. " " .. minetest.pos_to_string(high)
	unfinished:set_string(key, "yes")
	local map, first, last = minetest.get_mapgen_object("voxelmanip")
	local area, nodes = VoxelArea:new({ MinEdge = first, MaxEdge = last }), map:get_data()
	for z = low.z, high.z, SPAN do
		for y = low.y, high.y, SPAN do
			for x = low.x, high.x, SPAN do
				fill_cube(nodes, area, { x = x, y = y, z = z })
			end
		end
	end
	map:set_data(nodes)
	map:set_lighting({ day = 0, night = 0 })
	map:calc_lighting()
	map:write_to_map()
	unfinished:set_string(key, "")
end)

local function spawn(player)
	local height = minetest.parse_json(get("sample" .. QUERY .. "&x=0&y=0")).value
	player:set_pos({ x = 0, y = height + 1, z = 0 })
	return true
end
minetest.register_on_newplayer(spawn)
minetest.register_on_respawnplayer(spawn)
