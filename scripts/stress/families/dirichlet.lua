-- solve.dirichlet: poles and logarithms in the holes, values with jumps and kinks, and values on one
-- part of a large group.
local ball = require("stress.ball")
local complex = require("stress.complex_ball")
local draw = require("stress.draw")
local ellipses = require("stress.ellipses")
local layouts = require("stress.layouts")
local lunes = require("stress.lunes")
local poles = require("stress.poles")

local ULP, POINT_GAP = 2 ^ -52, 1e-11

local cases = {}

---A pole in each part, which may lie just under its boundary; and logarithms from one pole to the next.
---@param parts Placed[] filled ones
---@return Pole[]
local function poles_in(parts)
  local list, last = {}, nil
  for _, part in ipairs(parts) do
    local depth = part.normal * (0.1 * draw.gap(1e-3))
    local at = part.point - depth
    list[#list + 1] = { at = at, residue = depth * draw.direction() }
    list[#list + 1] = last and { at = at, partner = last, residue = draw.uniform(-0.5, 0.5) }
    last = at
  end
  return list
end

cases.poles_in_the_holes = {
  seeds = 400,
  run = function(trial)
    local parts = layouts.scatter(layouts.FILLED, 2)
    local f, truth = poles.sum(poles_in(parts))
    local first = parts[1]
    if math.random() < 0.6 then -- A part of any kind faces the first across a gap.
      local point = first.point + first.normal * draw.gap(1e-8) / 10
      parts[#parts + 1] = layouts.part(layouts.BOUNDED, point, -first.normal * draw.gap(1e-4) / 10)
    end
    parts[#parts + 1] = math.random() < 0.3 and layouts.facing_part(layouts.ANY) or nil
    local E
    E, trial.about = layouts.union(parts)
    local D = domain.new({ outside = E })
    trial:expect_field(truth, layouts.points(D, parts, POINT_GAP), "dirichlet", D, f)
  end,
}

cases.poles_round_a_bounded_domain = {
  seeds = 600,
  run = function(trial)
    local centre, size = draw.place()
    local outer = layouts.part(layouts.FILLED, centre, draw.direction() * size)
    local base = outer.point - outer.normal * draw.uniform(0.01, 0.1)
    local D = domain.new({ inside = outer.shape, base = base })
    local height = outer.normal * draw.gap(1e-4)
    local at = outer.point + height
    local f, truth = poles.sum({
      { at = at, residue = height * draw.direction() },
      { at = at, partner = at + outer.normal, residue = draw.uniform(-0.5, 0.5) },
    })
    trial.about, outer.normal = outer.kind, outer.normal * -0.1
    trial:expect_field(truth, layouts.points(D, { outer }, POINT_GAP), "dirichlet", D, f)
  end,
}

---Values that change at the line Re z = x, on an ellipse, a disk or a slit. The function is given a
---point that has been rounded twice, as an offset from the base and in its sum with the base. Each
---rounding is at most ULP / 2 of its result, and the place of the line is unknown by their sum.
---@param make_f fun(x: number, size: number): fun(z: gfun.complex): number
---@param truth fun(cap: Cap, v: ComplexBall, size: number): Ball
---@return fun(trial: Trial)
local function cut_by_a_line(make_f, truth)
  return function(trial)
    local e
    repeat
      e = ellipses.draw()
    until math.abs(e.axis.re.hi) > 0.1
    local xmin, _, xmax = e.shape:bounds()
    local size, share = xmax - xmin, draw.gap(1e-4) / 2
    local x = xmin + size * draw.pick({ share, 1 - share })
    local D = domain.new({ outside = e.shape, base = ellipses.point(e, 0.01) })
    local farthest = e.centre:abs().hi + e.a.hi
    local cap = ellipses.cap(e, ball(x, ULP / 2 * (2 * farthest + D.base:abs())), complex(1))
    local points = draw.list(6, function()
      return ellipses.point(e, 1e-8)
    end)
    points[7] = ellipses.image(e, (cap.turn * cap.edge):rounded() * (1 + draw.gap(1e-6)))
    trial.about = ("%s, cut at %.17g"):format(e.shape, x)
    trial:expect_field(function(z)
      return truth(cap, ellipses.preimage(e, z), size)
    end, points, "dirichlet", D, make_f(x, size))
  end
end

cases.jumps = {
  seeds = 700,
  run = cut_by_a_line(function(x)
    return function(z)
      return z.re > x and 1 or 0
    end
  end, ellipses.measure),
}

-- The values, which are at most 1, take two roundings.
cases.kinks = {
  seeds = 400,
  run = cut_by_a_line(function(x, size)
    return function(z)
      return math.max(z.re - x, 0) / size
    end
  end, function(cap, v, size)
    return ball(ellipses.ramp(cap, v) / size, ULP)
  end),
}

-- The values jump at the corners of a lens. The side is told by Im W, which is 0 on one and pi on the
-- other, so rounding can mislead only within a few roundings of a corner.
cases.jumps_at_corners = {
  seeds = 150,
  run = function(trial)
    local lune = lunes.kinds[draw.pick({ "inside_a_lens", "outside_a_lens" })]()
    local a, b = table.unpack(lune.ends)
    local function turn_of(z)
      return (z - a) * (z - b):conj()
    end
    local middle = turn_of(lune.from_strip(gfun.complex(0, math.pi / 2))):conj()
    local points = draw.list(6, function()
      return lunes.point(lune, 1e-6)
    end)
    trial.about = ("angle %.3g"):format(lune.angle.hi)
    trial:expect_field(function(z)
      return lune.to_strip(z).im / lunes.PI
    end, points, "dirichlet", lunes.domain(lune, lunes.point(lune, 0.01)), function(z)
      return (turn_of(z) * middle).im > 0 and 1 or 0
    end)
  end,
}

---The broken line through cos(k t) at n equal steps has the Fourier series of sinc^2(m / n) cos(m t),
---over all m = k + j n. The terms with |m| > M sum to less than 2 |z|^M / (1 - |z|).
---@param n integer
---@param k integer
---@param z gfun.complex of modulus at most 0.9
---@return Ball
local function broken_cosine(n, k, z)
  local M, sum, power = 400, ball(0, 2 * 0.9 ^ 400 / 0.1), complex(1)
  local sine = (lunes.PI * k / n):sin()
  for m = 1, M do
    power = power * z
    if m % n == k or m % n == n - k then
      local sinc = sine * n / (lunes.PI * m)
      sum = sum + sinc * sinc * power.re
    end
  end
  return sum
end

-- The place t in the table is right to 3 units in the last place of pi, and the values rise by at most
-- k a radian. Those of the table are right to as much.
cases.table_of_values = {
  seeds = 10,
  run = function(trial)
    local n, k = math.random(7, 24), math.random(3)
    local step, points = 2 * math.pi / n, draw.list(3, function()
      return draw.direction() * draw.uniform(0, 0.9)
    end)
    trial:expect_field(function(z)
      return ball(broken_cosine(n, k, z), 6 * k * math.pi * ULP)
    end, points, "dirichlet", domain.new({ inside = shape.disk(0, 1) }), function(z)
      local place = z:arg() / step
      local j = math.floor(place)
      return (j + 1 - place) * math.cos(k * j * step) + (place - j) * math.cos(k * (j + 1) * step)
    end)
  end,
}

---@type table<string, fun(): gfun.shape>
local groups = {
  cantor = function()
    return family.cantor(math.random(6, 12), { ratio = draw.uniform(0.2, 0.35) })
  end,
  dust = function()
    return family.dust(math.random(3, 6), { ratio = 0.2 })
  end,
}

-- The parts are at least their own length apart, so a disk of 1.5 times a part's radius holds it alone.
cases.one_part_of_a_group = {
  seeds = 30,
  run = function(trial)
    local E = draw.named(groups)()
    local next_part, part = E:parts(), nil
    for _ = 1, math.random(E:count()) do
      part = next_part()
    end
    local xmin, ymin, xmax, ymax = part:bounds()
    local centre, radius = gfun.complex(xmin + xmax, ymin + ymax) / 2, 0.75 * (xmax - xmin)
    local D = domain.new({ outside = E, base = { 1.5, 0.2 } })
    trial.about, trial.tol = ("%s of %d parts"):format(part, E:count()), math.max(trial.tol, 1e-8)
    trial:expect_field(function()
      return trial:reference("measure", D, shape.disk(centre, radius))
    end, { D.base }, "dirichlet", D, function(z)
      return (z - centre):abs() < radius and 1 or 0
    end)
  end,
}

return cases
