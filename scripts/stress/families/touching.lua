-- Recursions whose copies touch or nearly touch, against the same parts with nothing shared.
local draw = require("stress.draw")
local flattened = dofile("tests/support.lua").flattened

local i = gfun.i

-- No point that a question names is nearer to the set than this. The two forms of a set differ by a
-- rounding, which then changes no answer by more than the least error of a reference.
local LEAST_DISTANCE = 0.02

local SQUARE = shape.polygon({ 0, 1, 1 + i, i })

---@param E gfun.shape
---@return gfun.complex # within 1 of the set's box, and clear of the set
local function clear_point(E)
  local left, bottom, right, top = E:bounds()
  while true do
    local margin = draw.pick({ 0.1, 1 })
    local z = draw.uniform(left - margin, right + margin) + draw.uniform(bottom - margin, top + margin) * i
    local is_outside, D = pcall(domain.new, { outside = E, base = z })
    if is_outside and D:distance() > LEAST_DISTANCE then
      return z
    end
  end
end

---@param D gfun.domain
---@return gfun.complex[] # some points of the domain: one beside the base, and others anywhere
local function field_points(D)
  return draw.list(4, function(k)
    local z = k == 1 and D.base + draw.direction() * D:distance() / 2 or clear_point(D.outside)
    return D:contains(z) and z or nil
  end)
end

---@param D gfun.domain
---@return number # a radius at which the circle crosses the set
local function crossing_radius(D)
  local breakpoints = D:breakpoints()
  return draw.uniform(breakpoints[1], breakpoints[#breakpoints])
end

---Each asks one question of the shared form D, and holds it against the flat form.
---@type table<string, fun(trial: Trial, D: gfun.domain, flat: gfun.domain)>
local QUESTIONS = {}

for _, question in ipairs({ "g", "h" }) do
  QUESTIONS[question] = function(trial, D, flat)
    local r = crossing_radius(flat)
    trial:expect(trial:reference(question, flat, r), question, D, r)
  end
end

function QUESTIONS.measure(trial, D, flat)
  local left, bottom, right, top = D.outside:bounds()
  local z = gfun.complex(draw.uniform(left, right), draw.uniform(bottom, top))
  local half = shape.halfplane(z, z + gfun.polar(1, draw.uniform(0, 7)))
  trial:expect(trial:reference("measure", flat, half), "measure", D, half)
end

function QUESTIONS.capacity(trial, D, flat)
  trial:expect(trial:reference("capacity", flat.outside), "capacity", D.outside)
end

function QUESTIONS.green(trial, D, flat)
  trial:expect_field(trial:reference("green", flat), field_points(flat), "green", D)
end

-- The flat form says which points are captured, and the shared form must agree.
function QUESTIONS.field(trial, D, flat)
  local r = crossing_radius(flat)
  local u, info = trial:solve("field", D, r)
  local truth, truth_info = solve.field(flat, r, { tol = trial:reference_tol() })
  for _, z in ipairs(field_points(flat)) do
    if truth(z) then
      trial:check(trial.at("field", z), u(z), info.error + truth_info.error, truth(z))
    else
      trial:require(not u(z), "%s has a value, but is not captured", trial.at("field", z))
    end
  end
end

---@param make fun(): gfun.shape, string a recursion of about unit size, and what it is in words
---@return Case
local function against_flat(make)
  return {
    seeds = 24,
    run = function(trial)
      local E, words = make()
      E = (math.random() < 0.5 and E:conj() or E) * draw.direction()
      local base = clear_point(E)
      local ask, question = draw.named(QUESTIONS)
      trial.tol = math.max(trial.tol, 1e-9) -- a tighter reference on hundreds of corners takes too long
      trial.about = ("%s of %s"):format(question, words)
      local flat = domain.new({ outside = flattened(E), base = base })
      ask(trial, domain.new({ outside = E, base = base }), flat)
    end,
  }
end

local cases = {}

cases.snowflake = against_flat(function()
  local filled = math.random() < 0.7
  return family.koch(3, { filled = filled }), filled and "a filled snowflake" or "three Koch curves"
end)

-- The four copies have the length s, and the middle two rise at the angle: 2 s + 2 s cos(angle) = 1.
cases.koch_curve = against_flat(function()
  local angle, level = draw.uniform(0.1, 1.45), math.random(2, 4)
  local s = 1 / (2 + 2 * math.cos(angle))
  local rise = gfun.polar(s, angle)
  local maps = { { s, 0 }, { rise, s }, { rise:conj(), s + rise }, { s, 1 - s } }
  return family.ifs(shape.slit(0, 1), maps, level),
    ("a Koch curve of angle %g and level %d"):format(angle, level)
end)

cases.sierpinski = against_flat(function()
  local kind = draw.pick({ "gasket", "carpet" })
  local level = kind == "gasket" and math.random(2, 4) or 2
  return family.sierpinski(level, { kind = kind }), ("a %s of level %d"):format(kind, level)
end)

cases.fat_cantor = against_flat(function()
  local gap, level = draw.pick({ 0, draw.scale(1e-6, 0.2) }), math.random(3, 7)
  local shrink = draw.pick({ 1, 0.25 })
  local function ratio(k)
    return (1 - gap * shrink ^ k) / 2
  end
  return family.cantor(level, { ratio = ratio }),
    ("gaps of %g times %g^k, to level %d"):format(gap, shrink, level)
end)

cases.dust = against_flat(function()
  local ratio, level = 0.5 - draw.pick({ 0, draw.scale(1e-3, 0.1) }), math.random(2, 4)
  local seed = level == 4 and shape.disk(0, 0.5) or draw.pick({ shape.disk(0, 0.5), SQUARE - (1 + i) / 2 })
  return family.dust(level, { ratio = ratio, seed = seed }),
    ("a dust of %ss, of ratio %g and level %d"):format(seed.kind, ratio, level)
end)

-- Some cells of a grid of 3 by 3, each turned and perhaps reflected: they touch at corners or along sides.
cases.cells = against_flat(function()
  local seed = draw.pick({ SQUARE, shape.polygon({ 0, 1, i }), shape.slit(0, 1 + i),
    shape.disk((1 + i) / 2, 0.5) })
  local maps = draw.list(9, function(k)
    local a, reflects = i ^ math.random(4) / 3, math.random() < 0.5
    local centre = gfun.complex(k % 3 + 0.5, (k - 1) // 3 + 0.5) / 3
    local is_kept = k == 5 or math.random() < 0.55
    return is_kept and { a, centre - a * gfun.complex(0.5, reflects and -0.5 or 0.5), conj = reflects } or nil
  end)
  return family.ifs(seed, maps, 2), ("%d cells of a %s"):format(#maps, seed.kind)
end)

-- Copies of a slit along a random path from 0 to 1. They may cross.
cases.path = against_flat(function()
  local points = { gfun.complex(0), draw.uniform(0.2, 0.4) + draw.uniform(-0.3, 0.3) * i,
    draw.uniform(0.6, 0.8) + draw.uniform(-0.3, 0.3) * i, gfun.complex(1) }
  local maps = draw.list(3, function(k)
    return { points[k + 1] - points[k], points[k], conj = math.random() < 0.5 }
  end)
  local level = math.random(3, 4)
  return family.ifs(shape.slit(0, 1), maps, level), ("a path of level %d"):format(level)
end)

return cases
