-- Random numbers and points for the cases.
local draw = {}

---@param low number
---@param high number
---@return number
function draw.uniform(low, high)
  return low + (high - low) * math.random()
end

---@generic T
---@param list T[]
---@return T
function draw.pick(list)
  return list[math.random(#list)]
end

---@generic T
---@param named table<string, T>
---@return T item
---@return string name
function draw.named(named)
  local names = {}
  for name in pairs(named) do
    names[#names + 1] = name
  end
  table.sort(names)
  local name = draw.pick(names)
  return named[name], name
end

---@param low number
---@param high number
---@return number # with a uniform logarithm
function draw.scale(low, high)
  return low * (high / low) ^ math.random()
end

---@param least number
---@return number # as often as not from 0.1 to 1, and else anywhere down to `least`
function draw.gap(least)
  return math.random() < 0.5 and draw.uniform(0.1, 1) or draw.scale(least, 1)
end

---@return number # 1 or -1
function draw.sign()
  return draw.pick({ 1, -1 })
end

---@return gfun.complex # of modulus 1; one time in five, along an axis
function draw.direction()
  return math.random() < 0.2 and gfun.i ^ math.random(4) or gfun.polar(1, draw.uniform(0, 2 * math.pi))
end

---Sums and products of a few such numbers are exact.
---@param low number
---@param high number
---@return number # a multiple of 1 / 256
function draw.dyadic(low, high)
  return math.random(math.ceil(256 * low), math.floor(256 * high)) / 256
end

---A place for a problem: a size from 1e-6 to 1e6, and a centre within a few sizes of 0.
---@return gfun.complex centre
---@return number size
function draw.place()
  local size = draw.pick({ 1, draw.scale(1e-6, 1e6) })
  return draw.direction() * (size * draw.pick({ 0, draw.uniform(0, 3) })), size
end

---@generic T
---@param count integer
---@param make fun(k: integer): T? gives nil for an item that is to be left out
---@return T[]
function draw.list(count, make)
  local list = {}
  for k = 1, count do
    list[#list + 1] = make(k)
  end
  return list
end

return draw
