-- map.riemann and map.circular against maps that are known, near tips and corners too, and there and back.
local ball = require("stress.ball")
local complex = require("stress.complex_ball")
local draw = require("stress.draw")
local layouts = require("stress.layouts")
local lunes = require("stress.lunes")
local polynomials = require("stress.polynomials")

local ULP, i = 2 ^ -52, gfun.i

local cases = {}

---@param E gfun.shape
---@return number # the diagonal of its box, which no measure of its size exceeds
local function size_of(E)
  local xmin, ymin, xmax, ymax = E:bounds()
  return gfun.complex(xmax - xmin, ymax - ymin):abs()
end

---@param z ComplexBall
---@param slack number
---@return ComplexBall
local function widened(z, slack)
  return complex(ball(z.re, slack), z.im)
end

---An inverse is within tol, as a share of the domain's size; or it warns by how much it may be off; or
---it refuses, and names crowding. The warning has two digits.
---@param trial Trial
---@param f gfun.map
---@param z gfun.complex
---@param size number
local function check_round_trip(trial, f, z, size)
  trial:warnings()
  local ok, back = pcall(f:inverse(), f(z))
  if ok then
    local warned = tonumber(trial:warnings():match("may be off by (%S+)") or 0)
    trial:check_point(trial.at("the round trip", z), back, math.max(trial.tol, 1.05 * warned) * size, z)
  else
    trial:require(back:find("crowding"), "%s", back)
  end
end

---@param trial Trial
---@param D gfun.domain
---@param points gfun.complex[]
---@param truth fun(z: gfun.complex): ComplexBall
local function check_riemann(trial, D, points, truth)
  local f, info = trial:call(map.riemann, { tol = trial.tol }, D)
  for _, z in ipairs(points) do
    trial:check_point(trial.at("the map", z), f(z), info.error, truth(z))
    check_round_trip(trial, f, z, size_of(D.inside))
  end
end

-- The map is (w - w0) / (w - conj w0), turned. At the base its derivative has the direction of
-- w0 (1 / (z - a) - 1 / (z - b)) / i.
cases.riemann_of_a_lens = {
  seeds = 400,
  run = function(trial)
    local lune = lunes.kinds.inside_a_lens()
    local base, a, b = lunes.point(lune, 1e-2), table.unpack(lune.ends)
    local W0 = lune.to_strip(base)
    local w0 = lunes.cis(W0.im)
    local turn = (w0 * (1 / (complex(base) - a) - 1 / (complex(base) - b)) / i):unit()
    local points = draw.list(6, function()
      return lunes.point(lune, 1e-11)
    end)
    trial.about = ("angle %.3g"):format(lune.angle.hi)
    check_riemann(trial, lunes.domain(lune, base), points, function(z)
      local w = lunes.to_halfplane(lune.to_strip(z), W0)
      return (w - w0) / (w - w0:conj()) / turn
    end)
  end,
}

-- A shift of the boundary by d moves log |f| by at most d. It moves arg f by the conjugate of that, which
-- at the distance x from the circle is at most d (2 / pi) log(2 / x).
cases.riemann_of_a_polynomial = {
  seeds = 200,
  run = function(trial)
    local p = polynomials.draw(1e-3)
    local points, preimages = polynomials.points(p, 6, 1e-8)
    trial.about = p.about
    check_riemann(trial, domain.new({ inside = p.shape }), points, function(z)
      local w = preimages[z]
      return widened(w, p.shift * (1 + 2 / math.pi * math.log(2 / (1 - w:abs().hi))))
    end)
  end,
}

cases.riemann_there_and_back = {
  seeds = 150,
  run = function(trial)
    local part = layouts.part({ "polygon" }, gfun.complex(1), gfun.complex(1))
    local D = domain.new({ inside = part.shape })
    local f = trial:call(map.riemann, { tol = trial.tol }, D)
    for _, corner in ipairs(part.corners) do
      check_round_trip(trial, f, corner * (1 - draw.gap(1e-9)), size_of(D.inside))
    end
  end,
}

---The error of map.circular is relative to the size of the set.
---@param trial Trial
---@param E gfun.shape
---@param base gfun.complex
---@param points gfun.complex[]
---@param truth fun(z: gfun.complex): ComplexBall
local function check_circular(trial, E, base, points, truth)
  local f, _, info = trial:call(map.circular, { tol = trial.tol }, domain.new({ outside = E, base = base }))
  for _, z in ipairs(points) do
    trial:check_point(trial.at("the map", z), f(z), info.error * size_of(E), truth(z))
    check_round_trip(trial, f, z, size_of(E) + (z - base):abs())
  end
end

-- The inverse of Joukowski's map: c + (z - c) (1 + sqrt((z - a) (z - b) / (z - c)^2)) / 2.
cases.circular_of_one_slit = {
  seeds = 400,
  run = function(trial)
    local lune = lunes.kinds.slit()
    local a, b = table.unpack(lune.ends)
    local points = draw.list(6, function()
      return lunes.point(lune, 1e-11)
    end)
    check_circular(trial, lune.description.outside, a + i * (b - a), points, function(z)
      local c = (complex(a) + b) / 2
      local x = complex(z) - c
      return x * (1 + ((complex(z) - a) * (complex(z) - b) / (x * x)):sqrt()) / 2 + c
    end)
  end,
}

---The flow past two disks on the real axis takes their outside to that of two slits on that axis. By
---Milne-Thomson's theorem it is w plus a chain of dipoles k / (w - p): the first in a disk is R^2 at its
---centre c, and the image in it of the other's k at p is -k R^2 / (p - c)^2 at c + R^2 / (p - c).
---@param disks { c: number, R: number }[]
---@return fun(w: ComplexLike): ComplexBall, ComplexBall # the map and its derivative
local function flow_past(disks)
  local dipoles = {}
  for j, disk in ipairs(disks) do
    local k, p = ball(disk.R) * disk.R, ball(disk.c)
    while math.abs(k.hi) > 1e-25 do
      dipoles[#dipoles + 1], j = { k = k, p = p }, 3 - j
      local ratio = disks[j].R / (p - disks[j].c)
      k, p = -k * ratio * ratio, disks[j].c + disks[j].R * ratio
    end
  end
  return function(w)
    local value, slope = complex(w), complex(1)
    for _, dipole in ipairs(dipoles) do
      local reciprocal = 1 / (complex(w) - dipole.p)
      value, slope = value + reciprocal * dipole.k, slope - reciprocal * reciprocal * dipole.k
    end
    return value, slope
  end
end

-- Rounding moves z by ULP |z| / 2, and a tip by up to ULP size / 2. To first order either moves the image
-- by that much times |f'|; a tip also shifts the circles by as much.
cases.circular_of_two_slits = {
  seeds = 250,
  run = function(trial)
    local disks = { { c = -1, R = draw.uniform(0.05, 0.95) }, { c = 1, R = draw.uniform(0.05, 0.95) } }
    local flow, turn, E, points, truths = flow_past(disks), i ^ math.random(4), shape.union({}), {}, {}
    for _, disk in ipairs(disks) do
      E = E | shape.slit(flow(ball(disk.c) - disk.R):rounded(), flow(ball(disk.c) + disk.R):rounded())
    end
    for k = 1, 6 do
      local disk, nearness = draw.pick(disks), draw.gap(1e-5)
      local w = disk.c + draw.sign() * gfun.polar(disk.R * (1 + 0.05 * nearness), draw.sign() * nearness)
      local z, slope = flow(w)
      points[k] = z:rounded() * turn
      truths[points[k]] = widened(complex(w * turn), ULP * size_of(E) * (1 + 1 / slope:abs().hi))
    end
    check_circular(trial, E * turn, i * turn, points, function(z)
      return truths[z]
    end)
  end,
}

-- No formula is known for slits in several directions.
cases.circular_near_tips = {
  seeds = 150,
  run = function(trial)
    local n, E, points = math.random(2, 4), shape.union({}), {}
    for k = 1, n do
      local centre, half = gfun.polar(1, 2 * math.pi * k / n), draw.direction() * draw.uniform(0.1, 0.6)
      E = E | shape.slit(centre - half, centre + half)
      points[k] = centre + half * (1 + gfun.polar(0.1 * draw.gap(1e-9), draw.uniform(-3, 3)))
    end
    local tight, _, info = map.circular(domain.new({ outside = E }), { tol = trial:reference_tol() })
    check_circular(trial, E, gfun.complex(0), points, function(z)
      return widened(complex(tight(z)), info.error * size_of(E))
    end)
  end,
}

return cases
