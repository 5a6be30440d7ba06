-- Seeded scenes that mix every shape, with small gaps, unequal sizes and awkward radii.
local draw = dofile("scripts/stress/draw.lua")

local scenes = {}

local i, polar, pi = gfun.i, gfun.polar, math.pi
local uniform, pick = draw.uniform, draw.pick

---@param n integer
---@return gfun.complex[] # the corners of a star-shaped polygon about 0, with the corner 1 farthest right
local function corners(n)
  local points = { gfun.complex(1, 0) }
  for k = 2, n do
    points[k] = polar(uniform(0.3, 0.95), 2 * pi * (k - 1 + uniform(-0.2, 0.2)) / n)
  end
  return points
end

---@param n integer
---@param depth number
---@return fun(t: number): gfun.complex
local function flower(n, depth)
  return function(t)
    return polar((1 + depth * math.cos(2 * pi * n * t)) / (1 + depth), 2 * pi * t)
  end
end

-- Each makes a shape of size about 1 that lies left of the point 1 and touches it. The second result
-- lists its corners and tips.
---@type table<string, fun(): gfun.shape, gfun.complex[]?>
local makers = {
  disk = function()
    return shape.disk(0, 1) * polar(1, pick({ 0, uniform(0, 7) }))
  end,
  slit = function()
    local way = polar(uniform(0.5, 2), pick({ pi, pi / 2, uniform(pi / 2, 3 * pi / 2) }))
    local from = way.re > -1e-9 and 1 - way / 2 or gfun.complex(1, 0)
    return shape.slit(from, from + way), { from, from + way }
  end,
  arc = function()
    local from, to = uniform(-3, 0), uniform(0.1, 3)
    return shape.arc(0, 1, from, to), { polar(1, from), polar(1, to) }
  end,
  polyline = function()
    local points = corners(math.random(3, 5))
    return shape.polyline(points), points
  end,
  polygon = function()
    local points = pick({ corners(math.random(3, 7)), { 1 - i, 1 + i, -1 + i, -1 - i } })
    return shape.polygon(points), points
  end,
  lens = function()
    local points = { i, -i }
    return shape.polygon(points, { through = { uniform(-1, 0.8), 1 } }), points
  end,
  ellipse = function()
    return shape.ellipse(0, 1, 10 ^ uniform(-1.3, 0.5), 0)
  end,
  curve = function()
    local f = flower(math.random(2, 5), uniform(0.05, 0.3))
    if math.random() < 0.5 then
      return shape.curve(f, { closed = true })
    end
    return shape.curve(function(t)
      return f(0.6 * t - 0.3)
    end), { f(-0.3), f(0.3) }
  end,
  ray = function()
    return shape.ray(1, uniform(pi / 2, 3 * pi / 2)), { gfun.complex(1, 0) }
  end,
  wedge = function()
    local from = uniform(pi / 2, pi)
    return shape.wedge(1, from, from + uniform(0.1, pi / 2)), { gfun.complex(1, 0) }
  end,
  halfplane = function()
    return shape.halfplane(1, 1 + i)
  end,
  cantor = function()
    local E, ratio = shape.slit(-1, 1), uniform(0.15, 0.45)
    for _ = 1, math.random(2, 9) do
      E = E * ratio - (1 - ratio) | E * ratio + (1 - ratio)
    end
    return E
  end,
}

scenes.makers = makers

local kinds = { "disk", "disk", "slit", "slit" }
for kind in pairs(makers) do
  kinds[#kinds + 1] = kind
end
table.sort(kinds)

---@class Draft
---@field parts gfun.shape[]
---@field corners gfun.complex[]
---@field words string[]

---Adds a part whose point 1 lands on `point`, with `normal` pointing out of it there.
---@param draft Draft
---@param point gfun.complex
---@param normal gfun.complex
---@param size number
local function add_part(draft, point, normal, size)
  local kind = pick(kinds)
  local E, points = makers[kind]()
  table.insert(draft.parts, (E - 1) * (normal * size) + point)
  for _, z in ipairs(points or {}) do
    table.insert(draft.corners, (z - 1) * normal * size + point)
  end
  table.insert(draft.words, ("%s %.0e"):format(kind, size))
end

---A part that faces the base, perhaps from close by; or a pair of parts that face one another.
---@param draft Draft
local function add_parts(draft)
  local way, chance = polar(1, uniform(0, 2 * pi)), math.random()
  local size = math.random() < 0.15 and 10 ^ uniform(-12, 0) or uniform(0.2, 1.5)
  if chance < 0.55 then
    local distance = chance < 0.05 and 10 ^ uniform(-10, 0) or uniform(0.5, 3)
    add_part(draft, way * distance, -way * polar(1, pick({ 0, uniform(-1, 1) })), size)
    table.insert(draft.words, ("at %.0e;"):format(distance))
    return
  end
  local point, normal = way * uniform(1, 3), way * polar(1, uniform(1.2, 2))
  local gap = pick({ 0, 10 ^ uniform(-10, 0), 10 ^ uniform(-10, 0), -10 ^ uniform(-10, -0.5) })
  add_part(draft, point, normal, uniform(0.2, 1.5))
  add_part(draft, point + normal * gap, -normal, size)
  table.insert(draft.words, ("gap %.0e;"):format(gap))
end

---@return gfun.shape
local function outer_boundary()
  local size = uniform(3, 8)
  return pick({
    shape.disk(0, size),
    shape.disk(polar(uniform(0, 2), uniform(0, 7)), size),
    shape.polygon(corners(math.random(4, 7))) * (2 * size),
    shape.ellipse(0.3, size, 0.6 * size, uniform(0, 7)),
    shape.wedge(-2, uniform(-2.5, -0.5), uniform(0.5, 2.5)),
  })
end

---@class Scene
---@field domain gfun.domain
---@field radii number[] at which something happens
---@field words string

---@return Scene?
local function try_scene()
  local draft, inside = { parts = {}, corners = {}, words = {} }, nil
  for _ = 1, math.random(3) do
    add_parts(draft)
  end
  if math.random() < 0.1 then
    local turn = polar(1, uniform(0, 7))
    table.insert(draft.parts, draft.parts[1] * turn / turn)
    table.insert(draft.words, "the first again;")
  end
  if math.random() < 0.08 then
    local radius, from = uniform(0.5, 3), uniform(0, 7)
    table.insert(draft.parts, shape.arc(0, radius, from, from + uniform(0.2, 5)))
    table.insert(draft.words, "concentric arc;")
  end
  if math.random() < 0.2 then
    inside = outer_boundary()
    table.insert(draft.words, "inside " .. inside.kind)
  end
  local scale = pick({ 1, 10 ^ uniform(-6, 6) })
  local ok, D =
    pcall(domain.new, { outside = shape.union(draft.parts) * scale, inside = inside and inside * scale })
  if not ok then
    assert(D:find("the base"), D)
    return nil
  end
  local radii = {}
  table.insert(draft.parts, inside)
  for _, E in ipairs(draft.parts) do
    local own = domain.new({ [E == inside and "inside" or "outside"] = E * scale }):breakpoints()
    for _ = 1, 2 do
      table.insert(radii, pick(own))
    end
  end
  for _, z in ipairs(draft.corners) do
    table.insert(radii, math.random() < 0.3 and z:abs() * scale or nil)
  end
  return { domain = D, radii = radii, words = table.concat(draft.words, " ") }
end

---@param seed integer
---@return Scene
function scenes.draw(seed)
  math.randomseed(seed)
  local scene
  repeat
    scene = try_scene()
  until scene
  return scene
end

---A radius at, next to, or away from one at which something happens.
---@param scene Scene
---@return number
function scenes.radius(scene)
  local r = pick(scene.radii)
  return r
    * pick({ 1, 1 + 10 ^ uniform(-15, -2), 1 - 10 ^ uniform(-15, -2), uniform(1, 1.6), 10 ^ uniform(0, 1) })
end

return scenes
