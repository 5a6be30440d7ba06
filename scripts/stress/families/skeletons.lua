-- A sweep reduces the groups of a large polygon or recursion to skeletons. Each is held against the same
-- edges with nothing shared, which a single radius takes one by one.
local draw = require("stress.draw")
local flattened = dofile("tests/support.lua").flattened

local i = gfun.i

-- A tighter reference on a thousand corners takes too long.
local FINEST_TOL = 1e-9

---@param E gfun.shape
---@return gfun.complex # a point outside the set, at times close to it
local function outer_point(E)
  local left, bottom, right, top = E:bounds()
  local margin = draw.pick({ 0.02, 0.1, 1 })
  while true do
    local x, y = draw.uniform(left - margin, right + margin), draw.uniform(bottom - margin, top + margin)
    local z = gfun.complex(x, y)
    local is_outside, D = pcall(domain.new, { outside = E, base = z })
    if is_outside and D:distance() > margin / 10 then
      return z
    end
  end
end

---@param D gfun.domain
---@param r number
---@param options table
---@return number g
---@return gfun.info info
local function g_in_sweep(D, r, options)
  local sweep, info = solve.sweep(D, { r }, options)
  return sweep.g[1], info
end

---@param trial Trial
---@param D gfun.domain
---@param flat gfun.domain
local function compare(trial, D, flat)
  local breakpoints = flat:breakpoints()
  local nearest, farthest = breakpoints[1], breakpoints[#breakpoints]
  trial.tol = math.max(trial.tol, FINEST_TOL)
  for _, r in ipairs({ draw.uniform(nearest, farthest), draw.scale(nearest, 1.5 * farthest) }) do
    local g, info = trial:call(g_in_sweep, { tol = trial.tol }, D, r)
    trial:check(("g(%.17g) in a sweep"):format(r), g, info.error, trial:reference("g", flat, r))
  end
end

---At times a part is added that touches the set or crosses it.
---@param make fun(): gfun.shape, string a recursion of about unit size, and what it is in words
---@return Case
local function recursion(make)
  return {
    seeds = 12,
    run = function(trial)
      local E, words = make()
      local turn, z = draw.direction(), outer_point(E)
      local extra = draw.pick({ false, false, shape.slit(z, 0), shape.disk(z, draw.uniform(0.02, 0.3)) })
      E = extra and E | extra or E
      E = (math.random() < 0.5 and E:conj() or E) * turn
      local base = outer_point(E)
      trial.about = ("%s, with %s"):format(words, extra and extra.kind or "nothing else")
      local flat = domain.new({ outside = flattened(E), base = base })
      compare(trial, domain.new({ outside = E, base = base }), flat)
    end,
  }
end

local cases = {}

-- The two ends of the curve are joined to a peak by reflected copies of it.
cases.koch_curve = recursion(function()
  local peak = gfun.complex(draw.pick({ 0.5, draw.uniform(0.4, 0.6) }), draw.uniform(0.05, 0.42))
  local maps = { { peak, 0, conj = true }, { 1 - peak, peak, conj = true } }
  return family.ifs(shape.slit(0, 1), maps, 9), ("a Koch curve with the peak %s"):format(peak)
end)

cases.snowflake = recursion(function()
  local filled = math.random() < 0.7
  return family.koch(4, { filled = filled }), filled and "a filled snowflake" or "three Koch curves"
end)

cases.fat_cantor = recursion(function()
  local gap, shrink = draw.scale(1e-6, 0.02), draw.pick({ 1, 0.25 })
  local function ratio(k)
    return (1 - gap * shrink ^ k) / 2
  end
  return family.cantor(9, { from = 0, to = 1, ratio = ratio }), ("gaps of %g times %g^k"):format(gap, shrink)
end)

cases.dust = recursion(function()
  local ratio = draw.uniform(0.42, 0.48)
  return family.dust(5, { ratio = ratio, seed = shape.disk(0, 0.5) }), ("a dust of ratio %g"):format(ratio)
end)

-- Vicsek's fractal: five copies of a cross, which meet end to end.
cases.crosses = recursion(function()
  local maps = draw.list(5, function(k)
    return { 1 / 3, k < 5 and i ^ k * 2 / 3 or 0 }
  end)
  return family.ifs(shape.slit(-1, 1) | shape.slit(-i, i), maps, 4), "crosses"
end)

-- A random radius at each angle, smoothed more or less: from a hedgehog to a gentle coast.
cases.coast = {
  seeds = 24,
  run = function(trial)
    local n, memory, height = math.random(400, 700), draw.pick({ 0, 0.9, 0.99 }), 0
    local roughness = draw.scale(0.3, 6) / n
    local E = shape.polygon(draw.list(n, function(k)
      height = memory * height + roughness * draw.uniform(-1, 1)
      return gfun.polar(math.exp(height) * (1 + 0.3 * math.cos(6 * math.pi * k / n)), 2 * math.pi * k / n)
    end))
    local inner_point = draw.direction() * draw.uniform(0, 0.3)
    local D = math.random() < 0.5 and domain.new({ inside = E, base = inner_point })
      or domain.new({ outside = E, base = outer_point(E) })
    trial.about = ("%d sides, of roughness %g and memory %g"):format(n, roughness, memory)
    compare(trial, D, D)
  end,
}

return cases
