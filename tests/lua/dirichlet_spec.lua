local support = require("support")
local near = support.near

local pi, complex = math.pi, gfun.complex
local disk = domain.new({ inside = shape.disk(0, 1) })
local square = domain.new({ inside = shape.polygon({ 0, 1, { 1, 1 }, { 0, 1 } }), base = { 0.5, 0.5 } })

local function holds(right, z, u, info)
  assert.is_true(info.converged)
  near(u(z), right, info.error + 1e-15)
end

-- Runs a script by itself, and gives what it prints and what it warns.
local function run(script)
  return support.shell(support.gfun .. " -e " .. support.quote(script))
end

describe("solve.dirichlet", function()
  it("finds every kink of a table, whose mean is the value at the centre", function()
    local n, values, mean = 60, {}, 0
    math.randomseed(1)
    for k = 0, n - 1 do
      values[k] = math.random()
      mean = mean + values[k] / n
    end
    holds(mean, 0, solve.dirichlet(disk, function(z)
      local place = z:arg() / (2 * pi) * n
      local k = math.floor(place)
      return values[k % n] + (place - k) * (values[(k + 1) % n] - values[k % n])
    end))
  end)

  it("finds a kink where a closed curve starts", function()
    holds(2 / pi, 0, solve.dirichlet(disk, function(z)
      return math.abs(z.im)
    end))
  end)

  it("finds a narrow step, a steep slope and a square root", function()
    holds(2e-4 / pi, 0, solve.dirichlet(disk, function(z)
      return math.abs(z:arg() - 1) < 2e-4 and 1 or 0
    end))
    holds(0, 0, solve.dirichlet(disk, function(z)
      return z.re / math.sqrt(1e-12 + z.re ^ 2)
    end))
    local function root(z)
      return (1 - z):sqrt().re
    end
    holds(root(complex(0.9, 0.1)), { 0.9, 0.1 }, solve.dirichlet(disk, root, { tol = 1e-7 }))
  end)

  it("takes a side that is picked out by any small threshold", function()
    for _, threshold in ipairs({ 1e-15, 1e-12, 1e-9 }) do
      holds(0.25, square.base, solve.dirichlet(square, function(z)
        return math.abs(z.im - 1) < threshold and 1 or 0
      end, { tol = 1e-8 }))
    end
  end)

  it("gives an error that holds for values that cannot be resolved", function()
    local out, warning = run([[
      local D = domain.new({ inside = shape.halfplane(0, 1), base = { 0, 1 } })
      local u, info = solve.dirichlet(D, function(z) return math.cos(z.re) end)
      local function miss(x, y) return math.abs(u({ x, y }) - math.cos(x) * math.exp(-y)) end
      print(info.converged, miss(0, 1) < 1e-3, miss(1e7, 1e-3) <= info.error)]])
    assert.equal("false\ttrue\ttrue\n", out)
    assert.matches("was not met", warning)
  end)

  it("keeps the digits that noisy values have", function()
    local u, info = solve.dirichlet(disk, function(z)
      return z.re + 1e-8 * math.random()
    end, { tol = 1e-5 })
    holds(0.5, 0.5, u, info)
  end)

  it("reads every part of a group", function()
    local E = family.dust(6)
    local D, k = domain.new({ outside = E }), 0
    for part in E:parts() do
      k = k + 1
      if k == 1366 then
        holds(solve.measure(D, part, { tol = 1e-12 }), 0, solve.dirichlet(D, function(z)
          return (z - part.center):abs() < 1.01 * part.radius and 1 or 0
        end, { tol = 1e-8 }))
      end
    end
  end)

  it("says so where there are too many parts to read", function()
    local out, warning = run([[
      local D = domain.new({ outside = family.cantor(30) })
      print(select(2, solve.dirichlet(D, function(z) return z.re end)).unread)
      print(select(2, solve.dirichlet(D, function(z) return z.re == 1.1 and 1 or 0 end)).converged)]])
    assert.equal("1073741824\nfalse\n", out)
    assert.matches("could not be read on each of", warning)
  end)
end)
