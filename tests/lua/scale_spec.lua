local support = require("support")
local near, flattened = support.near, support.flattened

local function converged(value, info)
  assert.is_true(info.converged)
  return value
end

local function uniform(low, high)
  return low + (high - low) * math.random()
end

-- Turned, reflected and unequal copies, with other ratios at each level; some overlap.
local function random_recursion(seed)
  math.randomseed(seed)
  local seeds = { shape.slit(-1, 1), shape.disk(0, 1), shape.polygon({ 1, gfun.i, -1, -gfun.i }) }
  local E, on_a_line = seeds[seed % 3 + 1], seed % 2 == 0
  for _ = 1, seed % 3 == 2 and 4 or 6 do
    local a, b = uniform(0.2, 0.45), uniform(0.2, 0.45)
    local turn = gfun.polar(1, on_a_line and 0 or uniform(0, 7))
    E = E * turn * a - (1 - a) | -E:conj() * b + (1 - b)
  end
  return E * gfun.polar(1, uniform(0, 7)) + 2
end

describe("shared nodes", function()
  it("give the capacity of the Cantor set of level 32", function()
    near(converged(solve.capacity(family.cantor(32) - 1, { tol = 1e-12 })), 0.220949102202899, 1e-12)
  end)

  -- dirichlet takes no clusters in so small a set, so it gives the dense solver's field.
  it("agree with a flat list and with the dense solver", function()
    for seed = 1, 6 do
      local E = random_recursion(seed)
      local shared, flat = domain.new({ outside = E }), domain.new({ outside = flattened(E) })
      for _, r in ipairs({ uniform(1.5, 2.5), 3.5 }) do
        near(converged(solve.g(shared, r)), converged(solve.g(flat, r)), 2e-10)
        near(converged(solve.h(shared, r)), converged(solve.h(flat, r)), 2e-10)
      end
      local wall = shape.disk(0, 3.5)
      local dense = converged(solve.dirichlet(domain.new({ outside = E, inside = wall }), function(z)
        return z:abs() < 3.4 and 1 or 0
      end))
      local u = converged(solve.field(shared, 3.5))
      near(solve.g(shared, 3.5), dense(0), 2e-10)
      for part in E:parts() do
        local z = (part.center or part.points[1]) + gfun.polar(10 ^ uniform(-4, -1), uniform(0, 7))
        if shared:contains(z) then
          near(u(z), dense(z), 2e-10)
        else
          assert.is_nil(u(z) or dense(z))
        end
      end
    end
  end)

  it("are opened where copies touch", function()
    local E = shape.slit(1, 2)
    for _ = 1, 7 do
      E = (E + 1) / 2 | (E + 2) / 2
    end
    near(
      converged(solve.g(domain.new({ outside = E }), 1.7)),
      solve.g(domain.new({ outside = shape.slit(1, 2) }), 1.7),
      2e-10
    )
  end)

  it("serve h, measure and fields at level 32", function()
    local inner = family.cantor(31)
    local left = (inner + 2) / 3
    local D = domain.new({ outside = left | (inner + 4) / 3 })
    near(converged(solve.measure(D, left)), converged(solve.h(D, 1.5)), 2e-10)
    near(
      converged(solve.measure(D, shape.halfplane({ 1.25, -1 }, { 1.25, 1 }))),
      converged(solve.h(D, 1.25)),
      2e-10
    )
    for _, part in ipairs({ shape.slit(1, 1.5), (family.cantor(31) + 2) / 3 }) do
      near(converged(solve.measure(D:with_base(1.5), part)), 0.5, 1e-10)
    end
    local u = converged(solve.field(D, 1.25))
    near(u(0), 0.064295863902442, 1e-10)
    near(u(1), 1, 1e-10)
    near(converged(solve.green(D))(3), converged(solve.green(D:with_base(3)))(0), 2e-10)
  end)
end)

describe("solve.dirichlet on shared nodes", function()
  it("takes smooth values on a line, and harmonic ones on a dust", function()
    local D = domain.new({ outside = family.cantor(32) })
    local left = converged(solve.dirichlet(D, function(z)
      return z.re < 1.5 and 1 or 0
    end))
    near(left(0), solve.h(D, 1.5), 2e-10)
    local function f(z)
      return math.log(((z + 1) / z):abs())
    end
    for _, domain_of in ipairs({ D, domain.new({ outside = family.dust(9) }) }) do
      local z = gfun.complex(1.1, 0.3)
      local poles = solve.green(domain_of)(z) - solve.green(domain_of:with_base(-1))(z)
      near(converged(solve.dirichlet(domain_of, f))(z), f(z) - poles, 3e-10)
    end
  end)
end)

describe("the fast solver", function()
  it("has the capacity of a regular polygon of many sides", function()
    local n, points = 600, {}
    for k = 1, n do
      points[k] = gfun.polar(1, 2 * math.pi * k / n)
    end
    -- Gamma(1 + 1/n) / (Gamma(1 + 2/n) Gamma(1 - 1/n)), in powers of 1 / n.
    local zeta2, zeta3, zeta4 = math.pi ^ 2 / 6, 1.2020569031595943, math.pi ^ 4 / 90
    local value = converged(solve.capacity(shape.polygon(points)))
    near(value, math.exp(-2 * zeta2 / n ^ 2 + 2 * zeta3 / n ^ 3 - 4 * zeta4 / n ^ 4), 1e-10)
  end)

  it("gives the same digits on any number of threads", function()
    local function g(threads)
      local D = domain.new({ outside = family.lattice(24) })
      return converged(solve.g(D, 60, { threads = threads, tol = 1e-8 }))
    end
    assert.equal(g(1), g(3))
  end)
end)
