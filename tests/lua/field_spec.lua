local support = require("support")
local near, fails = support.near, support.fails

local pi, complex = math.pi, gfun.complex
local square = shape.polygon({ 0, 1, { 1, 1 }, { 0, 1 } })

local function converged(value, info)
  assert.is_true(info.converged)
  return value
end

describe("solve.capacity", function()
  it("has the classical values", function()
    near(converged(solve.capacity(square)), 0.5901702995080481, 1e-10) -- Gamma(1/4)^2 / (4 pi^1.5)
    near(
      converged(solve.capacity(shape.polygon({ -1, 1 }, { through = { [2] = gfun.i } }))),
      4 / 3 ^ 1.5,
      1e-10
    )
    near(converged(solve.capacity(shape.ellipse(3, 2, 0.5, 1))), 1.25, 1e-10)
    near(converged(solve.capacity(shape.arc(0, 1, 0, 2))), math.sin(0.5), 1e-10)
    assert.equal(0, (solve.capacity(shape.union({}))))
  end)

  it("is right where it is 1, and at any scale or place", function()
    for _, E in ipairs({ shape.disk(0, 1), shape.slit(-2, 2) }) do
      for _, scale in ipairs({ 1, 1e9, 1e-9 }) do
        near(converged(solve.capacity(E * scale + 1e6)) / scale, 1, 1e-10)
      end
    end
  end)

  it("refuses an unbounded shape", function()
    fails(function()
      solve.capacity(shape.ray(0, 0))
    end, "unbounded")
  end)
end)

describe("solve.measure", function()
  it("solves problem 10 of the SIAM 100-digit challenge", function()
    local D = domain.new({ inside = shape.polygon({ { -5, -0.5 }, { 5, -0.5 }, { 5, 0.5 }, { -5, 0.5 } }) })
    local side = shape.slit({ 5, -0.5 }, { 5, 0.5 })
    near(converged(solve.measure(D, side | -side, { tol = 1e-13 })), 3.8375879792512e-7, 1e-13)
  end)

  it("takes any shape as the part", function()
    local D = domain.new({ inside = shape.disk(0, 1) })
    near(solve.measure(D, shape.arc(0, 1, -1, 2)), 3 / (2 * pi), 1e-10)
    near(solve.measure(D, shape.wedge(0, 1, 2) | shape.wedge(0, 1.5, 3)), 1 / pi, 1e-10)
    near(solve.measure(D, shape.disk(1, 1)), 1 / 3, 1e-10)
    near(solve.measure(D, shape.disk(0, 1)), 1, 1e-10)
    near(solve.measure(D, shape.slit(-2, 2) | shape.disk(0, 0.5)), 0, 1e-10)
  end)

  it("sums to 1 over the parts, and is h on a disk about the base", function()
    local parts = { square + 1, shape.ellipse({ 0, 2 }, 1, 0.3, 0.2), shape.ray(-1, 3) }
    local D, total = domain.new({ outside = shape.union(parts) }), 0
    for _, part in ipairs(parts) do
      total = total + converged(solve.measure(D, part))
    end
    near(total, 1, 3e-10)
    near(solve.measure(D, shape.disk(0, 1.9)), solve.h(D, 1.9), 2e-10)
  end)
end)

describe("the two walls of a thin channel", function()
  it("share their measure rightly, or say that they may not", function()
    local walls =
      { shape.ray(1 + gfun.i, 0), shape.slit({ 1, 1e-8 }, { 2, 1e-8 }), shape.slit({ 1, 1e-3 }, { 2, 1e-3 }) }
    for k, wall in ipairs(walls) do
      local value, info = solve.measure(domain.new({ outside = wall | wall:conj() }), wall, { tol = 1e-9 })
      near(value, 0.5, info.error)
      assert.is_true(info.converged or k < 3 and info.error < 1e-3)
    end
  end)

  it("do not spoil h, however many run to infinity", function()
    local rays = shape.ray(1 + gfun.i, 0) | shape.ray(2 + 3 * gfun.i, 0)
    local h = converged(solve.h(domain.new({ outside = rays | rays:conj() }), 4))
    near(converged(solve.h(domain.new({ outside = (rays | rays:conj()) * gfun.polar(1, 1) }), 4)), h, 2e-10)
  end)
end)

describe("solve.dirichlet", function()
  it("finds narrow bumps and steps, and follows fast waves", function()
    local D = domain.new({ inside = shape.disk(0, 1) })
    local means = {
      [function(z)
        return math.abs(z:arg() - 1) < 1e-3 and 1 or 0
      end] = 1e-3 / pi,
      [function(z)
        return math.exp(-((z:arg() - 1) / 1e-3) ^ 2)
      end] = 1e-3 / 2 / math.sqrt(pi),
      [function(z)
        return math.max(0, 1 - math.abs(z:arg() - 1) / 0.02)
      end] = 0.01 / pi,
      [function(z)
        return (z ^ 40).re ^ 2
      end] = 0.5,
    }
    for f, mean in pairs(means) do
      near(converged(solve.dirichlet(D, f))(0), mean, 1e-10)
    end
  end)

  it("has the L-shape value of Gopal and Trefethen", function()
    local D = domain.new({
      inside = shape.polygon({ 0, 2, { 2, 1 }, { 1, 1 }, { 1, 2 }, { 0, 2 } }),
      base = { 0.5, 0.5 },
    })
    local u = converged(solve.dirichlet(D, function(z)
      return z.re ^ 2
    end))
    near(u({ 0.99, 0.99 }), 1.0267919261073, 1e-10)
    assert.is_nil(u({ 1.5, 1.5 }))
  end)

  it("is right near a side, on it and at a corner", function()
    local u = converged(solve.dirichlet(domain.new({ inside = square, base = { 0.5, 0.5 } }), function(z)
      return z.re
    end))
    for _, z in ipairs({ { 0.3, 1e-10 }, { 1 - 1e-10, 0.4 }, { 0.3, 0 }, { 1, 0.7 }, { 1, 1 }, { 0, 0 } }) do
      near(u(z), z[1], 1e-10)
    end
  end)

  it("gives the bounded solution outside a set", function()
    local function f(z)
      return 3 + (1 / (z - 2)).im + math.log(((z - 2.1) / (z + 2)):abs())
    end
    local u = converged(
      solve.dirichlet(domain.new({ outside = shape.ellipse(2, 1, 0.5, 1) | square - complex(2.5, 0.5) }), f)
    )
    for _, z in ipairs({ complex(0, 0), complex(3, 3), complex(1e8, 0), complex(-1.5, 0.2) }) do
      near(u(z), f(z), 1e-10)
    end
  end)

  it("takes values that jump", function()
    local u = converged(solve.dirichlet(domain.new({ inside = shape.disk(0, 1) }), function(z)
      return z.im > 0.1 and 1 or 0
    end))
    near(u(0), math.acos(0.1) / pi, 1e-10)
    u = converged(solve.dirichlet(domain.new({ inside = shape.halfplane(0, 1), base = gfun.i }), function(z)
      return z.re < 0.3 and 1 or 0
    end))
    near(u({ 0.3001, 0.0002 }), math.atan(2) / pi, 1e-10)
    u = converged(solve.dirichlet(domain.new({ inside = square, base = { 0.5, 0.5 } }), function(z)
      return z.im <= 0 and 1 or 0
    end))
    near(u({ 0.5, 0.5 }), 0.25, 1e-10)
  end)

  it("reports a function that fails, or that it cannot take", function()
    local D = domain.new({ inside = shape.disk(0, 1) })
    for text, f in pairs({
      ["f failed at z"] = error,
      ["returned a complex"] = gfun.complex,
      ["returned nil"] = function() end,
    }) do
      fails(function()
        solve.dirichlet(D, f)
      end, text)
    end
    local wall = shape.halfplane({ 0, 1 }, { 1, 1 })
    fails(function()
      solve.dirichlet(domain.new({ outside = wall | -wall }), function(z)
        return z.im
      end)
    end, "different limits")
  end)
end)

describe("solve.green", function()
  it("has the closed forms of a disk and a half-plane", function()
    local G = converged(solve.green(domain.new({ inside = shape.disk(0, 1), base = 0.3 })))
    near(G(-0.5), math.log(1.15 / 0.8), 1e-10)
    near(G(1), 0, 1e-10)
    assert.same({ math.huge }, G({ 0.3, 2, 3 }))
    G = converged(solve.green(domain.new({ outside = shape.halfplane(1, 0), base = gfun.i })))
    near(G({ 3, 3 }), math.log(25 / 13) / 2, 1e-10)
  end)

  it("is symmetric", function()
    local D, z = domain.new({ outside = square + 1 | shape.arc(0, 2, 2, 4) }), complex(-2.1, 0.4)
    near(solve.green(D)(z), solve.green(D:with_base(z))(0), 2e-10)
  end)
end)

describe("solve.field", function()
  it("is g at the base of every reference domain", function()
    for _, case in ipairs(require("values")) do
      local D, pair = case.domain(), case.g[case.group == "many" and #case.g or 1]
      if not case.name:find("cloud") then
        near(converged(solve.field(D, pair[1]))(D.base), pair[2], 1e-10, case.name)
      end
    end
  end)

  it("has the closed form of a lens, up to the points where it jumps", function()
    local u = converged(solve.field(domain.new({ outside = shape.halfplane({ 3, 1 }, 3) }), 5))
    local top, bottom = complex(3, 4), complex(3, -4)
    local function angle(z)
      return ((z - top) / (z - bottom)):arg() % (2 * pi)
    end
    for _, z in ipairs({
      complex(1, 1),
      complex(3 - 1e-12, 1),
      complex(-5, 0),
      top - complex(2 ^ -20, 2 ^ -20),
    }) do
      near(u(z), (angle(z) - angle(complex(-5, 0))) / (pi - angle(complex(-5, 0))), 1e-10)
    end
  end)

  it("converges at and next to a tangency", function()
    local D = domain.new({ outside = shape.disk(1, 0.4) })
    for _, r in ipairs({ 1.4, 1.4 + 1e-10, 1.4 - 1e-10, 1.3999 }) do
      near(converged(solve.field(D, r))(0), solve.g(D, r), 2e-10)
    end
  end)

  it("is nil outside the captured region", function()
    local u = solve.field(domain.new({ outside = shape.slit({ 1, -3 }, { 1, 3 }) | shape.disk(-1, 0.5) }), 2)
    local values = u({ 0.9, 1.1, -1, { 0, 2.1 }, 1 })
    assert.is_true(values[1] > 0.8 and values[2] == nil and values[3] == nil and values[4] == nil)
    near(values[5], 1, 1e-10)
    assert.same({ 0, 2 }, { solve.field(u.domain, 0)(0), u.r })
    assert.equal(1, solve.field(domain.new({ inside = shape.disk(0, 1) }), 1)(0.5))
  end)

  it("is the same on many points as on one", function()
    local u, points = solve.field(domain.new({ outside = family.spiral(10) }), 10.1), {}
    for k = 1, 20000 do
      points[k] = gfun.polar(10.1 * k / 20000, k)
    end
    local values = u(points)
    for k = 1, #points, 97 do
      if u.domain:contains(points[k]) then
        near(values[k], u(points[k]), 1e-11)
      else
        assert.is_nil(values[k] or u(points[k]))
      end
    end
  end)
end)
