-- Small inputs, each of a kind on which an error estimate is easily fooled, with their right values.
local support = require("support")

local complex, polar, pi = gfun.complex, gfun.polar, math.pi

---Checks that a solve has converged, and that the truth lies within its error.
---@param truth number
---@param slack number the error of the truth
---@param value number
---@param info gfun.info
local function within_error(truth, slack, value, info)
  assert.is_true(info.converged, tostring(info))
  support.near(value, truth, info.error + slack)
end

-- The slack of a closed form that is evaluated in doubles.
local ROUNDING = 1e-14

---@param D gfun.domain
---@param f fun(z: gfun.complex): number
---@return number # the solution at the base
---@return gfun.info
local function dirichlet_at_base(D, f)
  local u, info = solve.dirichlet(D, f)
  return u(D.base), info
end

---@param f fun(w: gfun.complex): gfun.complex
---@return gfun.shape # with the image of the unit circle as its boundary
local function image_of_circle(f)
  return shape.curve(function(t)
    return f(polar(1, 2 * pi * t))
  end, { closed = true })
end

local square = domain.new({ inside = shape.polygon({ 0, 1, { 1, 1 }, { 0, 1 } }), base = { 0.5, 0.5 } })

describe("the error of g and of measures", function()
  -- The truth is the value with shape.disk in the place of the round ellipse.
  it("covers a speck beside a wall", function()
    local speck = shape.ellipse({ 0.7, 1.05e-6 }, 1e-6, 1e-6)
    local D = domain.new({ outside = shape.slit(-2, 2) | speck, base = gfun.i })
    within_error(0.500000000001201, 1e-13, solve.g(D, 2))
  end)

  -- The points +-ip are mirror images both in the line and in the circle.
  it("covers the measure of a speck, which bipolar coordinates give", function()
    local radius, height = 2e-6, 2.2e-6
    local speck, p = shape.ellipse({ 0, height }, radius, radius), math.sqrt(height ^ 2 - radius ^ 2)
    local D = domain.new({ outside = shape.halfplane(1, 0) | speck, base = gfun.i })
    local truth = math.log((1 + p) / (1 - p)) / math.log((height + p) / radius)
    within_error(truth, ROUNDING, solve.measure(D, speck, { tol = 1e-6 }))
  end)

  -- The truth is the formula for a lens, evaluated in 60 digits for these very doubles.
  it("holds just past first contact", function()
    local D = domain.new({ outside = shape.disk({ 1, 1 }, 0.5) })
    within_error(2.81181025079689e-8, ROUNDING, solve.g(D, 0.9142135623731051))
  end)

  it("holds for one half of a deep Cantor set, which has the measure 1/2 by symmetry", function()
    local D = domain.new({ outside = family.cantor(32), base = { 1.5, 0.2 } })
    within_error(0.5, ROUNDING, solve.measure(D, family.cantor(31, { from = 1, to = 4 / 3 })))
  end)
end)

describe("solve.dirichlet", function()
  -- The truth is the harmonic measure of that slit, from solve.measure.
  it("sees values that lie on one slit of 2,048", function()
    local E = family.cantor(11)
    local next_part = E:parts()
    for _ = 1, 76 do
      next_part()
    end
    local from, _, to = next_part():bounds()
    local function on_the_slit(z)
      return math.abs(z.re - (from + to) / 2) <= 0.75 * (to - from) and 1 or 0
    end
    local D = domain.new({ outside = E, base = { 1.5, 0.2 } })
    within_error(2.9637571788903e-4, 1e-10, dirichlet_at_base(D, on_the_slit))
  end)

  it("takes a side of a square that is chosen by a threshold", function()
    within_error(0.25, ROUNDING, dirichlet_at_base(square, function(z)
      return math.abs(z.im - 1) < 1e-12 and 1 or 0
    end))
  end)

  it("finds the sides of a wedge exactly on the axes", function()
    local quadrant = domain.new({ outside = shape.wedge(0, pi / 2, 2 * pi), base = { 1, 1 } })
    within_error(0.5, ROUNDING, dirichlet_at_base(quadrant, function(z)
      return z.im == 0 and 1 or 0
    end))
  end)
end)

describe("shape.curve", function()
  -- Joukowski's map is like w at infinity, so the airfoil has the capacity of its circle.
  it("may end in a cusp", function()
    local airfoil = image_of_circle(function(w)
      w = 1.1 * w - 0.1
      return w + 1 / w
    end)
    within_error(1.1, 1e-11, solve.capacity(airfoil))
  end)
end)

describe("a conformal map", function()
  it("is inverted next to a corner, without snapping to it", function()
    local f, z = map.riemann(square), complex(1, 1) * 10 ^ -6.5 / 2
    support.near((f:inverse()(f(z)) - z):abs(), 0, 1e-8, "the miss of the round trip")
  end)

  -- The error is relative to the size of the set, which is below 4.
  it("onto circles keeps its error next to the tips", function()
    local D = domain.new({ outside = shape.slit(1, 2) | shape.slit({ 0, 1 }, { -1, 2 }) })
    local f, _, info = map.circular(D, { tol = 1e-6 })
    local tight = map.circular(D, { tol = 1e-13 })
    for _, z in ipairs({ complex(1 - 1e-8), complex(2 + 1e-8), complex(1e-8, 1 - 1e-8) }) do
      support.near((f(z) - tight(z)):abs(), 0, 4 * info.error + 1e-10, "the miss")
    end
  end)

  it("inverts a polynomial whose image all but has cusps", function()
    local function p(w)
      return w + 0.995 / 6 * w ^ 6
    end
    local f, info = map.riemann(domain.new({ inside = image_of_circle(p) }))
    within_error(0.5, 1e-12, f(p(complex(0.5))).re, info)
  end)
end)

describe("neumann, with a slit whose tip all but touches the circle", function()
  it("agrees with the default method", function()
    local tip = { 2.0669495625846124, 1.6616588380138326 }
    local slit = shape.slit(tip, { 0.8646381291514976, 2.78503997020151 })
    local D, r = domain.new({ outside = slit }), 2.6520540319190782
    local g, info = solve.g(D, r, { method = "neumann", tol = 1e-3 })
    support.near(g, solve.g(D, r), info.error)
  end)
end)
