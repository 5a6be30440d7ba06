-- Curves with corners, cusps and narrow features, against conformal maps and against the same sets
-- made of other parts.
local support = require("support")
local near, fails = support.near, support.fails
local C, polar, pi = gfun.complex, gfun.polar, math.pi

---Checks a result that must have converged, to its own error and the slack of the truth.
---@param right number
---@param slack number
---@param value number
---@param info gfun.info
local function honest(right, slack, value, info)
  assert.is_true(info.converged)
  near(value, right, info.error + slack)
end

---@param z gfun.complex
---@param n number
---@return gfun.complex
local function power(z, n)
  return polar(z:abs() ^ n, n * z:arg())
end

---The Karman-Trefftz map of the outside of the unit circle, through the circle about c that passes
---through 1. It is like (1 - c) w far away, and is Joukowski's for n = 2.
---@param c gfun.complex
---@param n number
---@return fun(w: gfun.complex): gfun.complex
local function airfoil(c, n)
  return function(w)
    local z = c + (1 - c) * w
    if n == 2 then
      return z + 1 / z
    end
    local q = power((z - 1) / (z + 1), n)
    return n * (1 + q) / (1 - q)
  end
end

---w + w^(1 - n) / (n - 1) has n cusps, and maps the outside of the unit circle for n > 2. With -n for
---n, it has n inward cusps and maps the inside.
---@param n integer
---@return fun(w: gfun.complex): gfun.complex
local function cycloid(n)
  return function(w)
    return w + power(w, 1 - n) / (n - 1)
  end
end

---The image of the unit circle, with cusps at `count` equally spaced points.
---@param phi fun(w: gfun.complex): gfun.complex
---@param count? integer
---@return gfun.shape
local function image(phi, count)
  local breaks = {}
  for k = 1, (count or 1) - 1 do
    breaks[k] = k / count
  end
  return shape.curve(function(t)
    return phi(polar(1, 2 * pi * t))
  end, { closed = true, breaks = breaks })
end

---The NACA 0012 section, from the trailing edge over the top, with x given as a function of t.
---@param abscissa fun(t: number): number
---@return fun(t: number): gfun.complex
local function naca(abscissa)
  return function(t)
    local x = abscissa(t)
    local y = 0.6 * (0.2969 * math.sqrt(x) - 0.126 * x - 0.3516 * x ^ 2 + 0.2843 * x ^ 3 - 0.1036 * x ^ 4)
    return C(x, t < 0.5 and y or -y)
  end
end

local cosine_naca = naca(function(t)
  return (1 + math.cos(2 * pi * t)) / 2
end)

---Two parabolas that leave 0 together, and differ by a tenth in curvature.
---@param t number
---@return gfun.complex
local function horn(t)
  local s = math.sin(pi * t)
  return C(s, s * s * (1 + 0.05 * math.cos(pi * t)))
end

describe("conformal images with corners and cusps:", function()
  local cambered = C(-0.08, 0.2)
  local cases = {
    { "Joukowski's airfoil", airfoil(C(-0.1), 2), capacity = 1.1 },
    { "a thin cambered one", airfoil(C(-0.002, 0.3), 2), capacity = C(1.002, 0.3):abs() },
    { "a Karman-Trefftz airfoil", airfoil(cambered, 1.9), capacity = (1 - cambered):abs() },
    { "one with a blunt edge", airfoil(cambered, 1.2), capacity = (1 - cambered):abs() },
    { "the deltoid", cycloid(3), 3, capacity = 1 },
    { "the cardioid", cycloid(-1) },
    { "the nephroid", cycloid(-2), 2 },
  }
  for _, case in ipairs(cases) do
    it(case[1], function()
      local phi, E = case[2], image(case[2], case[3])
      local side, pole = case.capacity and 1 or -1, case.capacity and C(1.2, 1) or C(0.2, 0.3)
      local G, info = solve.green(domain.new({ [side > 0 and "outside" or "inside"] = E, base = phi(pole) }))
      -- The last points are 1e-6 from the tip, where one rounding of the curve moves G by 1e-12.
      for _, d in ipairs({ 0.5, 0.03, 1e-3 }) do
        for _, angle in ipairs({ 0, -1, 1.3 }) do
          local w = 1 + side * polar(d, angle)
          honest(math.log(((1 - w * pole:conj()) / (w - pole)):abs()), 1e-14 / d, G(phi(w)), info)
        end
      end
      if case.capacity then
        local capacity, about = solve.capacity(E * C(-3, 4) + C(7, 1))
        honest(1, 1e-14, capacity / (5 * case.capacity), about)
      end
    end)
  end

  it("the cardioid r = 1 + cos(angle) has the capacity pi^2 / 8", function()
    local E = shape.curve(function(t)
      return polar(1 + math.cos(2 * pi * t), 2 * pi * t)
    end, { closed = true, breaks = { 0.5 } })
    honest(pi * pi / 8, 1e-14, solve.capacity(E))
  end)

  it("the harmonic measure of the rear of an airfoil", function()
    local phi = airfoil(C(-0.1), 2)
    local D = domain.new({ outside = image(phi), base = phi(C(2)) })
    local rear = shape.halfplane(phi(C(0, 1)), phi(C(0, -1)))
    honest(0.5 + 2 * math.atan(0.5) / pi, 1e-14, solve.measure(D, rear))
  end)

  it("a harmonic function inside the astroid", function()
    local function u(z)
      return math.log((C(z) - C(1, 1)):abs())
    end
    local field, info = solve.dirichlet(domain.new({ inside = image(cycloid(4), 4) }), u, { tol = 1e-9 })
    for _, z in ipairs({ C(0.1, 0.2), C(1.3), C(0, -1.33) }) do
      honest(u(z), 1e-14, field(z), info)
    end
  end)
end)

describe("a set does not depend on its parametrisation:", function()
  ---@param warp fun(t: number): number
  ---@return fun(t: number): gfun.complex
  local function arc(warp)
    return function(t)
      return polar(1, warp(t))
    end
  end
  local short, long = shape.arc(0, 1, 0, 1), shape.arc(0, 1, -1, 1)
  local corners = { C(0), C(1), C(1, 1), C(0, 1), C(0), C(1) }
  local cases = {
    { "t^2", arc(function(t) return t * t end), short },
    { "t^3 at the far end", arc(function(t) return (1 - t) ^ 3 end), short },
    { "t^1.7", arc(function(t) return t ^ 1.7 end), short },
    { "a slow start", arc(function(t) return (1e-6 + t) * t / (1 + 1e-6) end), short },
    { "a rest at both ends", arc(function(t) return math.cos(pi * t) end), long },
    { "a rest at a break", arc(function(t) return (2 * t - 1) ^ 3 end), long, { breaks = { 0.5 } } },
    { "a turn back", arc(function(t) return math.sin(pi * t) end), short, { breaks = { 0.5 } } },
    { "a circle from rest to rest", arc(function(t) return 2 * pi * t * t * (3 - 2 * t) end),
      shape.disk(0, 1), { closed = true } },
    { "a graph with square roots", function(t) return C(2 * t - 1, 2 * math.sqrt(t - t * t)) end,
      shape.arc(0, 1, 0, pi) },
    { "a square", function(t)
        local k = math.floor(4 * t) + 1
        return corners[k] + (corners[k + 1] - corners[k]) * (4 * t % 1)
      end, shape.polygon({ 0, 1, { 1, 1 }, { 0, 1 } }),
      { closed = true, breaks = { 0, 0.25, 0.5, 0.75, 1 } } },
    { "a tent 2e-6 wide", function(t) return C(t, 0.9 * math.max(0, 1 - math.abs(t - 0.7) / 1e-6)) end,
      shape.polyline({ 0, 0.7 - 1e-6, { 0.7, 0.9 }, 0.7 + 1e-6, 1 }),
      { breaks = { 0.7 - 1e-6, 0.7, 0.7 + 1e-6 } } },
  }
  for _, case in ipairs(cases) do
    it(case[1], function()
      local base = C(1.6, 0.9)
      local D = domain.new({ outside = shape.curve(case[2], case[4]), base = base })
      local twin = domain.new({ outside = case[3], base = base })
      for _, question in ipairs({ solve.g, solve.h }) do
        honest(question(twin, 1.15, { tol = 1e-12 }), 1e-12, question(D, 1.15, { tol = 1e-9 }))
      end
    end)
  end

  it("a NACA section, three ways", function()
    local linear = naca(function(t)
      return math.abs(1 - 2 * t)
    end)
    local right, about = solve.capacity(shape.curve(linear, { closed = true, breaks = { 0.5 } }))
    for _, breaks in ipairs({ {}, { 0.5 } }) do
      local capacity, info = solve.capacity(shape.curve(cosine_naca, { closed = true, breaks = breaks }))
      honest(1, about.error, capacity / right, info)
    end
  end)
end)

describe("a cusp and the capture circle:", function()
  local foil = domain.new({ outside = image(airfoil(C(-0.08, 0.2), 2)), base = C(2.5, 1.9) })

  it("g rises as the circle passes the tip, and agrees with a mirror image", function()
    local mirrored = domain.new({ outside = image(airfoil(C(-0.08, -0.2), 2)), base = C(2.5, -1.9) })
    local last, tip = 0, C(0.5, 1.9):abs()
    for _, r in ipairs({ tip * (1 + 1e-6), 1.1 * tip, 7 }) do
      local g, info = solve.g(foil, r)
      honest(g, info.error, solve.g(mirrored, r))
      assert.is_true(g > last)
      last = g
    end
  end)

  it("the walk agrees", function()
    local g, info = solve.g(foil, 2.5, { method = "walk", tol = 0.01 })
    near(g, solve.g(foil, 2.5), 2 * info.error)
  end)

  it("the outline reaches the tip", function()
    local outline = require("gfun.core").picture.outline(foil, -3, 6, -2, 5, 500, 2.5)
    local farthest = -math.huge
    for k = 1, #outline.reached, 2 do
      farthest = outline.reached[k] > farthest and outline.reached[k] or farthest
    end
    near(farthest, 2, 1e-12)
  end)
end)

describe("the integral equation at a cusp:", function()
  ---@param D gfun.domain
  ---@param r number
  local function agrees_with_green(D, r)
    local right, info = solve.g(D, r)
    honest(right, info.error, solve.g(D, r, { method = "neumann" }))
  end

  it("neumann takes an airfoil that the circle crosses or encloses", function()
    local D = domain.new({ outside = image(airfoil(C(-0.08, 0.2), 2)), base = C(2.5, 1.9) })
    agrees_with_green(D, 2.2)
    agrees_with_green(D, 7)
  end)

  it("neumann takes the inside of the cardioid", function()
    agrees_with_green(domain.new({ inside = image(cycloid(-1)), base = C(-0.3, 0.1) }), 0.9)
  end)

  it("map.riemann inverts the maps onto the cardioid and the nephroid", function()
    for cusps = 1, 2 do
      local phi = cycloid(-cusps)
      local f, info = map.riemann(domain.new({ inside = image(phi, cusps) }))
      for _, w in ipairs({ C(0.3, 0.4), C(-0.9), C(0.999), polar(0.999, 1e-3) }) do
        honest(0, 1e-12, (f(phi(w)) - w):abs(), info)
      end
    end
  end)

  it("map.riemann sees a spike, as Green's function does", function()
    local E = shape.curve(function(t)
      return polar(1 + 1e-3 * math.exp(-((t - 0.3137) / 1e-4) ^ 2), 2 * pi * t)
    end, { closed = true })
    local D, z = domain.new({ inside = E }), polar(0.9, 2)
    local G, about = solve.green(D)
    local f, info = map.riemann(D)
    honest(math.exp(-G(z)), about.error, f(z):abs(), info)
  end)
end)

describe("a narrow spike", function()
  it("is found wherever it is, if it is 1e-4 wide", function()
    for k = 1, 12 do
      local at = k * 0.6180339887 % 1
      local E = shape.curve(function(t)
        local x = (t - at) / 5e-5
        return C(k % 2 == 0 and t or t * t, math.abs(x) < 1 and 0.01 * (1 - x * x) ^ 8 or 0)
      end)
      near(select(4, E:bounds()), 0.01, 1e-12)
    end
  end)

  it("is seen by the solver", function()
    local function spiked(t)
      return C(t, 0.3 * math.exp(-((t - 0.3137) / 1e-4) ^ 2))
    end
    local right, about = solve.capacity(shape.curve(spiked, { breaks = { 0.313, 0.3137, 0.3144 } }))
    local capacity, info = solve.capacity(shape.curve(spiked))
    honest(1, about.error, capacity / right, info)
    local needle = solve.capacity(shape.slit(0, 1) | shape.slit(0.3137, { 0.3137, 0.3 }))
    near(capacity, needle, 1e-4)
  end)
end)

describe("shape.curve", function()
  local function vee(t)
    return C(t, math.abs(t - 0.3))
  end

  it("takes a thin horn for a simple curve, with its inside on the right side", function()
    local D = domain.new({ inside = shape.curve(horn, { closed = true }), base = C(0.5, 0.25) })
    assert.is_true(D:contains(C(0.01, 1e-4)))
    assert.is_false(D:contains(C(0.01, 2e-4)))
  end)

  it("leaves outside the points that are nearest to the tip of a horn", function()
    for k = 1, 6 do
      local turn = polar(1 + k, k)
      local E = shape.curve(function(t)
        return turn * (horn(t) + C(k, 1))
      end, { closed = true })
      for _, x in ipairs({ -1e-8, 0, 1e-8, 2e-8 }) do
        near(domain.new({ outside = E, base = turn * C(k + x, 0.8) }):distance(), 0.2 * (1 + k), 1e-12)
        near(domain.new({ outside = E, base = turn * C(k + x, 1.2) }):distance(), 0.2 * (1 + k), 1e-12)
      end
    end
  end)

  it("has a fingerprint that takes in its breaks", function()
    local path = os.tmpname()
    os.remove(path)
    local function sweep(breaks)
      local D = domain.new({ outside = shape.curve(horn, { breaks = breaks }), base = -1 })
      return solve.sweep(D, { 0.5 }, { checkpoint = path })
    end
    sweep(nil)
    sweep({ 0, 1 })
    fails(function()
      sweep({ 0.5 })
    end, "another problem")
    os.remove(path)
  end)

  local cases = {
    { "option 'breaks' must be a table", vee, 0.3 },
    { "breaks[2] must be a number", vee, { 0.3, "0.5" } },
    { "breaks[1] must be finite", vee, { 0 / 0 } },
    { "option 'breaks'", vee, { t = 0.3 } },
    { "t = 1.5 must lie between 0 and 1", vee, { 0.3, 1.5 } },
    { "0.3 follows 0.6", vee, { 0.6, 0.3 } },
    { "0.3 follows 0.3", vee, { 0.3, 0.3 } },
    { "not smooth near t = 0.3:", vee, { 0.301 } },
    { "jumps by 1 at the break t = 0.5", function(t) return C(t, t < 0.5 and 0 or 1) end, { 0.5 } },
    { "cusp, near t = 0.4 (give", function(t) return C((t - 0.4) ^ 2, (t - 0.4) ^ 3) end, { 0.7 } },
    { "stops", function(t) return C(math.min(t, 0.5), 0) end, { 0.5 } },
    { "crosses itself", function(t) return C(math.sin(pi * t), 0) end, { 0.5 }, true },
    { "crosses itself", function(t)
        local s = math.sin(pi * t)
        return C(s, s * s * (1 + 0.05 * (s - 0.2) * math.cos(pi * t)))
      end, {}, true },
  }
  for _, case in ipairs(cases) do
    it("says: " .. case[1], function()
      fails(function()
        shape.curve(case[2], { breaks = case[3], closed = case[4] })
      end, case[1])
    end)
  end
end)
