-- Families of sets, written on the primitives of gfun.shape.
local check = require("gfun.check")
local core = require("gfun.core")

local shape, complex, polar = core.shape, core.complex.complex, core.complex.polar

---Ready-made sets. Each function returns a shape.
---@class gfun.family
local family = {}

local LEAST_SIZE = 1e-58
local check_level = check.integer(0, 400)
local check_count = check.integer(1, 1e6)

local function collect(n, make)
  local parts = {}
  for k = 1, n do
    parts[k] = make(k)
  end
  return shape.union(parts)
end

-- Uniform numbers in [0, 1) by SplitMix64, apart from math.random.
local function generator(seed)
  local state = seed * 0xd1342543de82ef95
  return function()
    state = state + 0x9e3779b97f4a7c15
    local z = (state ~ (state >> 30)) * 0xbf58476d1ce4e5b9
    z = (z ~ (z >> 27)) * 0x94d049bb133111eb
    return ((z ~ (z >> 31)) >> 11) * 0x1p-53
  end
end

-- The copy of E that is `factor` times smaller, with the point `fixed` left in place.
local function shrunk(E, factor, fixed)
  return (E + (factor - 1) * fixed) / factor
end

local function check_finest(size, level)
  if size < LEAST_SIZE then
    check.fail("the level %d is too deep: its parts would be smaller than %g", level, LEAST_SIZE)
  end
end

local function check_ends(o)
  if o.from == o.to then
    check.fail("options 'from' and 'to' must differ")
  end
end

-- Copies of a part at the points (j dx, k dy) of a grid, in blocks that share their halves.
local function grid(part, columns, rows, dx, dy)
  local blocks = { ["1 1"] = part }
  local function block(m, n)
    local key = m .. " " .. n
    if not blocks[key] and m >= n then
      blocks[key] = block(m // 2, n) | block(m - m // 2, n) + m // 2 * dx
    elseif not blocks[key] then
      blocks[key] = block(m, n // 2) | block(m, n - n // 2) + n // 2 * dy
    end
    return blocks[key]
  end
  return block(columns, rows)
end

local function check_ratios(ratio, what)
  local pair = type(ratio) == "table" and check.list(check.positive)(ratio, what)
    or { check.positive(ratio, what), ratio }
  if #pair ~= 2 or pair[1] + pair[2] > 1 then
    check.fail("%s must be at most 1/2, or a pair { left, right } whose sum is at most 1", what)
  end
  return pair
end

local ratio_rule = check.rule("number|number[]|function", function(ratio, what)
  local pair = type(ratio) ~= "function" and check_ratios(ratio, what)
  return function(level)
    return pair or check_ratios(ratio(level), ("%s at level %d"):format(what, level))
  end
end)

local cantor_options = check.options("family.cantor", {
  { "from", check.point, "one end of the interval", 1 },
  { "to", check.point, "its other end", 2 },
  {
    "ratio",
    ratio_rule,
    "the share of an interval kept at each end (default 1/3); or `{ left, right }`; or a function "
      .. "that gives either for a level, where 1 is the coarsest",
  },
})

---The 2^level slits of a Cantor set: by default the middle-thirds set of [1, 2].
---```lua
---print(family.cantor(32):count())
---print(family.cantor(4, { from = 0, to = 1, ratio = { 0.25, 0.5 } }):bounds())
---```
---@param level integer
---@param opts? table
---@return gfun.shape
function family.cantor(level, opts)
  level = check_level(level, "the level")
  local o = cantor_options(opts)
  check_ends(o)
  local ratio = o.ratio or ratio_rule(1 / 3)
  local E, finest = shape.slit(o.from, o.to), (o.to - o.from):abs()
  for k = level, 1, -1 do
    local left, right = table.unpack(ratio(k))
    finest = finest * math.min(left, right)
    check_finest(finest, level)
    E = shrunk(E, 1 / left, o.from) | shrunk(E, 1 / right, o.to)
  end
  return E
end

local dust_options = check.options("family.dust", {
  { "seed", check.object("shape"), "the set of level 0, about 0 (default: the disk of radius 1/2)" },
  { "ratio", check.between(1e-9, 0.5), "the size of each of the four copies (default 1/3)" },
  { "center", check.point, "the centre of the dust", 1.5 },
})

---Cantor dust: 4^level copies of a seed, drawn towards the corners of a unit square.
---```lua
---local square = shape.polygon({ { -0.5, -0.5 }, { 0.5, -0.5 }, { 0.5, 0.5 }, { -0.5, 0.5 } })
---print(family.dust(12):count(), family.dust(2, { seed = square }):bounds())
---```
---@param level integer
---@param opts? table
---@return gfun.shape
function family.dust(level, opts)
  level = check_level(level, "the level")
  local o = dust_options(opts)
  local E, factor = o.seed or shape.disk(0, 0.5), 1 / (o.ratio or 1 / 3)
  check_finest(factor ^ -level, level)
  local d, e = complex(0.5, 0.5), complex(0.5, -0.5)
  for _ = 1, level do
    E = shrunk(E, factor, d) | shrunk(E, factor, -d) | shrunk(E, factor, e) | shrunk(E, factor, -e)
  end
  return E + o.center
end

local spiral_options = check.options("family.spiral", {
  { "radius", check.positive, "the radius of each disk", 0.4 },
  { "step", check.positive, "disk k lies k steps from 0", 1 },
  { "turn", check.real, "the share of a full turn from each disk to the next (default 1/n)" },
  { "seed", check.seed, "puts the disks at random angles instead" },
})

---Disks at distances 1 to n from 0, on one turn of a spiral: case II of Green and Nasser.
---`turn = 0` gives their case I, a row, and a `seed` their case III.
---```lua
---print((solve.g(domain.new({ outside = family.spiral(10) }), 12)))
---```
---@param n integer
---@param opts? table
---@return gfun.shape
function family.spiral(n, opts)
  n = check_count(n, "the number of disks")
  local o = spiral_options(opts)
  if o.seed and o.turn then
    check.fail("give option 'turn' or option 'seed', not both")
  end
  local random, turn = o.seed and generator(o.seed), o.turn or 1 / n
  return collect(n, function(k)
    local angle = random and 2 * math.pi * random() or 2 * math.pi * turn * (k - 1)
    return shape.disk(polar(k * o.step, angle), o.radius)
  end)
end

local ring_options = check.options("family.ring", {
  { "radius", check.positive, "the radius of each disk", 1 },
  { "distance", check.positive, "from 0 to each centre", 5 },
})

---Equal disks at equal angles round 0, the first on the positive real axis.
---```lua
---print((solve.g(domain.new({ outside = family.ring(4) }), 7)))
---```
---@param n integer
---@param opts? table
---@return gfun.shape
function family.ring(n, opts)
  n = check_count(n, "the number of disks")
  local o = ring_options(opts)
  return collect(n, function(k)
    return shape.disk(polar(o.distance, 2 * math.pi * (k - 1) / n), o.radius)
  end)
end

local lattice_options = check.options("family.lattice", {
  { "rows", check_count, "the number of rows (default n)" },
  { "spacing", check.positive, "between neighbouring centres", 1 },
  { "radius", check.positive, "the radius of each disk (default: a quarter of the spacing)" },
  { "part", check.object("shape"), "a shape about 0 to repeat instead of the disk" },
  { "center", check.point, "the centre (default: on the real axis, the first column a spacing from 0)" },
})

---A square lattice of disks, n by n, to the right of 0.
---```lua
---print(family.lattice(1000):count(), family.lattice(4, { rows = 2, center = 0 }):bounds())
---```
---@param n integer the number of columns
---@param opts? table
---@return gfun.shape
function family.lattice(n, opts)
  n = check_count(n, "the number of columns")
  local o = lattice_options(opts)
  if o.part and o.radius then
    check.fail("give option 'radius' or option 'part', not both")
  end
  local rows, part = o.rows or n, o.part or shape.disk(0, o.radius or o.spacing / 4)
  local first = (o.center or (n + 1) / 2 * o.spacing) - complex(n - 1, rows - 1) / 2 * o.spacing
  return grid(part, n, rows, o.spacing, complex(0, o.spacing)) + first
end

local random_options = check.options("family.random", {
  { "seed", check.seed, "the same seed gives the same set", 1 },
  { "kind", check.choice("disk", "slit"), "the parts; slits point in random directions", "disk" },
  { "radius", check.positive, "the radius of a disk, or half the length of a slit", 0.25 },
  { "gap", check.between(0, 1e60), "the least distance between parts, and from 0 (default radius / 2)" },
  { "side", check.positive, "of the square about 0 that holds the centres (default: roomy enough)" },
})

-- Returns a function that takes a point unless one that it took before is within `apart`.
local function spacer(apart)
  local cells = {}
  return function(x, y)
    local i, j = x // apart, y // apart
    for cell = 0, 8 do
      local near = cells[(i + cell // 3 - 1) * 0x1p26 + j + cell % 3 - 1]
      for k = 1, near and #near or 0, 2 do
        if (near[k] - x) ^ 2 + (near[k + 1] - y) ^ 2 < apart ^ 2 then
          return false
        end
      end
    end
    local own = cells[i * 0x1p26 + j] or {}
    cells[i * 0x1p26 + j], own[#own + 1], own[#own + 2] = own, x, y
    return true
  end
end

---Disks or slits at random places, clear of one another and of 0. It does not use `math.random`.
---```lua
---print(family.random(20, { seed = 7 }):bounds())
---```
---@param n integer
---@param opts? table
---@return gfun.shape
function family.random(n, opts)
  n = check_count(n, "the number of parts")
  local o = random_options(opts)
  local gap = o.gap or o.radius / 2
  local apart = 2 * o.radius + gap
  local side = o.side or 2 * apart * (math.sqrt(n) + 1)
  local random, take = generator(o.seed), spacer(apart)
  -- Placing at random jams when disks of diameter `apart` cover 0.547 of the area.
  local tries = n * math.pi / 4 * apart ^ 2 < 0.547 * (side + apart) ^ 2 and 10000 or 0
  return collect(n, function()
    for _ = 1, tries do
      local x, y = side * (random() - 0.5), side * (random() - 0.5)
      if x * x + y * y > (o.radius + gap) ^ 2 and take(x, y) then
        local z, half = complex(x, y), polar(o.radius, math.pi * random())
        return o.kind == "disk" and shape.disk(z, o.radius) or shape.slit(z - half, z + half)
      end
    end
    check.fail("%d parts of radius %g do not fit in a square of side %g", n, o.radius, side)
  end)
end

local comb_options = check.options("family.comb", {
  { "from", check.point, "the foot of the first tooth", 1 },
  { "to", check.point, "the foot of the last", 2 },
  { "length", check.positive, "of the teeth, which point to the left of from → to", 1 },
  { "spine", check.boolean, "whether a slit joins the feet", true },
})

---A comb of n equal, evenly spaced teeth on a spine.
---```lua
---print((solve.g(domain.new({ outside = family.comb(3, { spine = false }) }), 3)))
---```
---@param n integer
---@param opts? table
---@return gfun.shape
function family.comb(n, opts)
  n = check_count(n, "the number of teeth")
  local o = comb_options(opts)
  check_ends(o)
  local along = o.to - o.from
  local tooth = shape.slit(0, complex(0, o.length) * along / along:abs())
  local teeth = grid(tooth, n, 1, along / math.max(n - 1, 1), 0) + o.from
  return o.spine and teeth | shape.slit(o.from, o.to) or teeth
end

local koch_options = check.options("family.koch", {
  { "center", check.point, "the centre of the snowflake", 0 },
  { "radius", check.positive, "from the centre to the farthest points", 1 },
  { "filled", check.boolean, "a polygon; or else the curve alone, as shared slits", true },
})

local PEAK = complex(0.5, -math.sqrt(3) / 6) -- of the bump on the side from 0 to 1

-- The same bump as { factor, divisor, whether it is measured from the end of the side }.
local KOCH_BENDS = { { 1, 3, false }, { PEAK, 1, false }, { -1, 3, true } }

-- A snowflake of a lower level has too few sides to gain by sharing them.
local LEAST_SHARED_LEVEL = 3

local function add_koch_side(points, a, b, level)
  if level == 0 then
    points[#points + 1] = a
    return
  end
  local corners = { a, a + (b - a) / 3, a + (b - a) * PEAK, b - (b - a) / 3, b }
  for k = 1, 4 do
    add_koch_side(points, corners[k], corners[k + 1], level - 1)
  end
end

local function koch_polygon(corners, level)
  if level >= LEAST_SHARED_LEVEL then
    return core.recursive_polygon(corners, KOCH_BENDS, level)
  end
  local points = {}
  for k, a in ipairs(corners) do
    add_koch_side(points, a, corners[k % 3 + 1], level)
  end
  return shape.polygon(points)
end

local function koch_curves(corners, level)
  local E = shape.slit(0, 1)
  for _ = 1, level do
    E = E / 3 | (E * (3 * PEAK - 1) + 1) / 3 | E * (2 - 3 * PEAK) / 3 + PEAK | (E + 2) / 3
  end
  return collect(3, function(k)
    return E * (corners[k % 3 + 1] - corners[k]) + corners[k]
  end)
end

---Koch's snowflake of 3 · 4^level sides, about 0: a filled polygon, which may be `inside`.
---Its sides are shared, so any level is made at once. It has `points` up to level 9.
---```lua
---print(domain.new({ inside = family.koch(3) }):distance(), family.koch(30):bounds())
---```
---@param level integer
---@param opts? table
---@return gfun.shape
function family.koch(level, opts)
  level = check_level(level, "the level")
  local o = koch_options(opts)
  check_finest(3.0 ^ -level, level)
  local corners = {}
  for k = 1, 3 do
    corners[k] = polar(1, math.pi * (4 * k - 1) / 6)
  end
  return (o.filled and koch_polygon or koch_curves)(corners, level) * o.radius + o.center
end

local check_map = check.rule("table", function(map, what)
  check.expect(check.kind(map) == "table", what, "a table { a, b } for z -> a z + b", map)
  for key in pairs(map) do
    if key ~= 1 and key ~= 2 and key ~= "conj" then
      check.fail("%s must be { a, b } or { a, b, conj = true }, but has the key %s", what,
        check.describe(key))
    end
  end
  local a, b = check.point(map[1], "a in " .. what), check.point(map[2], "b in " .. what)
  if a:abs() == 0 then
    check.fail("a in %s is 0: a copy cannot be scaled by zero", what)
  end
  return { a = a, b = b, conj = map.conj ~= nil and check.boolean(map.conj, "conj in " .. what) }
end)

---An iterated function system: `level` rounds, each of which takes the union of a set's images under
---some similarities. `{ a, b }` is z → a z + b, and `{ a, b, conj = true }` is z → a conj(z) + b.
---The copies may keep clear, touch or overlap.
---```lua
---local peak = gfun.complex(0.5, math.sqrt(3) / 6)
---local maps = { { peak, 0, conj = true }, { 1 - peak, peak, conj = true } }
---print(family.ifs(shape.slit(0, 1), maps, 40):bounds()) -- Koch's curve
---```
---@param seed gfun.shape the set of level 0
---@param maps table[] the similarities
---@param level integer
---@return gfun.shape
function family.ifs(seed, maps, level)
  local E = check.object("shape")(seed, "the seed")
  maps = check.list(check_map)(maps, "the maps")
  level = check_level(level, "the level")
  if #maps == 0 then
    check.fail("the list of maps is empty")
  end
  for _, map in ipairs(maps) do
    check_finest(map.a:abs() ^ level, level)
  end
  for _ = 1, level do
    E = collect(#maps, function(k)
      return (maps[k].conj and E:conj() or E) * maps[k].a + maps[k].b
    end)
  end
  return E
end

local APEX = complex(0.5, math.sqrt(3) / 2)

-- A level is the union of (E + shift) / divisor over the shifts, and level 0 is the polygon.
local SIERPINSKI = {
  gasket = { polygon = { 0, 1, APEX }, divisor = 2, shifts = { 0, 1, APEX } },
  carpet = {
    polygon = { 0, 1, { 1, 1 }, { 0, 1 } },
    divisor = 3,
    shifts = { 0, 1, 2, { 2, 1 }, { 2, 2 }, { 1, 2 }, { 0, 2 }, { 0, 1 } },
  },
}

local sierpinski_options = check.options("family.sierpinski", {
  { "kind", check.choice("gasket", "carpet"), "3^level triangles, or 8^level squares", "gasket" },
})

---Sierpinski's gasket, in the equilateral triangle above [0, 1]; or his carpet, in the square
---above [0, 1]. The parts are filled.
---```lua
---print(family.sierpinski(30):count(), family.sierpinski(4, { kind = "carpet" }):bounds())
---```
---@param level integer
---@param opts? table
---@return gfun.shape
function family.sierpinski(level, opts)
  level = check_level(level, "the level")
  local rule = SIERPINSKI[sierpinski_options(opts).kind]
  check_finest(rule.divisor ^ -level, level)
  local E = shape.polygon(rule.polygon)
  for _ = 1, level do
    E = collect(#rule.shifts, function(k)
      return (E + rule.shifts[k]) / rule.divisor
    end)
  end
  return E
end

local circle_domain_options = check.options("family.circle_domain", {
  {
    "angles",
    check.list(check.between(1e-12, math.pi)),
    "half the angle of each arc; pi makes a whole circle (default: k pi / n for arc k of n)",
  },
})

---The boundary of a circle domain: arcs about 0, each symmetric about the positive real axis.
---Its h is a step function, with a jump at each radius.
---```lua
---local E = family.circle_domain({ 1, 1.5, 2 }, { angles = { 0.5, 2, math.pi } })
---print((solve.h(domain.new({ outside = E }), 1.5)))
---```
---@param radii integer|number[] the radii, or n for the radii 1 to n
---@param opts? table
---@return gfun.shape
function family.circle_domain(radii, opts)
  local list = type(radii) == "table" and check.list(check.positive)(radii, "the radii")
  local n = check_count(list and #list or radii, "the number of arcs")
  local angles = circle_domain_options(opts).angles
  if angles and #angles ~= n then
    check.fail("option 'angles' must have one item for each of the %d arcs, and has %d", n, #angles)
  end
  return collect(n, function(k)
    local angle = angles and angles[k] or math.pi * (k / n)
    return shape.arc(0, list and list[k] or k, -angle, angle)
  end)
end

return check.export("family.", family)
