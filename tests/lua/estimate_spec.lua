local support = require("support")

-- Specks beside a wall, against bipolar coordinates and against the same speck as a disk. It prints
-- the solves that converged, and the greatest error as a share of info.error.
local SPECKS = [[
local converged, worst = 0, 0
local function judge(right, slack, value, info)
  converged = converged + (info.converged and 1 or 0)
  worst = math.max(worst, (math.abs(value - right) - slack) / info.error)
end
math.randomseed(7)
for _ = 1, 12 do
  local tol = 10 ^ -math.random(5, 9)
  local R = tol * 10 ^ (3 * math.random())
  local H, x = R * (1 + 10 ^ (-3 * math.random())), 2 * math.random() - 1
  local speck, p = shape.ellipse({ x, H }, R, R), math.sqrt((H - R) * (H + R))
  local D = domain.new({ outside = shape.halfplane(1, 0) | speck, base = { x, 1 } })
  judge(math.log((1 + p) / (1 - p)) / math.log((H + p) / R), 1e-15, solve.measure(D, speck, { tol = tol }))
  local function beside_slit(E, accuracy)
    return solve.g(domain.new({ outside = shape.slit(-2, 2) | E, base = { 0, 1 } }), 2, { tol = accuracy })
  end
  local g, info = beside_slit(shape.disk({ x, H }, R), 1e-12)
  judge(g, info.error, beside_slit(speck, tol))
end
print(converged, worst)]]

describe("the error estimate", function()
  for _, ungraded in ipairs({ 0, 1 }) do
    it("holds beside specks, with GFUN_UNGRADED=" .. ungraded, function()
      local command = ("GFUN_UNGRADED=%d %s -e %s"):format(ungraded, support.gfun, support.quote(SPECKS))
      local out = support.shell(command)
      local converged, worst = out:match("(%d+)\t(%S+)")
      assert.is_true(tonumber(converged) >= 22, out)
      assert.is_true(tonumber(worst) <= 1, out)
    end)
  end

  it("is tested on a mesh that really differs", function()
    local script = "print(select(2, solve.capacity(shape.polygon({ 0, 1, { 0, 1 } }))).unknowns)"
    local command = support.gfun .. " -e " .. support.quote(script)
    local graded = support.shell("GFUN_UNGRADED=0 " .. command)
    assert.are_not.equal(graded, support.shell("GFUN_UNGRADED=1 " .. command))
  end)
end)
