-- Polygons of hundreds of sides, against closed forms and against the same set with few sides.
local ball = require("stress.ball")
local draw = require("stress.draw")

local ULP, i = 2 ^ -52, gfun.i

-- Riemann's zeta at 2 to 9.
local ZETA = { [2] = math.pi ^ 2 / 6, [3] = 1.2020569031595943, [4] = math.pi ^ 4 / 90,
  [5] = 1.0369277551433699, [6] = math.pi ^ 6 / 945, [7] = 1.0083492773819228, [8] = math.pi ^ 8 / 9450,
  [9] = 1.0020083928260822 }

---The regular polygon of n sides in the unit circle has the capacity
---    n sin(pi x) G(1 + x)^2 / (pi G(1 + 2 x)),
---where x = 1 / n and G is Euler's gamma (Polya and Szego). The logarithm of the ratio of gammas is the sum
---of zeta(k) (-x)^k (2 - 2^k) / k from k = 2, of which eight terms suffice for n >= 100.
---@param n integer
---@return Ball
local function regular_capacity(n)
  local sum = 0
  for k = 9, 2, -1 do
    sum = sum + ZETA[k] * (-1 / n) ^ k * (2 - 2 ^ k) / k
  end
  return ball(n * math.sin(math.pi / n) / math.pi * math.exp(sum), 8 * ULP)
end

local cases = {}

-- The vertices are rounded, which moves the measure of the sides between two of them by a few roundings.
cases.regular = {
  seeds = 20,
  run = function(trial)
    local n, turn = math.random(100, 600), draw.uniform(0, 7)
    local points = draw.list(n, function(k)
      return gfun.polar(1, turn + 2 * math.pi * k / n)
    end)
    local E, sides = shape.polygon(points), math.random(n - 1)
    trial.about = ("%d of %d sides"):format(sides, n)
    trial:expect(regular_capacity(n), "capacity", E)
    local chain = shape.polyline(table.move(points, 1, sides + 1, 1, {}))
    trial:expect(ball(sides / n, 32 * ULP), "measure", domain.new({ inside = E }), chain)
  end,
}

-- The boundary values are those of log|z - pole|, which is harmonic inside.
cases.wavy = {
  seeds = 20,
  run = function(trial)
    local n, petals, ripples = math.random(100, 600), math.random(2, 7), math.random(10, 45)
    local depth, jitter = draw.uniform(0, 0.4), draw.pick({ 0, draw.uniform(0, 2 / n) })
    local D = domain.new({ inside = shape.polygon(draw.list(n, function(k)
      local t = 2 * math.pi * k / n
      local wave = depth * math.cos(petals * t) + 0.05 * math.sin(ripples * t)
      return gfun.polar(1 + wave + jitter * math.random(), t)
    end)) })
    local pole = draw.direction() * draw.uniform(1.5, 3)
    local function f(z)
      return math.log((z - pole):abs())
    end
    local points = draw.list(12, function()
      local z = gfun.polar(draw.uniform(0, 1.4), draw.uniform(0, 7))
      return D:contains(z) and z or nil
    end)
    trial.about = ("%d sides, %d petals and %d ripples"):format(n, petals, ripples)
    trial:expect_field(function(z)
      return ball(f(z), 8 * ULP)
    end, points, "dirichlet", D, f)
  end,
}

-- The coordinates are dyadic, so the sides of a quadrilateral are cut exactly.
cases.cut_sides = {
  seeds = 20,
  run = function(trial)
    local corners = draw.list(4, function(k)
      return gfun.complex(draw.dyadic(0.6, 1.4), draw.dyadic(-0.3, 0.3)) * i ^ k
    end)
    local points = draw.list(4 * 256, function(k)
      local side, step = (k - 1) // 256 + 1, (k - 1) % 256
      local a, b = corners[side], corners[side % 4 + 1]
      return (step == 0 or math.random() < 0.3) and a + (b - a) * step / 256 or nil
    end)
    local where = draw.pick({ "inside", "outside" })
    local base = gfun.polar(where == "inside" and 0.2 or 1.6, draw.uniform(0, 7))
    local plain = domain.new({ [where] = shape.polygon(corners), base = base })
    local D = domain.new({ [where] = shape.polygon(points), base = base })
    trial.about = ("%s %d sides"):format(where, #points)
    for _, question in ipairs({ "g", "h" }) do
      local r = draw.uniform(table.unpack(plain:breakpoints()))
      trial:expect(trial:reference(question, plain, r), question, D, r)
    end
  end,
}

return cases
