-- Domains with two sides that are arcs or lines: lenses, the outsides of slits and arcs, wedges and
-- strips. A Mobius map and a logarithm take each onto the strip 0 < Im W < pi, where all is known.
local ball = require("stress.ball")
local complex = require("stress.complex_ball")
local draw = require("stress.draw")

local lunes = {}

-- The sine of the double nearest to pi is what that double lacks.
local PI, i = ball(math.pi) + math.sin(math.pi), gfun.i
lunes.PI = PI

---@class Lune
---@field description { inside: gfun.shape?, outside: gfun.shape? }
---@field to_strip fun(z: ComplexLike): ComplexBall
---@field from_strip fun(W: gfun.complex): gfun.complex its inverse, roughly
---@field lines Line[]? the sides at Im W = 0 and at Im W = pi, if both are straight
---@field ends gfun.complex[]? the two corners, if both are finite
---@field angle Ball? at the corners

---The points origin + t direction, for t from `from` to `to`.
---@class Line
---@field origin gfun.complex
---@field direction ComplexBall of modulus 1
---@field from number
---@field to Ball|number

---@param angle Ball|number
---@return ComplexBall
function lunes.cis(angle)
  return complex(ball(angle):cos(), ball(angle):sin())
end

---Ratio(z) is (z - a) / (z - b), or z - a if there is no b. It takes the lune to a sector, which starts
---in the direction `first`. Then W = (pi / angle) log(ratio / first).
---@param a gfun.complex
---@param b gfun.complex?
---@param first ComplexBall of modulus 1
---@param angle Ball
---@param size number? of the features, if there is no b
---@return Lune # without its description
local function sector(a, b, first, angle, size)
  local lune = { angle = angle, ends = b and { a, b } }
  function lune.to_strip(z)
    local ratio = (complex(z) - a) / (b and complex(z) - b or size) / first
    local turn = ratio:arg()
    turn = turn.hi < angle.hi / 2 - math.pi and turn + 2 * PI or turn
    return complex(ratio:norm():log() / 2, turn) * (PI / angle)
  end
  function lune.from_strip(W)
    local ratio = (W * (angle.hi / math.pi)):exp() * first:rounded()
    return b and (a - b * ratio) / (1 - ratio) or a + size * ratio
  end
  return lune
end

---@return gfun.complex, gfun.complex
local function two_points()
  local centre, size = draw.place()
  local half = draw.direction() * size
  return centre - half, centre + half
end

---A point through which an arc from a to b passes. On that arc, (z - a) / (z - b) has the angle given.
---@param a gfun.complex
---@param b gfun.complex
---@param angle number
---@return gfun.complex point
---@return ComplexBall direction of that ratio, for the point as it was rounded
local function arc_point(a, b, angle)
  local ratio = gfun.polar(1, angle)
  local z = (a - b * ratio) / (1 - ratio)
  return z, ((complex(z) - a) / (complex(z) - b)):unit()
end

---The ratio is 1 at infinity, so the sector of a bounded lens lies between the angles 0 and 2 pi.
---@param side "inside"|"outside"
---@return Lune
local function lens(side)
  local a, b = two_points()
  local angle = draw.pick({ draw.uniform(0.3, 5.5), draw.scale(0.02, 1), math.pi + draw.scale(1e-9, 0.1) })
  local start = draw.uniform(0.3, 2 * math.pi - 0.3 - angle)
  local p, first = arc_point(a, b, start)
  local q, second = arc_point(a, b, start + angle)
  local inner = (second / first * -1):arg() + PI
  local lune = side == "inside" and sector(a, b, first, inner) or sector(a, b, second, 2 * PI - inner)
  lune.description = { [side] = shape.polygon({ a, b }, { through = { p, q } }) }
  return lune
end

---@type table<string, fun(): Lune>
lunes.kinds = {}

function lunes.kinds.inside_a_lens()
  return lens("inside")
end

function lunes.kinds.outside_a_lens()
  return lens("outside")
end

function lunes.kinds.arc()
  local a, b = two_points()
  local p, first = arc_point(a, b, draw.pick({ draw.uniform(0.1, 6), math.pi + draw.scale(1e-8, 1) }))
  local lune = sector(a, b, first, 2 * PI)
  lune.description = { outside = shape.polyline({ a, b }, { through = { p } }) }
  return lune
end

function lunes.kinds.slit()
  local a, b = two_points()
  local lune, span = sector(a, b, complex(-1), 2 * PI), complex(b) - a
  local line = { origin = a, direction = span:unit(), from = 0, to = span:abs() }
  lune.description, lune.lines = { outside = shape.slit(a, b) }, { line, line }
  return lune
end

---@param apex gfun.complex
---@param angle number
---@return Line
local function ray_line(apex, angle)
  return { origin = apex, direction = lunes.cis(angle), from = 0, to = math.huge }
end

function lunes.kinds.ray()
  local apex, size = draw.place()
  local angle = draw.uniform(-7, 7)
  local lune, line = sector(apex, nil, lunes.cis(angle), 2 * PI, size), ray_line(apex, angle)
  lune.description, lune.lines = { outside = shape.ray(apex, angle) }, { line, line }
  return lune
end

function lunes.kinds.wedge()
  local apex, size = draw.place()
  local from = draw.uniform(-7, 7)
  local to = from + draw.pick({ draw.uniform(0.2, 6.2), draw.scale(0.05, 1) })
  local inside = math.random() < 0.5
  local first, last = inside and from or to, inside and to or from
  local angle = inside and ball(to) - from or 2 * PI - to + from
  local lune = sector(apex, nil, lunes.cis(first), angle, size)
  lune.description = { [inside and "inside" or "outside"] = shape.wedge(apex, from, to) }
  lune.lines = { ray_line(apex, first), ray_line(apex, last) }
  return lune
end

function lunes.kinds.halfplane()
  local a, b = two_points()
  local along = (complex(b) - a):unit()
  local lune = sector(a, nil, along, PI, (b - a):abs())
  lune.description = draw.pick({ { inside = shape.halfplane(a, b) }, { outside = shape.halfplane(b, a) } })
  lune.lines = {
    { origin = a, direction = along, from = 0, to = math.huge },
    { origin = a, direction = along * -1, from = 0, to = math.huge },
  }
  return lune
end

-- The points are dyadic, so that the two sides are exactly parallel.
function lunes.kinds.strip()
  local step = gfun.complex(math.random(4), math.random(-4, 4)) * i ^ math.random(4)
  local a = gfun.complex(draw.dyadic(-2, 2), draw.dyadic(-2, 2))
  local b = a + i * step * draw.dyadic(0.1, 1)
  local along, width = complex(step):unit(), (complex(b) - a):abs()
  return {
    description = { outside = shape.halfplane(a + step, a) | shape.halfplane(b, b + step) },
    to_strip = function(z)
      return (complex(z) - a) / along * (PI / width)
    end,
    from_strip = function(W)
      return a + along:rounded() * W * (width.hi / math.pi)
    end,
    lines = {
      { origin = a, direction = along, from = -math.huge, to = math.huge },
      { origin = b, direction = along, from = -math.huge, to = math.huge },
    },
  }
end

---A point of the lune that may be close to a side or to a corner. Its distance from the sides is at
---least about `least` times the lune's size.
---@param lune Lune
---@param least number
---@return gfun.complex
function lunes.point(lune, least)
  local stretch = lune.angle and math.pi / lune.angle.hi or 1
  local nearness = draw.gap(math.sqrt(least)) -- to a corner
  local height = math.min(math.pi / 2 * draw.gap(least / nearness) * math.max(stretch, 1), 1.5)
  local x = draw.sign() * math.log(nearness) * stretch
  return lune.from_strip(gfun.complex(x, draw.pick({ height, math.pi - height })))
end

---@param lune Lune
---@param base gfun.complex
---@return gfun.domain
function lunes.domain(lune, base)
  return domain.new({ inside = lune.description.inside, outside = lune.description.outside, base = base })
end

---exp(W - Re W0), which lies in the upper half-plane, with the base on the unit circle. Past 300 the
---real part changes nothing that a double can hold, and exp would overflow.
---@param W ComplexBall
---@param W0 ComplexBall
---@return ComplexBall
function lunes.to_halfplane(W, W0)
  local x = W.re - W0.re
  return lunes.cis(W.im) * (x.hi > 300 and ball(300) or x.hi < -300 and ball(-300) or x):exp()
end

---G = log |w - conj(w0)| / |w - w0| = log(1 + 4 Im w Im w0 / |w - w0|^2) / 2 in the upper half-plane.
---@param lune Lune
---@param base gfun.complex
---@return fun(z: gfun.complex): Ball
function lunes.green(lune, base)
  local W0 = lune.to_strip(base)
  local w0 = lunes.cis(W0.im)
  return function(z)
    local w = lunes.to_halfplane(lune.to_strip(z), W0)
    return (1 + 4 * w.im * w0.im / (w - w0):norm()):log() / 2
  end
end

---The measure at W0 of the part of one side that lies to the left of Re W = x. It is the angle under
---which the base sees the image of that part in the upper half-plane, over pi.
---@param W0 ComplexBall
---@param side integer 1 at Im W = 0, and 2 at Im W = pi
---@param x Ball|number which may be infinite
---@return Ball
function lunes.measure_up_to(W0, side, x)
  local height = side == 1 and W0.im or PI - W0.im
  if type(x) == "number" then
    return x < 0 and ball(0) or 1 - height / PI
  end
  local w0 = lunes.cis(height)
  return ((w0 - lunes.to_halfplane(complex(x), W0).re) / w0):arg() / PI
end

---@param lune Lune
---@param line Line
---@param t Ball
---@return Ball|number # Re W at that place of the line, or at its end if t is beyond that
local function place_on_side(lune, line, t)
  if t.hi <= line.from then
    return -math.huge
  elseif line.to ~= math.huge and (t - line.to).hi >= 0 then
    return math.huge
  end
  return lune.to_strip(line.direction * t + line.origin).re
end

---h(r), for a lune with straight sides: each meets the disk in an interval about the base's foot.
---@param lune Lune
---@param base gfun.complex
---@param r number
---@return Ball
function lunes.h(lune, base, r)
  local W0, sum = lune.to_strip(base), ball(0)
  for side, line in ipairs(lune.lines) do
    local foot = (complex(base) - line.origin) / line.direction
    local square = ball(r) * r - foot.im * foot.im
    if square.hi + square.radius > 0 then
      local half = square:sqrt()
      sum = sum + lunes.measure_up_to(W0, side, place_on_side(lune, line, foot.re + half))
        - lunes.measure_up_to(W0, side, place_on_side(lune, line, foot.re - half))
    end
  end
  return sum
end

return lunes
