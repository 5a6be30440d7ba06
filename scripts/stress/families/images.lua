-- Harmonic measure and Green's function are the same in a conformal image.
local ball = require("stress.ball")
local complex = require("stress.complex_ball")
local draw = require("stress.draw")
local polynomials = require("stress.polynomials")

local ULP, pi = 2 ^ -52, math.pi

local cases = {}

---@param a integer
---@param b integer
---@return integer
local function gcd(a, b)
  return b == 0 and a or gcd(b, a % b)
end

---The inversion z -> L / z is exact on points with whole coordinates, if the odd part of each |z|^2
---divides L.
---@param points gfun.complex[]
---@return (fun(z: gfun.complex): gfun.complex)? # nil if the images would not fit in doubles
local function exact_inversion(points)
  local L = 1
  for _, z in ipairs(points) do
    local norm = math.tointeger(z.re ^ 2 + z.im ^ 2)
    local odd = norm // (norm & -norm)
    L = L // gcd(L, odd) * odd
    if L > 1 << 46 then
      return nil
    end
  end
  return function(z)
    local factor = L / (z.re ^ 2 + z.im ^ 2)
    return gfun.complex(z.re * factor, -z.im * factor)
  end
end

---A slit, a bent slit or a triangle to the right of 0, with even coordinates, and the middles of its sides.
---@return { corners: gfun.complex[], middles: gfun.complex[], make: function }
local function lattice_chain()
  local a = 2 * gfun.complex(math.random(3), math.random(-3, -1))
  local corners = { a, a + 2 * gfun.complex(math.random(0, 2), math.random(3)) }
  corners[3] = math.random() < 0.7 and corners[2] + 2 * gfun.complex(math.random(2), -math.random(2)) or nil
  local closed = corners[3] and math.random() < 0.5
  local middles = draw.list(closed and 3 or #corners - 1, function(k)
    return (corners[k] + corners[k % #corners + 1]) / 2
  end)
  return { corners = corners, middles = middles, make = closed and shape.polygon or shape.polyline }
end

---@generic T, U
---@param list T[]
---@param f fun(x: T): U
---@return U[]
local function mapped(list, f)
  return draw.list(#list, function(k)
    return f(list[k])
  end)
end

-- Straight sides go to arcs, through the images of their middles. A slit on the other side of 0 is the
-- part that is measured.
cases.inversion = {
  seeds = 500,
  run = function(trial)
    local chain, slit, base, z, invert
    repeat
      chain, slit = lattice_chain(), mapped({ { -2, -4 }, { -3, -1 }, { -4, 2 } }, gfun.complex)
      base, z = gfun.complex(-1, math.random(-3, 3)), gfun.complex(0, math.random(3))
      local all = { base, z, table.unpack(slit) }
      table.move(chain.corners, 1, #chain.corners, #all + 1, all)
      invert = exact_inversion(table.move(chain.middles, 1, #chain.middles, #all + 1, all))
    until invert
    local part = shape.slit(slit[1], slit[3])
    local arc = shape.polyline({ invert(slit[1]), invert(slit[3]) }, { through = { invert(slit[2]) } })
    local D = domain.new({ outside = chain.make(chain.corners) | part, base = base })
    local E = chain.make(mapped(chain.corners, invert), { through = mapped(chain.middles, invert) })
    local image, G = domain.new({ outside = E | arc, base = invert(base) }), trial:reference("green", D)
    trial:expect(trial:reference("measure", D, part), "measure", image, arc)
    trial:expect_field(function()
      return G(z)
    end, { invert(z) }, "green", image)
  end,
}

---The image of a disk under z -> 1 / (z - pole), as a ball of centres and one of radii.
---@param disk gfun.shape
---@param pole gfun.complex
---@return ComplexBall, Ball
local function inverted_disk(disk, pole)
  local c = complex(disk.center) - pole
  local power = c:norm() - ball(disk.radius) * disk.radius
  return c:conj() / power, disk.radius / (power.hi < 0 and -power or power)
end

-- Rounding moves each image circle by at most d. A measure is between 0 and 1, so within d of a circle
-- that has a clear ring of width w round it, it differs from its boundary value by at most
-- d / (R log(1 + w / R)) <= d (1 / w + 1 / R); and by the maximum principle it changes by no more.
cases.disks_under_mobius_maps = {
  seeds = 700,
  run = function(trial)
    local n, pole = math.random(3, 5), draw.direction() * draw.uniform(0, 0.3)
    local disks, images, slack = {}, {}, 0
    for k = 1, n do
      disks[k] = shape.disk(gfun.polar(1, 2 * pi * k / n), math.sin(pi / n) * (1 - draw.gap(1e-3) / 2) * 0.7)
      local c, R = inverted_disk(disks[k], pole)
      images[k] = shape.disk(c:rounded(), R.hi)
    end
    local base = draw.direction() * draw.uniform(1.7, 3)
    local image = domain.new({ outside = shape.union(images), base = (1 / (complex(base) - pole)):rounded() })
    for k, a in ipairs(images) do
      for _, b in ipairs({ table.unpack(images, k + 1) }) do
        local width = math.min((a.center - b.center):abs() - a.radius - b.radius, image:distance())
        local d = ULP * (a.center:abs() + a.radius + b.center:abs() + b.radius)
        slack = math.max(slack, d * (1 / width + 1 / math.min(a.radius, b.radius)))
      end
    end
    local D = domain.new({ outside = shape.union(disks), base = base })
    trial:expect(ball(trial:reference("measure", D, disks[1]), slack), "measure", image, images[1])
  end,
}

-- Green's function is -log |w|, and grows with the domain, so it is known to the boundary's shift in w.
cases.polynomial = {
  seeds = 400,
  run = function(trial)
    local p = polynomials.draw(1e-3)
    local points, preimages = polynomials.points(p, 8, 1e-8)
    trial.about = p.about
    trial:expect_field(function(z)
      return ball(preimages[z]:norm():log() / -2, p.shift)
    end, points, "green", domain.new({ inside = p.shape }))
  end,
}

---A sample of a curve is off by 2 ULP across the circle, and by 2 ULP more after the map. The latter is
---worth 2 ULP / slope on the circle, but at most sqrt(2 ULP) at a cusp. By Hadamard's formula, Green's
---function changes by the mean of these shifts with respect to harmonic measure.
---@param slope fun(t: number): number the modulus of the map's derivative, least at t = 0 and t = 1
---@return number # the mean over t
local function mean_shift(slope)
  local shift = 2 * ULP
  for k = 1, 120 do -- Steps that shrink by a quarter towards each end resolve the peak there.
    local t = 0.5 * 0.75 ^ k
    for _, place in ipairs({ t, 1 - t }) do
      shift = shift + t / 3 * 2 * ULP / math.max(slope(place), math.sqrt(2 * ULP))
    end
  end
  return shift
end

-- The image of the disk under w - w^n / n has n - 1 cusps, and for n = 2 is the cardioid. Seen from w, the
-- density of harmonic measure is at most (1 + |w|) / (1 - |w|).
cases.epicycloid = {
  seeds = 100,
  run = function(trial)
    local n = draw.pick({ 2, 2, 4, 8 })
    local p, shift = polynomials.epicycloid(n), mean_shift(function(t)
      return 2 * math.sin(pi * t)
    end)
    local points, preimages = polynomials.points(p, 6, 0.1)
    trial.about = p.about
    trial:expect_field(function(z)
      local modulus = preimages[z]:abs()
      return ball(-modulus:log(), shift * (1 + modulus.hi) / (1 - modulus.hi))
    end, points, "green", domain.new({ inside = p.shape }))
  end,
}

---The image under w + 1 / w of the circle about c through 1 + gap, which is an airfoil; for a gap of 0 it
---has a cusp. Its capacity is the circle's radius.
---@param c gfun.complex
---@param gap number
---@return gfun.shape
---@return Ball capacity
local function airfoil(c, gap)
  local spoke = 1 + gap - c
  local function circle(t)
    return c + spoke * gfun.polar(1, 2 * pi * t)
  end
  local shift = mean_shift(function(t)
    return (1 - 1 / circle(t) ^ 2):abs()
  end)
  return shape.curve(function(t)
    return circle(t) + 1 / circle(t)
  end, { closed = true }), ball(complex(spoke):abs(), shift)
end

cases.joukowski = {
  seeds = 400,
  run = function(trial)
    local c = gfun.complex(-draw.uniform(0.03, 0.5), draw.uniform(-0.3, 0.3))
    local gap = draw.pick({ 0, 0.3 * draw.gap(1e-3), 0.3 * draw.gap(1e-3) })
    trial.about = ("centre %s, gap %.3g"):format(c, gap)
    local E, capacity = airfoil(c, gap)
    trial:expect(capacity, "capacity", E)
  end,
}

return cases
