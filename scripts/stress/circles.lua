-- Closed forms for domains that are bounded by two circles or lines. Each gives balls.
local ball = require("stress.ball")
local complex = require("stress.complex_ball")

local circles = {}

---A line is a circle with a normal in the place of its radius.
---@class Circle
---@field centre gfun.complex or for a line, a point of it
---@field radius Ball|number?
---@field normal ComplexBall? of modulus 1

---The line through two points. Its normal points to the left.
---@param a gfun.complex
---@param b gfun.complex
---@return Circle
function circles.line(a, b)
  return { centre = a, normal = (complex(b) - a):unit() * gfun.i }
end

---The radical axis of a circle and another circle or line is the line of the points that have equal
---powers to both. It is the x for which Re((x - c) / n) = s, with c the first one's centre.
---@param first Circle not a line
---@param second Circle
---@return ComplexBall n of modulus 1, towards the second's centre, or towards the line
---@return Ball s
local function radical_axis(first, second)
  local offset = complex(second.centre) - first.centre
  if second.normal then
    local s = (offset / second.normal).re
    local sign = s.hi < 0 and -1 or 1
    return second.normal * sign, s * sign
  end
  local d, R1, R2 = offset:abs(), ball(first.radius), ball(second.radius)
  return offset / d, (offset:norm() + R1 * R1 - R2 * R2) / (2 * d)
end

---Bipolar coordinates, for two that do not meet. The points c + n (s -+ sqrt(s^2 - R^2)) are mirror
---images p and q in both, so log |(z - p) / (z - q)| is constant on each.
---@param first Circle not a line
---@param second Circle
---@return fun(z: gfun.complex): Ball # the harmonic measure of the first, in the ring between them
function circles.ring(first, second)
  local n, s = radical_axis(first, second)
  local R = ball(first.radius)
  local far = s + (s * s - R * R):sqrt() * (s.hi < 0 and -1 or 1)
  local p, q = n * (R * R / far) + first.centre, n * far + first.centre
  local function ratio(z)
    return (p - z):norm() / (q - z):norm()
  end
  local on_first = ratio(n * gfun.i * R + first.centre)
  local on_second = ratio(n * gfun.i * (second.radius or 0) + second.centre)
  return function(z)
    return (ratio(z) / on_second):log() / (on_first / on_second):log()
  end
end

---For two that cross, at p and q. The angle of (z - p) / (z - q) is constant on each arc between them.
---@param capture Circle not a line
---@param other Circle
---@param on_other ComplexBall a point of the other's arc inside the capture circle
---@param towards ComplexBall from the capture circle's centre to that point, of modulus 1
---@return fun(z: gfun.complex): Ball # the measure of that arc, in the lens that holds the centre
---@return gfun.complex p
function circles.lens(capture, other, on_other, towards)
  local n, s = radical_axis(capture, other)
  local r = ball(capture.radius)
  local t = (r * r - s * s):sqrt()
  local p, q = n * complex(s, t) + capture.centre, n * complex(s, -t) + capture.centre
  local on_capture = complex(capture.centre) - towards * r
  local function angle(z)
    return ((p - z) / (q - z) * (q - on_capture) / (p - on_capture)):arg()
  end
  return function(z)
    return angle(z) / angle(on_other)
  end, p:rounded()
end

return circles
