-- What holds exactly on any domain: symmetry, measures that sum to 1, and one question as another.
local draw = require("stress.draw")
local layouts = require("stress.layouts")

local i = gfun.i

local cases = {}

---@param trial Trial
---@param kinds string[]
---@param most integer
---@return gfun.shape
---@return Placed[]
local function scattered(trial, kinds, most)
  local parts = layouts.scatter(kinds, most)
  local E, words = layouts.union(parts)
  trial.about = words
  return E, parts
end

-- Negation, conjugation and a quarter turn are exact in doubles.
cases.symmetry = {
  seeds = 500,
  run = function(trial)
    local E, way = scattered(trial, layouts.ANY, 1), gfun.polar(1, draw.uniform(0, 7))
    trial:expect(0.5, "measure", domain.new({ outside = E | -E }), shape.halfplane(0, way))
    trial:expect(0.5, "measure", domain.new({ outside = E | E:conj() }), shape.halfplane(0, 1))
    local quadrant = shape.polygon({ 0, 64 * way, 64 * way * i })
    E = scattered(trial, layouts.BOUNDED, 1)
    trial:expect(0.25, "measure", domain.new({ outside = E | -E | E * i | -E * i }), quadrant)
  end,
}

cases.measures_sum_to_one = {
  seeds = 500,
  run = function(trial)
    local E, parts = scattered(trial, layouts.ANY, 3)
    local D, a = domain.new({ outside = E }), parts[1].point - parts[1].normal * draw.gap(1e-6)
    local b = a + gfun.polar(1, draw.uniform(0, 7))
    local left, left_info = trial:solve("measure", D, shape.halfplane(a, b))
    local right, right_info = trial:solve("measure", D, shape.halfplane(b, a))
    trial:check("the sum of two sides", left, left_info.error + right_info.error, 1 - right)
  end,
}

cases.one_question_as_another = {
  seeds = 400,
  run = function(trial)
    local D = domain.new({ outside = scattered(trial, layouts.ANY, 2) })
    local r = D:distance() * (1 + 3 * draw.gap(1e-6))
    local g = trial:reference("g", D, r)
    trial:expect_field(function()
      return g
    end, { D.base }, "field", D, r)
    trial:expect(trial:reference("h", D, r), "measure", D, shape.disk(0, r))
    local walled = domain.new({ outside = D.outside, inside = shape.disk(0, r) })
    trial:expect(g, "measure", walled, D.outside)
  end,
}

cases.green_is_symmetric = {
  seeds = 400,
  run = function(trial)
    local E, parts = scattered(trial, layouts.ANY, 2)
    local D = domain.new({ outside = E })
    local z = layouts.points(D, parts, 1e-6)[2] or gfun.complex(0.01)
    local G = trial:reference("green", D)
    trial:expect_field(function()
      return G(z)
    end, { D.base }, "green", D:with_base(z))
  end,
}

-- Beside a straight wall, Green's function is that of the set with its mirror image, at z less at conj z.
cases.reflection = {
  seeds = 250,
  run = function(trial)
    local part = layouts.part(layouts.BOUNDED, i * draw.gap(1e-6), -i * draw.gap(1e-3))
    local E, base = part.shape, gfun.complex(draw.sign() * 4, draw.uniform(0.1, 2))
    local D = domain.new({ outside = E | shape.halfplane(1, 0), base = base })
    local G = trial:reference("green", domain.new({ outside = E | E:conj(), base = base }))
    local points = layouts.points(D, { part }, 1e-9)
    points[1], trial.about = base + 1, part.kind
    trial:expect_field(function(z)
      return G(z) - G(z:conj())
    end, points, "green", D)
  end,
}

-- The circle passes just outside a corner.
cases.neumann_as_green = {
  seeds = 100,
  run = function(trial)
    local part = layouts.facing_part({ "polygon", "lens" })
    local D = domain.new({ outside = part.shape })
    local r = draw.pick(part.corners):abs() * (1 + draw.scale(1e-9, 0.1))
    trial.about, trial.tol = part.kind, math.max(trial.tol, 1e-10)
    local g, info = trial:call(solve.g, { method = "neumann", tol = trial.tol }, D, r)
    trial:check("g by neumann", g, info.error, trial:reference("g", D, r))
  end,
}

return cases
