-- Harmonic functions that are sums of poles and logarithms. One whose singular points lie outside a
-- domain solves the Dirichlet problem for its own values, whatever the shape of the domain.
local ball = require("stress.ball")

local poles = {}

local ROUNDING, abs, log = 2 ^ -53, math.abs, math.log

-- A term takes at most eight roundings, each relative to its size as that is defined below.
local ROUNDINGS_OF_A_TERM = 8

---Re(residue / (z - at)); or, with a partner, residue log |(z - at) / (z - partner)|.
---@class Pole
---@field at gfun.complex
---@field residue gfun.complex|number
---@field partner gfun.complex?

---@param pole Pole
---@return fun(x: number, y: number): number, number # the term and its size
local function term_of(pole)
  local px, py = pole.at.re, pole.at.im
  if pole.partner then
    local qx, qy, half = pole.partner.re, pole.partner.im, pole.residue / 2
    return function(x, y)
      local value = half * log(((x - px) ^ 2 + (y - py) ^ 2) / ((x - qx) ^ 2 + (y - qy) ^ 2))
      return value, abs(value) + abs(2 * half)
    end
  end
  local a, b = pole.residue.re, pole.residue.im
  return function(x, y)
    local dx, dy = x - px, y - py
    local norm = dx * dx + dy * dy
    return (a * dx + b * dy) / norm, (abs(a * dx) + abs(b * dy)) / norm
  end
end

---By the maximum principle, the rounding of the boundary values moves the solution by no more than its
---own greatest size. So the truth's slack is that, and as much again for its own rounding.
---@param list Pole[]
---@return fun(z: gfun.complex): number f
---@return fun(z: gfun.complex): Ball truth to be called after the solve
function poles.sum(list)
  local terms, greatest = {}, 0
  for k, pole in ipairs(list) do
    terms[k] = term_of(pole)
  end
  local function f(z)
    local x, y, sum, sizes = z.re, z.im, 0, 0
    for k = 1, #terms do
      local value, size = terms[k](x, y)
      sum, sizes = sum + value, sizes + size
    end
    greatest = sizes > greatest and sizes or greatest
    return sum
  end
  return f, function(z)
    return ball(f(z), 2 * (ROUNDINGS_OF_A_TERM + #terms) * ROUNDING * greatest)
  end
end

return poles
