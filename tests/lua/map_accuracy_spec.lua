-- The maps keep their promises where they are least smooth: at corners, cusps and tips.
local support = require("support")
local complex, polar, i, pi = gfun.complex, gfun.polar, gfun.i, math.pi

---@param z gfun.complex
---@param w gfun.complex|number
---@param tol number
local function close(z, w, tol)
  support.near((z - w):abs(), 0, tol, ("the distance of %s from %s"):format(z, w))
end

describe("the error of a Riemann map", function()
  it("holds into the corner of a square", function()
    -- The inverse is int (1 - w^4)^(-1/2) dw / L. This is its series about w = 1.
    local L = 1.3110287771460599
    local f, info = map.riemann(domain.new({ inside = shape.polygon({ 1, i, -1, -i }) }))
    for k = 5, 28 do
      local d = polar(10 ^ -k, 1.5 * math.sin(k))
      close(f(1 - d:sqrt() * (1 + d / 4 + d * d * 11 / 160) / L), 1 - d, info.error + 1e-15)
    end
  end)

  for _, turn in ipairs({ 0.1, 0.4, 1.01, 1.5, 1.75, 1.98 }) do
    it(("holds into the apex of a sector of %g pi, and on its side"):format(turn), function()
      -- A power takes the sector onto a half disk, where the map is a quotient of reflections.
      local base, s0 = polar(0.6, turn * pi / 2), i * 0.6 ^ (1 / turn)
      local D = domain.new({ inside = shape.disk(0, 1), outside = shape.wedge(0, turn * pi, 0), base = base })
      local f, info = map.riemann(D)
      assert.is_true(info.converged)
      for k = 1, 15 do
        for _, share in ipairs({ 0, 0.02, 0.5 }) do
          local s = polar(10 ^ (-k / turn), share * pi)
          local exact = polar(1, turn * pi / 2) * (s - s0) * (1 - s * s0) / ((s + s0) * (1 + s * s0))
          close(f(polar(10 ^ -k, share * turn * pi)), exact, info.error + 1e-15)
        end
      end
    end)
  end

  it("holds for curves that all but have a cusp", function()
    for degree, a in pairs({ [3] = 0.999, [6] = 0.995 }) do
      local function p(w)
        return w + a / degree * w ^ degree
      end
      local f, info = map.riemann(domain.new({ inside = shape.curve(function(t)
        return p(polar(1, 2 * pi * t))
      end, { closed = true }) }))
      assert.is_true(info.converged)
      for _, w in ipairs({ complex(0.5), complex(1), polar(0.999, pi / (degree - 1)), polar(1, 1) }) do
        close(f(p(w)), w, info.error + 1e-12) -- p' is down to 1e-3, and magnifies the rounding of p
      end
    end
  end)
end)

describe("the error of a circular map", function()
  it("holds at the tips of one slit", function()
    local a, b = complex(0.1, 0.7), complex(2.3, -1.1)
    local f, _, info = map.circular(domain.new({ outside = shape.slit(a, b), base = { 0.3, 3 } }))
    for k = 1, 17 do
      for _, tip in ipairs({ a, b }) do
        local z = tip + polar(10 ^ -k, k)
        local x = z - (a + b) / 2
        close(f(z), z - x / 2 + x * ((z - a) * (z - b) / (x * x)):sqrt() / 2, info.error * 1.5 + 1e-15)
      end
    end
  end)

  it("holds at a loose tol, at tips and beside close slits", function()
    local ends = { complex(1), complex(2), 1.2 + 0.1 * i, 2.5 + 0.15 * i }
    local D = domain.new({ outside = shape.slit(ends[1], ends[2]) | shape.slit(ends[3], ends[4]) })
    local tight = map.circular(D, { tol = 1e-13 })
    for _, tol in ipairs({ 1e-2, 1e-6 }) do
      local f, _, info = map.circular(D, { tol = tol })
      for k = 1, 16 do
        for _, z in ipairs({ ends[k % 4 + 1] + polar(10 ^ -k, k), complex(1 + k / 17, 1e-9) }) do
          close(f(z), tight(z), info.error + 1e-13) -- the size of the set is 1.02
        end
      end
    end
  end)
end)

describe("an inverse", function()
  -- Goes there and back from corner + 10^-k direction, and writes what happens to the standard error,
  -- after any warning. The misses are shares of `size`.
  local ROUND_TRIPS = [[
    local i, polar = gfun.i, gfun.polar
    local f, size, corner, direction = %s
    for k = 1, 14, 0.5 do
      local z = corner + direction * 10 ^ -k
      local defined, w = pcall(f, z)
      if defined then
        local ok, back = pcall(f:inverse(), w)
        io.stderr:write(ok and "miss " .. (back - z):abs() / size or "error " .. back, ";")
      end
    end]]

  ---@param inside string
  ---@return string
  local function riemann(inside)
    return ("map.riemann(domain.new({ inside = %s }))"):format(inside)
  end

  local dart = riemann("shape.polygon({ -1 - i, 2, -1 + i, -0.5 })")
  local horn = "shape.polygon({ 0, 1 + i, 1 - i }, { through = { i + polar(1, -1), 2, polar(1, 1) - i } })"
  for name, case in pairs({
    ["a sharp corner"] = dart .. ", 2, 2, -2",
    ["a reentrant corner"] = dart .. ", 2, -0.5, 1 + i",
    ["a right angle"] = riemann("shape.polygon({ 1, i, -1, -i })") .. ", 1, 1, polar(1, 2.5)",
    ["a thin corner"] = riemann("shape.polygon({ 2, -1 + 0.3 * i, -1 - 0.3 * i })") .. ", 2, 2, -9",
    ["an outward cusp"] = riemann(horn .. " - 1") .. ", 1, -1, 5",
    ["an inward cusp"] = riemann("shape.polygon({ 0, 2, -2 }, { through = { 1 + i, -2 * i, -1 + i } }) + i")
      .. ", 2, i, -i",
    ["a channel's end"] = riemann("shape.polygon({ -1 - i, 18 - i, 18 + i, -1 + i })") .. ", 18, 18, -150",
    ["the foot of a slit"] = "map.slit_disk(0.4, 1), 1, 1, polar(1, 2)",
    ["a neck"] = riemann("shape.polygon({ -1 - i, 3 - i, 3 + i, 1 - (1 - 1e-9) * i, 2 * i - 1 })")
      .. ", 3, 1 - i, polar(1, 2.6)",
    ["a tip"] = "map.circular(domain.new({ outside = shape.slit(1, 2) | shape.slit(i, 2 * i) })), 2, 2, i",
  }) do
    it("is within tol towards " .. name .. ", or says by how much it may miss", function()
      local _, err, status = support.shell(support.gfun .. " -e " .. support.quote(ROUND_TRIPS:format(case)))
      assert.equal(0, status, err)
      local answers = 0
      for report in err:gmatch("[^;]+") do
        local miss = tonumber(report:match("miss (%S+)$"))
        if miss then
          answers = answers + 1
          assert.is_true(miss <= (tonumber(report:match("off by (%S+)")) or 1e-10), report)
        else
          assert.truthy(report:find("^error .*crowding"), report)
        end
      end
      assert.is_true(answers > 0)
    end)
  end

  it("does not snap to a corner", function()
    local f = map.riemann(domain.new({ inside = shape.polygon({ 0, 1, 1 + i, i }), base = { 0.5, 0.5 } }))
    for k = 4, 6.5, 0.5 do
      local z = complex(1, 1) * 10 ^ -k / 2
      close(f:inverse()(f(z)), z, z:abs() / 20)
    end
  end)
end)

describe("a map's refusal", function()
  it("gives the user's coordinates", function()
    local base = complex(100, 200)
    for _, E in ipairs({ shape.ray(1, 0), shape.polyline({ 1, 2, 2 + i }) }) do
      local _, message = pcall(map.circular, domain.new({ outside = E + base, base = base }))
      local x, y = message:match("at %((%S+), (%S+)%)")
      close(complex(tonumber(x), tonumber(y)), base + 1.5, 1.2)
    end
    local f = map.riemann(domain.new({ inside = shape.disk(base, 1), base = base }))
    support.fails(function()
      f(base + 2)
    end, "(102, 200)")
  end)
end)
