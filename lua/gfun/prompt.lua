-- What the host's prompt makes of the text that is typed, and of its results.
local show = require("gfun.show")

local prompt = {}

local WIDTH = 80
local KEYWORDS = "and break do else elseif end false for function goto if in local nil not or repeat "
  .. "return then true until while"

---Compiles an entry: as an expression if it is one, or else as statements. An entry that begins
---with `local` sets globals, so that the lines of a script can be pasted one by one.
---@param text string
---@return function|string compiled the function, or the syntax error
---@return boolean? unfinished whether more lines could mend the error
function prompt.compile(text)
  text = text:gsub("^=", "")
  local expression, expression_error = load("return " .. text, "=stdin")
  if expression then
    return expression
  end
  local statements, message = load(text, "=stdin")
  if statements then
    return load((text:gsub("^%s*local%s", "")), "=stdin") or statements
  elseif expression_error:find("<eof>$") then
    return expression_error, true
  end
  return message, message:find("<eof>$") ~= nil
end

---@param ... any
function prompt.echo(...)
  local texts = table.pack(...)
  for k = 1, texts.n do
    texts[k] = show(texts[k])
  end
  if texts.n > 0 then
    print(table.concat(texts, "\t"))
  end
end

---Drops a traceback that passes through none of the user's functions.
---@param message string
---@return string
function prompt.shorten(message)
  local cause, traceback = message:match("^(.*)\nstack traceback:(.*)$")
  return cause and select(2, traceback:gsub("\n\t[^[(]", "")) <= 1 and cause or message
end

---The names that can be looked up in a value, with their values where that runs no Lua code.
---@param value any
---@return table<string, any>
local function members(value)
  local found, seen = {}, {}
  while value ~= nil and not seen[value] and value == value do
    local meta = debug.getmetatable(value) or {}
    seen[value] = true
    for key, member in next, type(value) == "table" and value or {} do
      if found[key] == nil then
        found[key] = member
      end
    end
    for _, name in ipairs(rawget(meta, "__names") or {}) do
      found[name] = value[name]
    end
    value = type(rawget(meta, "__index")) == "table" and meta.__index or nil
  end
  return found
end

---@param names string[]
---@return string
local function columns(names)
  local width, cells = 0, {}
  for _, name in ipairs(names) do
    width = math.max(width, #name + 2)
  end
  local across = math.max(1, WIDTH // width)
  for k, name in ipairs(names) do
    cells[k] = name .. (k == #names and "" or k % across == 0 and "\n" or (" "):rep(width - #name))
  end
  return table.concat(cells)
end

---What may follow a path such as "D.base:", or stand alone if the path is empty.
---@param path string
---@return table<string, any>
local function candidates(path)
  local found = members(_G)
  for name in path:gmatch("[%w_]+") do
    found = members(found[name])
  end
  for keyword in (path == "" and KEYWORDS or ""):gmatch("%a+") do
    found[keyword] = true
  end
  for name, value in pairs(found) do
    if type(name) ~= "string" or path:find(":$") and type(value) ~= "function" then
      found[name] = nil
    end
  end
  return found
end

---Completes the name that ends a line.
---@param line string the text before the cursor
---@return string? addition what all the choices go on with
---@return string? choices a table of them, if there are several
function prompt.complete(line)
  if line:find("^%s*$") then
    return "  " -- indentation, as in pasted code
  end
  local path, start = line:match("[%w_.:]*$"):gsub("^.*%.%.", ""):match("^(.-)([%w_]*)$")
  if path:find("^[.:]") or path .. start == "" then
    return line:find("%s$") and " " or nil
  end
  local names = {}
  for name in pairs(candidates(path)) do
    if name:find("^[%a_][%w_]*$") and name:sub(1, #start) == start and (start ~= "" or name:find("^%a")) then
      names[#names + 1] = name
    end
  end
  table.sort(names)
  local shared = names[1] or start
  while names[1] and names[#names]:sub(1, #shared) ~= shared do
    shared = shared:sub(1, -2)
  end
  return shared:sub(#start + 1), names[2] and columns(names)
end

return prompt
