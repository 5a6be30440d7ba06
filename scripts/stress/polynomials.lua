-- The images of the unit disk under p(w) = w + c w^n, which is one to one there if n |c| <= 1. At
-- n |c| = 1 the boundary has n - 1 cusps; for n = 2 it is the cardioid.
local complex = require("stress.complex_ball")
local draw = require("stress.draw")

local polynomials = {}

local ULP = 2 ^ -52

---@class Polynomial
---@field shape gfun.shape
---@field about string
---@field value fun(w: ComplexLike): ComplexBall
---@field slope fun(w: ComplexLike): ComplexBall
---@field shift number? how far, in w, the rounding of the curve's samples may move the boundary

---@param w ComplexLike
---@param n integer
---@return ComplexBall
local function power(w, n)
  return n == 0 and complex(1) or power(w, n - 1) * w
end

---@param n integer
---@param c gfun.complex|number
---@param breaks number[]?
---@return Polynomial
local function polynomial(n, c, breaks)
  return {
    shape = shape.curve(function(t)
      local w = gfun.polar(1, 2 * math.pi * t)
      return w + c * w ^ n
    end, { closed = true, breaks = breaks }),
    about = ("w + (%s) w^%d"):format(c, n),
    value = function(w)
      return power(w, n) * c + w
    end,
    slope = function(w)
      return power(w, n - 1) * c * n + 1
    end,
  }
end

---Rounding t only slides a sample along the curve. Across it, w is off by ULP, which is a shift as it
---stands; the sum is off by 2 ULP more, which is divided by the least of |p'|, that is 1 - n |c|.
---@param least_slope number
---@return Polynomial
function polynomials.draw(least_slope)
  local n, slope = math.random(2, 7), 0.9 * draw.gap(least_slope)
  local p = polynomial(n, draw.direction() * ((1 - slope) / n))
  p.shift = ULP * (1 + 2 / slope)
  return p
end

---@param n integer a power of 2, so that 1 / n is exact
---@return Polynomial # with cusps at the roots of w^(n - 1) = 1, and no `shift`
function polynomials.epicycloid(n)
  return polynomial(n, -1 / n, n > 2 and draw.list(n - 2, function(k)
    return k / (n - 1)
  end) or nil)
end

---A double z near p(w), and the point that goes exactly there, from two steps of Newton's method.
---@param p Polynomial
---@param w gfun.complex
---@return gfun.complex z
---@return ComplexBall preimage
local function pair(p, w)
  local z, preimage = p.value(w):rounded(), complex(w)
  for _ = 1, 2 do
    preimage = preimage - (p.value(preimage) - z) / p.slope(preimage)
  end
  return z, preimage
end

---@param p Polynomial
---@param count integer
---@param least number the least distance of a preimage from the circle
---@return gfun.complex[] points
---@return table<gfun.complex, ComplexBall> preimages
function polynomials.points(p, count, least)
  local points, preimages = {}, {}
  for k = 1, count do
    local z, w = pair(p, draw.direction() * (1 - 0.9 * draw.gap(least)))
    points[k], preimages[z] = z, w
  end
  return points, preimages
end

return polynomials
