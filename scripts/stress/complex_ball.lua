-- Complex numbers whose two parts are balls. In a mixed operation the complex ball stands on the left,
-- unless the other operand is a plain number.
local ball = require("stress.ball")

---@class ComplexBall
---@field re Ball
---@field im Ball
---@operator add(ComplexLike): ComplexBall
---@operator sub(ComplexLike): ComplexBall
---@operator mul(ComplexLike): ComplexBall
---@operator div(ComplexLike): ComplexBall
local ComplexBall = {}
ComplexBall.__index = ComplexBall

---@alias ComplexLike ComplexBall|Ball|gfun.complex|number

---@param x ComplexLike
---@param y Ball|number? the imaginary part, if x is real
---@return ComplexBall
local function complex(x, y)
  if getmetatable(x) == ComplexBall then
    return x
  elseif type(x) == "userdata" then
    x, y = x.re, x.im
  end
  return setmetatable({ re = ball(x), im = ball(y or 0) }, ComplexBall)
end

function ComplexBall.__add(a, b)
  a, b = complex(a), complex(b)
  return complex(a.re + b.re, a.im + b.im)
end

function ComplexBall.__sub(a, b)
  a, b = complex(a), complex(b)
  return complex(a.re - b.re, a.im - b.im)
end

function ComplexBall.__mul(a, b)
  a, b = complex(a), complex(b)
  return complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re)
end

function ComplexBall.__div(a, b)
  b = complex(b)
  local product, norm = a * b:conj(), b:norm()
  return complex(product.re / norm, product.im / norm)
end

---@return ComplexBall
function ComplexBall:conj()
  return complex(self.re, -self.im)
end

---@return Ball # the square of the modulus
function ComplexBall:norm()
  return self.re * self.re + self.im * self.im
end

---@return Ball
function ComplexBall:abs()
  return self:norm():sqrt()
end

---@return ComplexBall # of modulus 1, in the same direction
function ComplexBall:unit()
  return self / self:abs()
end

---@return Ball
function ComplexBall:arg()
  return self.im:atan(self.re)
end

---The root whose real part is not negative. Its larger part is found first, without cancellation.
---@return ComplexBall
function ComplexBall:sqrt()
  local on_right = self.re.hi >= 0
  local larger = ((self:abs() + (on_right and self.re or -self.re)) / 2):sqrt()
  local smaller = self.im / (2 * larger)
  if on_right then
    return complex(larger, smaller)
  end
  return complex(smaller, larger) * (self.im.hi < 0 and -1 or 1)
end

---@return gfun.complex # the doubles nearest to the midpoint
function ComplexBall:rounded()
  return gfun.complex(self.re.hi, self.im.hi)
end

return complex
