-- The outside of an ellipse, of which a disk and a slit are the extremes. Joukowski's map
-- z = c + axis ((a + b) w + (a - b) / w) / 2 takes |w| > 1 onto it, and w = exp(i t) to the point
-- c + axis (a cos t + i b sin t).
local ball = require("stress.ball")
local complex = require("stress.complex_ball")
local draw = require("stress.draw")
local lunes = require("stress.lunes")

local ellipses = {}

local PI = lunes.PI

---@class Ellipse
---@field shape gfun.shape
---@field centre ComplexBall
---@field axis ComplexBall of modulus 1
---@field a Ball
---@field b Ball

---@return Ellipse
function ellipses.draw()
  local c, a = draw.place()
  local kind = draw.pick({ "disk", "slit", "ellipse", "ellipse" })
  if kind == "disk" then
    return { shape = shape.disk(c, a), centre = complex(c), axis = complex(1), a = ball(a), b = ball(a) }
  elseif kind == "slit" then
    local to = c + draw.direction() * a
    local half = (complex(to) - c) / 2
    return { shape = shape.slit(c, to), centre = half + c, axis = half:unit(), a = half:abs(), b = ball(0) }
  end
  local b, angle = a * draw.gap(1e-3), draw.pick({ 0, draw.uniform(-7, 7) })
  local axis = angle == 0 and complex(1) or lunes.cis(angle)
  return { shape = shape.ellipse(c, a, b, angle), centre = complex(c), axis = axis, a = ball(a), b = ball(b) }
end

---@param e Ellipse
---@param w gfun.complex
---@return gfun.complex
function ellipses.image(e, w)
  return (e.axis * (complex(w) * (e.a + e.b) + complex(e.a - e.b) / w) / 2 + e.centre):rounded()
end

---A point outside, at which |w| - 1 is at least `least`. It keeps as far from a tip or a sharp end,
---where the map is like a square.
---@param e Ellipse
---@param least number
---@return gfun.complex
function ellipses.point(e, least)
  local t = draw.pick({ draw.uniform(0.1, 3), draw.scale(math.sqrt(least), 0.1) })
  local height = draw.pick({ draw.gap(least / t), draw.scale(0.1, 1e3) })
  return ellipses.image(e, gfun.polar(1 + height, draw.sign() * t) * draw.sign())
end

---@param e Ellipse
---@param z gfun.complex
---@return ComplexBall # the mirror image 1 / conj(w), in the unit disk, of the w that goes to z
function ellipses.preimage(e, z)
  local x = (complex(z) - e.centre) / e.axis
  local w = x * (1 + (1 - complex((e.a - e.b) * (e.a + e.b)) / (x * x)):sqrt()) / (e.a + e.b)
  return 1 / w:conj()
end

---The boundary beyond a line, where Re((z - origin) / normal) > 0. On the ellipse that function is
---amplitude (cos(t - t0) - s), so it is positive on an arc of the unit circle about exp(i t0).
---@class Cap
---@field turn ComplexBall exp(i t0)
---@field amplitude Ball
---@field s Ball
---@field edge ComplexBall the end s + i sqrt(1 - s^2) of the arc, when that is turned to lie about 1

---@param e Ellipse
---@param origin ComplexLike
---@param normal ComplexBall of modulus 1
---@return Cap
function ellipses.cap(e, origin, normal)
  local n = normal / e.axis
  local gradient = complex(e.a * n.re, e.b * n.im)
  local s = ((complex(origin) - e.centre) / normal).re / gradient:abs()
  return { turn = gradient:unit(), amplitude = gradient:abs(), s = s, edge = complex(s, (1 - s * s):sqrt()) }
end

---The Cauchy integral of 1 along the cap's arc: log((edge - v) / (conj(edge) - v)) / (2 pi i). Inside the
---disk its angle lies between the arc's half-angle A and pi + A, which fixes the branch.
---@param cap Cap
---@param v ComplexBall turned with the arc
---@return ComplexBall
local function cauchy_integral(cap, v)
  local ratio = (cap.edge - v) / (cap.edge:conj() - v)
  local angle = (ratio / cap.edge / gfun.i):arg() + cap.edge:arg() + PI / 2
  return complex(angle, -ratio:norm():log() / 2) / (2 * PI)
end

---The Poisson integral of real data is 2 Re C(v) - C(0), where C is their Cauchy integral.
---@param cap Cap
---@param v ComplexBall from ellipses.preimage
---@return Ball # the harmonic measure of the cap
function ellipses.measure(cap, v)
  return 2 * cauchy_integral(cap, v / cap.turn).re - cap.edge:arg() / PI
end

---With K the Cauchy integral of 1, that of cos t - s = (w + 1 / w) / 2 - s along the arc is
---(sin A / pi + v K(v) + (K(v) - K(0)) / v) / 2 - s K(v). At 0 it is (sin A - s A) / pi.
---@param cap Cap
---@param v ComplexBall from ellipses.preimage
---@return Ball # the harmonic function whose values are the distance beyond the line, and 0 before it
function ellipses.ramp(cap, v)
  v = v / cap.turn
  local K, A, sine = cauchy_integral(cap, v), cap.edge:arg(), cap.edge.im
  local integral = (v * K + (K - A / PI) / v + sine / PI) / 2 - K * cap.s
  return cap.amplitude * (2 * integral.re - (sine - cap.s * A) / PI)
end

return ellipses
