-- Seeded scenes that mix every shape: touching, crossing, hidden, bounded and unbounded.
local scenes = {}

local random, polar, pi = math.random, gfun.polar, math.pi

local function between(low, high)
  return low + (high - low) * random()
end

-- Each makes a set of about unit size near 0.
local BOUNDED = {
  function()
    return shape.disk(0, between(0.2, 1))
  end,
  function()
    return shape.slit(-1, 1)
  end,
  function()
    return shape.arc(0, 1, 0, between(0.5, 6))
  end,
  function()
    return shape.polyline({ -1, { 0, between(0.1, 1) }, 1, { between(0, 1), -1 } })
  end,
  function()
    return shape.polygon({ -1, { 0, -between(0.3, 1) }, 1 }, { through = { [3] = { 0, between(0.1, 1) } } })
  end,
  function()
    return shape.ellipse(0, 1, between(0.1, 0.9))
  end,
  function()
    local lobes, closed = random(2, 5), random(2) == 1
    return shape.curve(function(t)
      local angle = (closed and 2 * pi or 4) * t
      return polar(0.8 + 0.2 * math.cos(lobes * angle), angle)
    end, { closed = closed })
  end,
  function() -- touching
    return shape.disk(-0.5, 0.5) | shape.disk(0.25, 0.25) | shape.slit(0.5, { 1, between(-0.4, 0.4) })
  end,
  function() -- hidden
    return shape.arc(0, 1, 0, 2 * pi) | shape.disk(0.2, 0.3)
  end,
  function()
    return family.cantor(random(2, 6), { from = -1, to = 1, ratio = { 0.2, between(0.2, 0.5) } })
  end,
}

-- Each lies in the half-plane x >= 0.
local UNBOUNDED = {
  function()
    return shape.ray(0, between(-1.5, 1.5))
  end,
  function()
    return shape.halfplane({ 0, 1 }, 0)
  end,
  function()
    return shape.wedge(0, between(-1.5, -0.1), between(0.1, 1.5))
  end,
}

local OUTER = {
  shape.disk(0.5, 3),
  shape.ellipse(0, 4, 2, 1),
  shape.polygon({ { -2, -2 }, { 4, -2 }, { 4, 1 }, { 1, 1 }, { 1, 3 }, { -2, 3 } }),
  shape.wedge(-2, -1, 2.5),
}

local function any(list)
  return list[random(#list)]
end

-- A domain and a radius. It reseeds math.random.
function scenes.random(seed)
  math.randomseed(seed)
  local parts = {}
  for k = 1, random(2, 5) do
    local size = between(0.4, 1.2)
    local E = any(BOUNDED)() * polar(size, between(0, 2 * pi))
    parts[k] = (random(2) == 1 and E or E:conj()) + polar(1.45 * size + between(0, 1), between(0, 4))
  end
  if random(3) == 1 then
    parts[#parts + 1] = (any(UNBOUNDED)() + between(1, 2.5)) * polar(1, between(0, 2 * pi))
  end
  local D = domain.new({ outside = shape.union(parts), inside = random(3) == 1 and any(OUTER) or nil })
  return D, D:distance() + between(0.1, 3)
end

return scenes
