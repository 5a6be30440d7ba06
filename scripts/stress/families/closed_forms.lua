-- Every question on the domains that have a formula, evaluated for the very doubles that gfun is given.
local ball = require("stress.ball")
local circles = require("stress.circles")
local complex = require("stress.complex_ball")
local draw = require("stress.draw")
local ellipses = require("stress.ellipses")
local lunes = require("stress.lunes")

local PI, i, polar = lunes.PI, gfun.i, gfun.polar

-- How close, as a share of the sizes at hand, a base comes to the boundary; a point at which a field is
-- read; and a circle to a tangency. Things within a few roundings of one another are taken to touch.
local BASE_GAP, POINT_GAP, CIRCLE_GAP = 1e-7, 1e-11, 1e-12

local cases = {}

---@class Obstacle
---@field domain gfun.domain
---@field circle Circle
---@field nearest ComplexBall its point nearest to the base
---@field reach number by how much the radius may pass the distance, while the circles still cross

---@param base gfun.complex
---@param way gfun.complex from the base towards the obstacle
---@param distance number
---@param R number
---@return Obstacle
local function circular_obstacle(base, way, distance, R)
  local sign = distance < R and draw.sign() or 1 -- -1 puts the base inside
  local c = base + way * (distance + sign * R)
  local D = domain.new({ [sign > 0 and "outside" or "inside"] = shape.disk(c, R), base = base })
  local nearest = (complex(base) - c):unit() * R + c
  local reach = sign > 0 and 2 * R or 2 * (R - distance)
  return { domain = D, circle = { centre = c, radius = R }, nearest = nearest, reach = reach }
end

---@param base gfun.complex
---@param way gfun.complex
---@param distance number
---@param length number
---@return Obstacle
local function straight_obstacle(base, way, distance, length)
  local a, b = base + way * (distance + i * length), base + way * (distance - i * length)
  local line = circles.line(a, b)
  local nearest = line.normal * ((complex(a) - base) / line.normal).re + base
  local E = draw.pick({ shape.halfplane, shape.slit })(a, b)
  local reach = gfun.complex(distance, 0.99 * length):abs() - distance
  local D = domain.new({ outside = E, base = base })
  return { domain = D, circle = line, nearest = nearest, reach = reach }
end

---@param obstacle Obstacle
---@return number r a radius just past first contact, just short of the last, or between
---@return fun(z: gfun.complex): Ball field
---@return gfun.complex corner where the circles cross
local function crossing(obstacle)
  local D, share = obstacle.domain, draw.gap(CIRCLE_GAP) / 2
  local least = CIRCLE_GAP * (D:distance() + obstacle.reach + D.base:abs())
  local past = math.max(share * obstacle.reach, least)
  local r = D:distance() + draw.pick({ past, obstacle.reach - past })
  local towards = (obstacle.nearest - D.base):unit()
  return r, circles.lens({ centre = D.base, radius = r }, obstacle.circle, obstacle.nearest, towards)
end

---@return Obstacle
local function draw_obstacle()
  local base, size = draw.place()
  local make = draw.pick({ circular_obstacle, circular_obstacle, straight_obstacle })
  return make(base, draw.direction(), size * draw.gap(BASE_GAP), size * draw.scale(0.1, 10))
end

cases.g_of_a_lens = {
  seeds = 3000,
  run = function(trial)
    local obstacle = draw_obstacle()
    for _ = 1, 5 do
      local r, u = crossing(obstacle)
      trial:expect(u(obstacle.domain.base), "g", obstacle.domain, r)
    end
  end,
}

cases.field_of_a_lens = {
  seeds = 2000,
  run = function(trial)
    local obstacle = draw_obstacle()
    local D, r, u, corner = obstacle.domain, crossing(obstacle)
    local least = POINT_GAP * (r + D.base:abs()) / D:distance()
    local points = draw.list(6, function()
      local target = draw.pick({ obstacle.nearest:rounded(), D.base + D:distance() * draw.direction() })
      local z = target + (D.base - target) * draw.gap(math.min(least, 0.1))
      return D:contains(z) and z or nil -- It may lie within a rounding of a large circle.
    end)
    local near_corner = corner + (D.base - corner) * draw.gap(1e-6)
    points[#points + 1] = D:contains(near_corner) and D:with_base(near_corner):distance() > POINT_GAP * r
        and near_corner or nil
    trial:expect_field(u, points, "field", D, r)
  end,
}

cases.disk_inside_the_circle = {
  seeds = 3000,
  run = function(trial)
    local base, size = draw.place()
    local R, way = size * draw.gap(1e-9), draw.direction()
    local c = base + way * (R + size * draw.gap(BASE_GAP))
    local D = domain.new({ outside = shape.disk(c, R), base = base })
    for k = 1, 4 do
      local r = ((c - base):abs() + R) + size * draw.pick({ draw.gap(CIRCLE_GAP), draw.scale(1, 1e9) })
      local u = circles.ring({ centre = c, radius = R }, { centre = base, radius = r })
      if k > 1 then
        trial:expect(u(base), "g", D, r)
      else
        local points = draw.list(5, function()
          local z = c + draw.direction() * (R + size * draw.gap(POINT_GAP))
          return (z - base):abs() < r - POINT_GAP * size and z or nil
        end)
        trial:expect_field(u, points, "field", D, r)
      end
    end
  end,
}

-- The second disk lies beside the first or round it, or is a half-plane.
cases.measure_of_two_disks = {
  seeds = 2500,
  run = function(trial)
    local c, R = draw.place()
    local way, gap, other = draw.direction(), R * draw.gap(1e-8), R * draw.scale(2.5, 100)
    local disk, foot, kind = shape.disk(c, R), c + way * (R + gap), draw.pick({ "beside", "round", "line" })
    local base = c + way * polar(R + gap * draw.uniform(0.05, 0.95), draw.uniform(-3, 3))
    local description, second = { outside = disk, base = base }
    if kind == "line" then
      local a, b = foot + i * way * R, foot - i * way * R
      second, description.outside = circles.line(a, b), disk | shape.halfplane(a, b)
    elseif kind == "round" then
      second = { centre = foot - way * other, radius = other }
      description.inside = shape.disk(second.centre, other)
    else
      second = { centre = foot + way * (other / 10), radius = other / 10 }
      description.outside = disk | shape.disk(second.centre, second.radius)
    end
    description.base = math.random() < 0.7 and c - way * polar(R * draw.uniform(1.01, 1.5), 0.5) or base
    trial.about = kind
    local u = circles.ring({ centre = c, radius = R }, second)
    trial:expect(u(description.base), "measure", domain.new(description), disk)
  end,
}

-- Green and Nasser's formula for a slit that points at the base and crosses the circle:
-- g = (2 / pi) atan((r - a) / (2 sqrt(r a))), where a is the distance to its tip.
cases.radial_slit = {
  seeds = 1500,
  run = function(trial)
    local step = gfun.complex(math.random(9), math.random(-9, 9)) * i ^ math.random(4)
    local base = gfun.complex(draw.dyadic(-2, 2), draw.dyadic(-2, 2))
    local near, far = draw.dyadic(0.1, 1) / (1 << math.random(0, 20)), draw.dyadic(1.1, 4)
    local D = domain.new({ outside = shape.slit(base + step * near, base + step * far), base = base })
    local a = complex(step):abs() * near
    for _ = 1, 5 do
      local share = draw.gap(CIRCLE_GAP) / 2
      local r = step:abs() * (near + (far - near) * draw.pick({ share, 1 - share }))
      trial:expect(2 * (r - a):atan(2 * (r * a):sqrt()) / PI, "g", D, r)
    end
  end,
}

cases.h_of_straight_sides = {
  seeds = 2500,
  run = function(trial)
    trial.about = draw.pick({ "slit", "ray", "wedge", "wedge", "halfplane", "strip" })
    local lune = lunes.kinds[trial.about]()
    local base = lunes.point(lune, BASE_GAP)
    local D = lunes.domain(lune, base)
    for _ = 1, 5 do
      local r = D:distance() * (1 + draw.pick({ draw.gap(1e-6), draw.scale(1, 1e6) }))
      trial:expect(lunes.h(lune, base, r), "h", D, r)
    end
  end,
}

-- The circle |z - base| = r cuts the disk along their radical axis.
cases.h_of_a_circle = {
  seeds = 1500,
  run = function(trial)
    local c, R = draw.place()
    local inside, gap = math.random() < 0.5, draw.gap(BASE_GAP)
    local base = c + draw.direction() * (R * (inside and 1 - 0.99 * gap or 1 + 5 * gap))
    local D = domain.new({ [inside and "inside" or "outside"] = shape.disk(c, R), base = base })
    local d = (complex(base) - c):abs()
    local nearest, farthest = inside and R - d or d - R, d + R
    for _ = 1, 5 do
      local share = draw.gap(1e-10) / 2
      local r = ball((nearest + (farthest - nearest) * draw.pick({ share, 1 - share })).hi)
      local y, x = (r * r - nearest * nearest):sqrt(), (farthest * farthest - r * r):sqrt()
      trial:expect(2 * (farthest * y):atan(nearest * x) / PI, "h", D, r.hi)
    end
  end,
}

cases.green_of_a_lune = {
  seeds = 2500,
  run = function(trial)
    local make
    make, trial.about = draw.named(lunes.kinds)
    local lune = make()
    local base = lunes.point(lune, BASE_GAP)
    local points = draw.list(8, function()
      return lunes.point(lune, POINT_GAP)
    end)
    trial:expect_field(lunes.green(lune, base), points, "green", lunes.domain(lune, base))
  end,
}

-- With W the place of infinity in the strip, the capacity is pi |b - a| / (2 angle sin Im W).
cases.capacity_of_a_lune = {
  seeds = 2500,
  run = function(trial)
    trial.about = draw.pick({ "outside_a_lens", "outside_a_lens", "arc", "slit" })
    local lune = lunes.kinds[trial.about]()
    local a, b = table.unpack(lune.ends)
    local W = lune.to_strip((complex(b) - a) * 2 ^ 100)
    local capacity = PI * (complex(b) - a):abs() / (2 * lune.angle * W.im:sin())
    trial:expect(capacity, "capacity", lune.description.outside)
  end,
}

cases.ellipse = {
  seeds = 2000,
  run = function(trial)
    local e = ellipses.draw()
    local base = ellipses.point(e, BASE_GAP)
    local D, v0 = domain.new({ outside = e.shape, base = base }), ellipses.preimage(e, base)
    trial.about = tostring(e.shape)
    trial:expect((e.a + e.b) / 2, "capacity", e.shape)
    trial:expect_field(function(z)
      local v = ellipses.preimage(e, z)
      return ((1 - v * v0:conj()):norm() / (v - v0):norm()):log() / 2
    end, draw.list(6, function()
      return ellipses.point(e, POINT_GAP)
    end), "green", D)
    local a = ellipses.image(e, polar(1, draw.uniform(0.1, 3)))
    local b = a + e.axis:rounded() * polar(e.a.hi, draw.uniform(0.5, 2.6))
    local cap = ellipses.cap(e, a, circles.line(a, b).normal)
    trial:expect(ellipses.measure(cap, v0), "measure", D, shape.halfplane(a, b))
  end,
}

-- The preimage of a set under z^n has the n-th root of its capacity, and that of an interval is a
-- quarter of its length. So n slits from a to b along the n-th roots of 1 have ((b^n - a^n) / 4)^(1 / n).
-- The other values are classical: pi R / 2, Gamma(1/4)^2 / (4 pi^1.5) and R sin(angle / 4).
cases.classical_capacities = {
  seeds = 700,
  run = function(trial)
    local b = draw.scale(1e-6, 1e6)
    local a = b * draw.pick({ 0, draw.gap(1e-9) / 2, 1 - draw.gap(1e-9) / 2 })
    local pair, a2, b2 = shape.slit(a, b) | shape.slit(-a, -b), ball(a) * a, ball(b) * b
    trial:expect((b2 - a2):sqrt() / 2, "capacity", pair)
    trial:expect(((b2 * b2 - a2 * a2) / 4):sqrt():sqrt(), "capacity", pair | pair * i)
    trial:expect(PI * b / 2, "capacity", shape.disk(b, b) | shape.disk(-b, b))
    local corner, from, angle = draw.direction() * b, draw.uniform(-7, 7), draw.uniform(0.01, 6.28)
    local square = shape.polygon({ corner, corner * i, -corner, -corner * i })
    local side = (2 * complex(corner):norm()):sqrt()
    trial:expect(ball(0.59017029950804811, 2 ^ -54) * side, "capacity", square)
    local to = from + angle
    trial:expect(b * ((ball(to) - from) / 4):sin(), "capacity", shape.arc(corner, b, from, to))
  end,
}

cases.g_by_neumann = {
  seeds = 400,
  run = function(trial)
    local base, size = draw.place()
    local way, distance = draw.direction(), size * draw.uniform(0.1, 2)
    local obstacle = circular_obstacle(base, way, distance, size * draw.gap(1e-3))
    local D, r, u = obstacle.domain, crossing(obstacle)
    if D.outside and math.random() < 0.7 then
      r = D:distance() + obstacle.reach + size * draw.gap(1e-4)
      u = circles.ring(obstacle.circle, { centre = base, radius = r })
    end
    local g, info = trial:call(solve.g, { method = "neumann", tol = trial.tol }, D, r)
    trial:check("g by neumann", g, info.error, u(base))
  end,
}

return cases
