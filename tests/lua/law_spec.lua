local near = require("support").near

local TOL = 1e-9
local options = { tol = TOL }

local function uniform(low, high)
  return low + (high - low) * math.random()
end

-- Disks, slits and triangles that may overlap, none within 0.3 of the base.
local function draw(count)
  local parts = {}
  for k = 1, count do
    local c, size = gfun.polar(uniform(1.2, 3), uniform(0, 7)), gfun.polar(uniform(0.1, 0.9), uniform(0, 7))
    local kinds = { shape.disk(0, 1), shape.slit(-1, 1), shape.polygon({ 1, { 0, 1 }, { -0.6, -0.5 } }) }
    parts[k] = kinds[math.random(#kinds)] * size + c
  end
  return parts
end

local function g(E, r, base)
  return (solve.g(domain.new({ outside = E, base = base }), r, options))
end

local function h(E, r, base)
  return (solve.h(domain.new({ outside = E, base = base }), r, options))
end

local function for_seeds(check)
  return function()
    for seed = 1, 6 do
      math.randomseed(seed)
      local parts = draw(math.random(2, 4))
      check(shape.union(parts), uniform(1.5, 3.5), parts)
    end
  end
end

describe("the laws", function()
  it(
    "g <= h, and both grow with r",
    for_seeds(function(E)
      local s = solve.sweep(
        domain.new({ outside = E }),
        { from = 0, to = 4.5, n = 12 },
        { tol = TOL, h = true }
      )
      assert.same({ 0, 0 }, { s.g[1], s.h[1] })
      near(s.h[#s], 1, TOL)
      for k = 2, #s do
        assert.is_true(s.g[k] >= s.g[k - 1] - 2 * TOL and s.h[k] >= s.h[k - 1] - 2 * TOL)
        assert.is_true(s.g[k] <= s.h[k] + 2 * TOL)
      end
    end)
  )

  -- Values are clamped to [0, 1], so only a sum of shares can show a total above 1.
  it(
    "the measures on the two sides of a line sum to 1",
    for_seeds(function(E)
      local xmin, _, xmax = E:bounds()
      local D, x = domain.new({ outside = E }), gfun.complex((xmin + xmax) / 2, 0)
      local left = solve.measure(D, shape.halfplane(x, x + gfun.i), options)
      assert.is_true(left > TOL and left < 1 - TOL)
      near(left + solve.measure(D, shape.halfplane(x + gfun.i, x), options), 1, 2 * TOL)
    end)
  )

  it(
    "a similarity or a reflection changes nothing",
    for_seeds(function(E, r)
      local a, b = gfun.polar(10 ^ uniform(-9, 9), uniform(0, 7)), gfun.polar(uniform(0, 100), uniform(0, 7))
      for _, f in ipairs({ g, h }) do
        near(f((E:conj() + b) * a, r * a:abs(), a * b), f(E, r), 2 * TOL)
      end
    end)
  )

  it(
    "neither the order of a union nor a part given twice changes anything",
    for_seeds(function(E, r, parts)
      local shuffled = parts[1]
      for k = #parts, 1, -1 do
        shuffled = shuffled | (parts[k] + 1) * 3 / 3 - 1
      end
      near(g(shuffled, r), g(E, r), 2 * TOL)
      near(h(shuffled, r), h(E, r), 2 * TOL)
    end)
  )

  it(
    "g ignores what lies beyond r, and grows with the set",
    for_seeds(function(E, r)
      near(g(E | shape.disk(gfun.polar(r + 1.001, uniform(0, 7)), 1), r), g(E, r), 2 * TOL)
      assert.is_true(g(E | shape.slit(0.25, { 0.25, 0.2 }), r) > g(E, r) + 1e-3)
    end)
  )

  it(
    "what is hidden from the base does not count",
    for_seeds(function(E, r)
      local box = shape.polyline({ { -4, 1 }, { -4, 2 }, { -5, 2 }, { -5, 1 }, { -4, 1 } })
      local hidden = shape.disk({ -4.5, 1.5 }, 0.3) | shape.slit({ -4.9, 1.1 }, { -4.2, 1.2 })
      near(g(E | box | hidden, r + 2), g(E | box, r + 2), 2 * TOL)
      near(h(E | box | hidden, 4.7), h(E | box, 4.7), 2 * TOL)
    end)
  )

  it(
    "in a bounded domain both are 1 from the farthest point on",
    for_seeds(function(E)
      local D = domain.new({ outside = E, inside = shape.disk(0.5, 4) })
      assert.same({ 1, 1 }, { (solve.g(D, 4.5)), (solve.h(D, 4.5)) })
      assert.is_true(solve.g(D, 4.4) < 1)
    end)
  )
end)
