-- Checks of arguments and options for the functions written in Lua, worded like those in C.
local core = require("gfun.core")

local check = {}

local MAX_COORDINATE = 1e60

---Raises an error, to which the exported function adds its name and its caller's line.
---@param format string
function check.fail(format, ...)
  error(format:format(...), 0)
end

---The type of a value; for gfun's own, "shape", "domain" and so on.
---@return string
function check.kind(value)
  local meta = getmetatable(value)
  local name = type(meta) == "table" and rawget(meta, "__name")
  return type(name) == "string" and (name:gsub("^gfun%.", "")) or type(value)
end

---A short description of a value: nil, 1.5, "text", a table, a shape.
---@return string
function check.describe(value)
  if type(value) == "string" then
    return '"' .. value:sub(1, 40) .. '"'
  elseif type(value) == "number" then
    return value ~= value and "NaN" or ("%.15g"):format(value)
  elseif value == nil or type(value) == "boolean" then
    return tostring(value)
  end
  return "a " .. check.kind(value)
end

---@param what string names the argument
---@param expected string
function check.expect(ok, what, expected, value)
  if not ok then
    check.fail("%s must be %s, not %s", what, expected, check.describe(value))
  end
  return value
end

local function nearest(name, names)
  local best, least = nil, math.huge
  for _, candidate in ipairs(names) do
    local distance = core.spelling_distance(name:match("^[^\0]*"), candidate)
    if distance < least then
      best, least = candidate, distance
    end
  end
  return best
end

---A rule checks a value, which errors call `what`, and returns it in its normal form.
---@class gfun.rule
---@field type string its name in the help
---@overload fun(value: any, what: string): any

local Rule = {
  __call = function(rule, value, what)
    return rule.read(value, what)
  end,
}

---@param name string
---@param read fun(value: any, what: string): any
---@return gfun.rule
function check.rule(name, read)
  return setmetatable({ type = name, read = read }, Rule)
end

check.real = check.rule("number", function(x, what)
  check.expect(type(x) == "number", what, "a number", x)
  return check.expect(math.abs(x) <= MAX_COORDINATE, what, "finite and at most 1e+60 in size", x)
end)

check.positive = check.rule("number", function(x, what)
  return check.expect(check.real(x, what) > 0, what, "positive", x)
end)

---@return gfun.rule
function check.between(low, high)
  return check.rule("number", function(x, what)
    local ok = check.real(x, what) >= low and x <= high
    return check.expect(ok, what, ("from %.15g to %.15g"):format(low, high), x)
  end)
end

---@return gfun.rule
function check.integer(low, high)
  return check.rule("integer", function(x, what)
    check.expect(check.real(x, what) % 1 == 0, what, "an integer", x)
    return math.tointeger(check.between(low, high)(x, what))
  end)
end

check.seed = check.integer(-2 ^ 53, 2 ^ 53)

check.boolean = check.rule("boolean", function(value, what)
  return check.expect(type(value) == "boolean", what, "true or false", value)
end)

check.text = check.rule("string", function(text, what)
  check.expect(type(text) == "string", what, "a string", text)
  if text:find("\0", 1, true) then
    check.fail("%s must not hold a zero byte", what)
  end
  return text
end)

---@return gfun.rule
function check.choice(...)
  local names = { ... }
  return check.rule('"' .. table.concat(names, '"|"') .. '"', function(text, what)
    local best = nearest(check.text(text, what), names)
    if best ~= text then
      local all = table.concat(names, '", "')
      check.fail('%s must be one of "%s", not %s; did you mean "%s"?', what, all, check.describe(text), best)
    end
    return text
  end)
end

check.point = check.rule("gfun.point", function(z, what)
  local x, y
  if check.kind(z) == "complex" then
    x, y = z.re, z.im
  elseif type(z) == "table" and #z == 2 then
    x, y = z[1], z[2]
  else
    x, y = z, 0
  end
  local ok = type(x) == "number" and type(y) == "number"
  check.expect(ok, what, "a point (a number, a complex or { x, y })", z)
  return core.complex.complex(check.real(x, what), check.real(y, what))
end)

---@param kind string "shape", "domain", ...
---@return gfun.rule
function check.object(kind)
  return check.rule("gfun." .. kind, function(value, what)
    if kind == "domain" and check.kind(value) == "shape" then
      check.fail("%s must be a domain, not a shape: write domain.new({ outside = E })", what)
    end
    return check.expect(check.kind(value) == kind, what, "a " .. kind, value)
  end)
end

---@param item gfun.rule
---@return gfun.rule
function check.list(item)
  return check.rule(item.type .. "[]", function(list, what)
    check.expect(check.kind(list) == "table", what, "a list", list)
    local count, items = 0, {}
    for key in pairs(list) do
      if math.type(key) ~= "integer" or key < 1 then
        check.fail("%s must be a list, but has the key %s", what, check.describe(key))
      end
      count = count + 1
    end
    for k = 1, count do
      if list[k] == nil then
        check.fail("%s has a hole: item %d is nil", what, k)
      end
      items[k] = item(list[k], ("item %d of %s"):format(k, what))
    end
    return items
  end)
end

---Declares the options of a function, for the help too, and returns their reader.
---@param name string such as "family.ring"
---@param ... table lists of { name, rule, help, default }
---@return fun(opts: table?): table
function check.options(name, ...)
  local names, rules, defaults, published = {}, {}, {}, {}
  for _, list in ipairs({ ... }) do
    for _, option in ipairs(list) do
      local key, rule, help, default = table.unpack(option, 1, 4)
      names[#names + 1], rules[key], defaults[key] = key, rule, default
      if default ~= nil then
        help = ("%s (default %s)"):format(help, check.describe(default))
      end
      published[#names] = { name = key, type = rule.type, help = help }
    end
  end
  core.options[name] = published
  return function(opts)
    check.expect(opts == nil or type(opts) == "table", "the options", "a table", opts)
    local values = {}
    for key, default in pairs(defaults) do
      values[key] = rules[key](default, key)
    end
    for key, value in pairs(opts or {}) do
      if type(key) ~= "string" then
        check.fail("options are given by name, and this table has the key %s", check.describe(key))
      elseif not rules[key] then
        check.fail("unknown option '%s'; did you mean '%s'?", key:sub(1, 40), nearest(key, names))
      end
      values[key] = rules[key](value, "option '" .. key .. "'")
    end
    return values
  end
end

---Makes a module's functions public: their errors get their names and their callers' lines.
---@generic T
---@param prefix string
---@param module T
---@return T
function check.export(prefix, module)
  local public = {}
  for name, f in pairs(module) do
    public[name] = core.export(prefix .. name, f)
  end
  return public
end

return check
