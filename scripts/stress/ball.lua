-- Ball arithmetic on real numbers: each value is a midpoint, and a radius that bounds its error.
-- A closed form that is evaluated in balls comes with its own slack.
--
-- The midpoint is a sum hi + lo of two doubles, so +, -, *, / and sqrt keep about 100 bits, and the
-- cancellation at a narrow gap or a near tangency costs nothing. The other functions come from the C
-- library, which is taken to be right to one unit in the last place. Radii are carried to first order.

---@class Ball
---@field hi number
---@field lo number
---@field radius number
---@operator add(Ball|number): Ball
---@operator sub(Ball|number): Ball
---@operator mul(Ball|number): Ball
---@operator div(Ball|number): Ball
---@operator unm: Ball
local Ball = {}
Ball.__index = Ball

local abs = math.abs

-- The relative errors of one operation on pairs of doubles, and of one call of the C library.
local PAIR_ERROR, ULP = 2 ^ -100, 2 ^ -52

---Knuth's two-sum: a + b = hi + lo exactly.
---@param a number
---@param b number
---@param radius number
---@return Ball
local function new(a, b, radius)
  local hi = a + b
  local part = hi - a
  return setmetatable({ hi = hi, lo = (a - (hi - part)) + (b - part), radius = radius }, Ball)
end

---A number is exact, unless it is given a radius.
---@param x Ball|number
---@param radius number? is added to that of x
---@return Ball
local function ball(x, radius)
  if type(x) == "number" then
    return new(x + 0.0, 0.0, radius or 0)
  end
  assert(x.hi, "a complex ball must stand on the left of a real one")
  return radius and new(x.hi, x.lo, x.radius + radius) or x
end

---Veltkamp's split of a double into two halves, whose products are exact.
---@param x number
---@return number, number
local function split(x)
  local scaled = (2 ^ 27 + 1) * x
  local high = scaled - (scaled - x)
  return high, x - high
end

function Ball.__add(a, b)
  a, b = ball(a), ball(b)
  local sum = new(a.hi, b.hi, 0)
  return new(sum.hi, sum.lo + a.lo + b.lo, a.radius + b.radius + PAIR_ERROR * (abs(a.hi) + abs(b.hi)))
end

function Ball.__unm(a)
  return new(-a.hi, -a.lo, a.radius)
end

function Ball.__sub(a, b)
  return a + -b
end

-- Dekker's product gives the rounding error of a.hi * b.hi exactly.
function Ball.__mul(a, b)
  a, b = ball(a), ball(b)
  local product, a1, a2 = a.hi * b.hi, split(a.hi)
  local b1, b2 = split(b.hi)
  local rest = ((a1 * b1 - product) + a1 * b2 + a2 * b1) + a2 * b2 + (a.hi * b.lo + a.lo * b.hi)
  local radius = abs(a.hi) * b.radius + abs(b.hi) * a.radius + a.radius * b.radius
  return new(product, rest, radius + PAIR_ERROR * abs(product))
end

function Ball.__div(a, b)
  a, b = ball(a), ball(b)
  assert(abs(b.hi) > b.radius, "the truth divides by a ball that holds 0")
  local quotient = a.hi / b.hi
  local rest = a - b * quotient
  return new(quotient, rest.hi / b.hi, rest.radius / (abs(b.hi) - b.radius) + PAIR_ERROR * abs(quotient))
end

---What lies below 0 counts as 0.
---@return Ball
function Ball:sqrt()
  if self.hi <= 2 * self.radius then
    return ball(0, math.sqrt(math.max(self.hi + self.radius, 0)))
  end
  local root = math.sqrt(self.hi)
  local rest = self - ball(root) * root
  return new(root, rest.hi / (2 * root), rest.radius / root + PAIR_ERROR * root)
end

---f(hi + lo) = f(hi) + f'(hi) lo.
---@param x Ball
---@param value number f(hi)
---@param slope number f'(hi)
---@return Ball
local function apply(x, value, slope)
  return new(value, slope * x.lo, ULP * abs(value) + (abs(slope) + x.radius) * x.radius)
end

---@return Ball
function Ball:log()
  assert(self.hi > self.radius, "the truth takes the logarithm of a ball that holds 0")
  return apply(self, math.log(self.hi), 1 / (self.hi - self.radius))
end

---@return Ball
function Ball:exp()
  return apply(self, math.exp(self.hi), math.exp(self.hi))
end

---@return Ball
function Ball:sin()
  return apply(self, math.sin(self.hi), math.cos(self.hi))
end

---@return Ball
function Ball:cos()
  return apply(self, math.cos(self.hi), -math.sin(self.hi))
end

---The angle of the point (x, y), from -pi to pi. Its differential is (x dy - y dx) / (x^2 + y^2).
---@param y Ball
---@param x Ball
---@return Ball
function Ball.atan(y, x)
  local angle, square = math.atan(y.hi, x.hi), x.hi ^ 2 + y.hi ^ 2
  local radius = (abs(x.hi) * y.radius + abs(y.hi) * x.radius) / square
  return new(angle, (x.hi * y.lo - y.hi * x.lo) / square, radius + ULP * abs(angle))
end

---A ball that holds both.
---@param other Ball
---@return Ball
function Ball:hull(other)
  local middle = (self + other) / 2
  return new(middle.hi, middle.lo, abs((other - self).hi) / 2 + math.max(self.radius, other.radius))
end

return ball
