-- Short readable text for any value, as the prompt echoes it.

local WIDTH = 80 -- a table that is wider gets a line an entry
local ITEMS, FIELDS = 10, 30 -- the most that are shown of one table
local DEPTH = 2 -- of tables within tables

---The keys beyond the list, in an order that does not change from run to run.
---@param t table
---@param length integer
---@return any[]
local function other_keys(t, length)
  local keys = {}
  for key in next, t do
    if math.type(key) ~= "integer" or key < 1 or key > length then
      keys[#keys + 1] = key
    end
  end
  table.sort(keys, function(a, b)
    if type(a) ~= type(b) then
      return type(a) < type(b)
    elseif type(a) == "number" then
      return a < b
    end
    return tostring(a) < tostring(b)
  end)
  return keys
end

local show

---@param t table
---@param depth integer
---@return string[]
local function entries_of(t, depth)
  local entries, length = {}, rawlen(t)
  for k = 1, math.min(length, ITEMS) do
    entries[k] = show(rawget(t, k), depth)
  end
  if length > ITEMS then
    entries[ITEMS - 1], entries[ITEMS] = ("... %d more"):format(length - ITEMS + 1),
      show(rawget(t, length), depth)
  end
  local keys = other_keys(t, length)
  for k = 1, math.min(#keys, FIELDS) do
    local key = keys[k]
    local name = type(key) == "string" and key:match("^[%a_][%w_]*$") or "[" .. show(key, DEPTH) .. "]"
    entries[#entries + 1] = name .. " = " .. show(rawget(t, key), depth)
  end
  if #keys > FIELDS then
    entries[#entries + 1] = ("... %d more"):format(#keys - FIELDS)
  end
  return entries
end

---@param value any
---@param depth? integer the number of tables round the value
---@return string
function show(value, depth)
  depth = depth or 0
  local meta = debug.getmetatable(value)
  if depth > 0 and type(value) == "string" then
    return (("%q"):format(#value > WIDTH and value:sub(1, WIDTH) .. "..." or value):gsub("\\\n", "\\n"))
  elseif depth > 0 and type(value) == "function" then
    return "function"
  elseif type(value) ~= "table" or meta and meta.__tostring then
    return depth > 0 and tostring(value):match("[^\n]*") or tostring(value)
  elseif next(value) == nil then
    return "{}"
  elseif depth >= DEPTH then
    return "{...}"
  end
  local entries = entries_of(value, depth + 1)
  local line = "{ " .. table.concat(entries, ", ") .. " }"
  if #line <= WIDTH then
    return line
  elseif depth > 0 then
    return (line:sub(1, WIDTH):match("^.*, ") or "{ ") .. "... }"
  end
  return "{\n  " .. table.concat(entries, ",\n  ") .. "\n}"
end

return show
