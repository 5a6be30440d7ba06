-- Clouds and channels, in which g and capacity leave out what the particle cannot reach. The field of
-- g leaves out nothing, so its value at the base stands in for the truth.
local draw = require("stress.draw")

local cases = {}

-- Each makes a part within the radius a of z.
local KINDS = {
  disks = shape.disk,
  slits = function(z, a)
    local half = draw.direction() * a
    return shape.slit(z - half, z + half)
  end,
  ["parallel slits"] = function(z, a)
    return shape.slit(z - a, z + a)
  end,
  ["disks of all sizes"] = function(z, a)
    return shape.disk(z, a * draw.scale(1e-3, 1))
  end,
}

---A square lattice with the spacing 1 about 0, shaken. It may lack a row, which makes a channel.
---@param trial Trial
---@return gfun.shape
---@return integer side
local function cloud(trial)
  local make, name = draw.named(KINDS)
  local side, a = 2 * math.random(4, 9), draw.uniform(0.05, 0.38)
  local shake, missing, parts = draw.pick({ 0, 0.45 - a }), math.random(1, 2 * side), {}
  for k = 0, side * side - 1 do
    local z = gfun.complex(k % side - (side - 1) / 2, k // side - (side - 1) / 2)
    if k // side ~= missing then
      parts[#parts + 1] = make(z + draw.direction() * shake, a)
    end
  end
  trial.about = ("%d by %d %s of radius %g, shaken by %g"):format(side, side, name, a, shake)
  trial.tol = draw.pick({ 1e-4, 1e-5, 1e-6, 1e-8 })
  return shape.union(parts), side
end

---@param trial Trial
---@param D gfun.domain
---@param r number
local function expect_field_at_base(trial, D, r)
  trial:expect(trial:reference("field", D, r)(D.base), "g", D, r)
end

cases.cloud_from_outside = {
  seeds = 25,
  run = function(trial)
    local E, side = cloud(trial)
    local D = domain.new({ outside = E, base = draw.direction() * (0.75 * side) })
    expect_field_at_base(trial, D, side * draw.uniform(0.9, 2))
  end,
}

cases.cloud_from_inside = {
  seeds = 25,
  run = function(trial)
    local E, side = cloud(trial)
    expect_field_at_base(trial, domain.new({ outside = E }), side * draw.uniform(0.3, 0.8))
  end,
}

-- The circle hides the cloud, and has the capacity of its radius.
cases.caged_cloud = {
  seeds = 50,
  run = function(trial)
    local E, side = cloud(trial)
    local radius = side * draw.uniform(0.75, 1.5)
    trial:expect(radius, "capacity", E | shape.arc(0, radius, 0, 4) | shape.arc(0, radius, 3, 7))
  end,
}

cases.channel = {
  seeds = 25,
  run = function(trial)
    local width, bend, walls = draw.uniform(0.3, 1), draw.uniform(0, 0.5), {}
    for k = 1, 40 do
      local x = k / 2 - 1.5
      walls[k], walls[81 - k] = { x, bend * math.sin(x) - width }, { x, bend * math.sin(x) + width }
    end
    trial.about = ("a channel of half-width %g, bent by %g"):format(width, bend)
    trial.tol = draw.pick({ 1e-4, 1e-6 })
    expect_field_at_base(trial, domain.new({ inside = shape.polygon(walls) }), draw.uniform(3, 12))
  end,
}

return cases
