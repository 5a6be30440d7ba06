-- The sweeps whose files, as gfun 0.1.0 wrote them, are in tests/data/released. Never write one again.
-- `gfun tests/frozen.lua FOLDER` writes those that are not yet in that folder.
local i = gfun.i

---@class FrozenSweep
---@field domain gfun.domain
---@field options table
---@field saved boolean whether it has a .json and a .csv beside its .checkpoint

local frozen = { radii = { 0.1, 1.75, 2.5, 4.25 } }

---@type table<string, FrozenSweep>
frozen.sweeps = {}

---@param t number
---@return gfun.point
local function parabola(t)
  return { 1 + t, t * t }
end

---@param t number
---@return gfun.complex
local function oval(t)
  return 2 + gfun.polar(0.5 + 0.1 * math.cos(4 * math.pi * t), 2 * math.pi * t)
end

local disk, slit = shape.disk({ 2, 0.1 }, 0.7), shape.slit({ 1, -0.3 }, { 2, 1 })
local inversion = map.mobius(0.1, 4, 1, 0.3 * i)

local sets = {
  disk = disk,
  slit = slit,
  arc = shape.arc(0.2, 1.5, -1, 2),
  polyline = shape.polyline({ 1, 2 + i, 3 }),
  polyline_of_arcs = shape.polyline({ 1, 2, 3 }, { through = { [2] = { 2.5, 0.3 } } }),
  polygon = shape.polygon({ 1, 3, 2 + i }),
  polygon_clockwise = shape.polygon({ 2 + i, 3, 1, 1, 2 + i }),
  polygon_of_arcs = shape.polygon({ 1, 3 }, { through = { 2 + i, 2 - 0.3 * i } }),
  ellipse = shape.ellipse(2, 1, 0.4, 0.7),
  curve = shape.curve(parabola),
  curve_closed = shape.curve(oval, { closed = true }),
  ray = shape.ray(1, 0.3),
  ray_on_an_axis = shape.ray(1, math.pi / 2),
  halfplane = shape.halfplane(1 + i, 1.2),
  wedge = shape.wedge(1, -0.4, 0.9),
  wedge_on_the_axes = shape.wedge(1 + i, 0, math.pi / 2),
  copies = (disk + i) * gfun.polar(1.1, 2) | slit:conj() / (0.3 + 0.7 * i) | -disk - 0.1,
  union = shape.union({ disk, slit, shape.union({}), -slit }),
  affine_image = map.affine(0.3 + i, 0.1)(disk | slit),
  mobius_image = inversion(disk | slit | shape.polygon({ -2, -3, -2 - i })),
  read_disks = shape.read("tests/data/shape/disks.csv") + 0.1,
  read_slits = shape.read("tests/data/shape/slits.txt") + 0.1,
  read_polygon = shape.read("tests/data/shape/polygon.csv") + 0.1,
  cantor = family.cantor(32),
  cantor_unequal = family.cantor(4, { from = 1 + i, to = 2, ratio = { 0.2, 0.45 } }),
  dust = family.dust(2),
  spiral = family.spiral(10),
  spiral_seeded = family.spiral(4, { seed = 3 }),
  ring = family.ring(7),
  lattice = family.lattice(3),
  random_disks = family.random(6),
  random_slits = family.random(6, { kind = "slit", seed = 2 }),
  comb = family.comb(3),
  koch = family.koch(1, { center = 2.5 }),
  koch_curve = family.koch(1, { center = 2.5, filled = false }),
  circle_domain = family.circle_domain(3),
}

local domains = {
  inside = domain.new({ inside = shape.ellipse(0, 4, 3), outside = disk, base = { -0.1, 0.3 } }),
  mobius_domain = map.mobius(1, 0, 1, -2)(domain.new({ outside = disk | -slit })),
}
for name, E in pairs(sets) do
  domains[name] = domain.new({ outside = E })
end
for name, D in pairs(domains) do
  frozen.sweeps[name] = { domain = D, options = { tol = 1e-7, h = true }, saved = false }
end

for name, options in pairs({
  green = {},
  green_with_h = { h = true, tol = 1e-12 },
  neumann = { method = "neumann", tol = 1e-8 },
  neumann_with_n = { method = "neumann", n = 256, tol = 1e-6 },
  walk = { method = "walk", walks = 2000 },
  walk_by_tol = { method = "walk", tol = 1e-2, seed = 0 },
  walk_with_h = { method = "walk", walks = 500, seed = -(1 << 53), h = true },
}) do
  frozen.sweeps[name] = { domain = domains.disk, options = options, saved = true }
end

---@param sweep FrozenSweep
---@param checkpoint string
---@return gfun.sweep, gfun.info
function frozen.solve(sweep, checkpoint)
  local options = { checkpoint = checkpoint, threads = 1 }
  for name, value in pairs(sweep.options) do
    options[name] = value
  end
  return solve.sweep(sweep.domain, frozen.radii, options)
end

local folder = ...
if folder ~= "frozen" then -- `require` passes the name of the module.
  for name, sweep in pairs(frozen.sweeps) do
    local s, info = frozen.solve(sweep, ("%s/%s.checkpoint"):format(folder, name))
    if sweep.saved and info.resumed == 0 then
      s:save(("%s/%s.json"):format(folder, name))
      s:save(("%s/%s.csv"):format(folder, name))
    end
  end
end

return frozen
